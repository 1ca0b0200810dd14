// Turns calls of one of our functions into calls of another, in the user's source, and mends the import to match.
import type { Node } from "@babel/types";
import type { Analysis } from "../analyse/analyse.ts";
import type { ModuleBinding } from "../analyse/module-uses.ts";
import type { CallSite } from "../analyse/call-sites.ts";
import type { SourceFile } from "../syntax/source-file.ts";
import { child, children, unwrap, isMember, keyName, findNodes, stringValue, type Path } from "../syntax/tree.ts";

export interface TextEdit {
  start: number;
  end: number;
  text: string;
}

const replace = ({ start, end }: Node, text: string): TextEdit => ({ start: start!, end: end!, text });

const calleeOf = ({ path }: CallSite): Path => unwrap(child(path, "callee"));

/** Whether an import or a declarator takes from our package itself. A barrel may not pass on the other function. */
function isDirect(declaration: Path): boolean {
  let { node } = declaration;
  for (let at = declaration; node.type !== "ImportDeclaration" && node.type !== "VariableDeclarator"; node = at.node) {
    if (!at.parent) return false;
    at = at.parent;
  }
  if (node.type === "ImportDeclaration") return node.source.value === "assertsite";
  const loading = node.init?.type === "AwaitExpression" ? node.init.argument : node.init;
  const specifier =
    loading?.type === "CallExpression" ? loading.arguments[0] : loading?.type === "ImportExpression" && loading.source;
  return !!specifier && stringValue(specifier) === "assertsite";
}

/** The two names in `assert as check` or `assert: check`. */
function namesOf({ node }: Path): { exported?: string; local?: string } {
  if (node.type === "ImportSpecifier" && node.importKind !== "type")
    return { exported: keyName(node.imported), local: node.local.name };
  return node.type === "ObjectProperty" ? { exported: keyName(node.key), local: keyName(node.value) } : {};
}

/** What stands between the items of a list: a space, or a line end and the indentation. */
function gapBefore({ node }: Path, text: string): string {
  return /(\r\n|\n|\r)[ \t]*$/.exec(text.slice(Math.max(0, node.start! - 200), node.start!))?.[0] ?? " ";
}

/** Takes items out of their list, each with a comma. One that would take a comment along stays. */
function removeItems(gone: Path[], items: Path[], text: string): TextEdit[] {
  const isGone = ({ node }: Path): boolean => gone.some((item) => item.node === node);
  const lastStaying = items.findLastIndex((item) => !isGone(item));
  return items.flatMap((item, index) => {
    if (!isGone(item)) return [];
    const [start, end] =
      index < lastStaying
        ? [item.node.start!, items[index + 1]!.node.start!]
        : [items[index - 1]!.node.end!, item.node.end!];
    return text.slice(start, end).includes("/") ? [] : [{ start, end, text: "" }];
  });
}

/** The nodes that account for a word in running code. */
const SPELLS = /Identifier$|Literal$|^(TemplateElement|JSXText)$/;

/** Whether a name is used where scopes do not look: in a type, in JSDoc's `typeof`, or in a component's markup. */
function isUsedOutsideCode(name: string, file: SourceFile): boolean {
  const { text, comments, root } = file;
  return file.offsetsOf(name).some((offset) => {
    const before = text.slice(Math.max(0, offset - 20), offset);
    if (/[\w$.]$/.test(before) || /[\w$]/.test(text[offset + name.length] ?? "")) return false;
    const holds = ({ start, end }: Pick<Node, "start" | "end">): boolean => start! <= offset && offset < end!;
    if (comments.some(holds)) return /\btypeof\s+$/.test(before);
    const isSpelling = (node: Node): boolean =>
      SPELLS.test(node.type) && holds(node) && (node.type !== "Identifier" || node.start === offset);
    return findNodes(root, [offset], isSpelling).length === 0;
  });
}

/** A call that goes by a name from an import's braces or a pattern, and the function that it is to call instead. */
interface Renaming {
  call: CallSite;
  binding: ModuleBinding;
  successor: string;
}

/** All of `renamings` go through one list. `declared` collects the names that are added to the file. */
function renameInList(renamings: Renaming[], { file, scopes }: Analysis, declared: Set<string>): TextEdit[] {
  const { declaration: first } = renamings[0]!.binding;
  const items = children(first.parent!).filter(({ key }) => key === first.key);
  const home = scopes.scopeOf(renamings[0]!.call.path, namesOf(first).local!);
  const edits: TextEdit[] = [];
  const added: string[] = [];
  const used = new Set<string>();

  for (const successor of new Set(renamings.map((renaming) => renaming.successor))) {
    const calls = renamings.flatMap((renaming) => (renaming.successor === successor ? [renaming.call] : []));
    const leadsTo = (name: string, scope?: Node): boolean =>
      calls.every(({ path }) => scopes.scopeOf(path, name) === scope);
    let local = items.map(namesOf).find((item) => item.exported === successor && leadsTo(item.local!, home))?.local;
    if (!local) {
      const isFree = (name: string): boolean => leadsTo(name) && !scopes.usesGlobal(name) && !declared.has(name);
      local = successor;
      for (let number = 2; !isFree(local); number++) local = successor + number;
      declared.add(local);
      const link = first.node.type === "ImportSpecifier" ? " as " : ": ";
      added.push(local === successor ? local : successor + link + local);
    }
    used.add(local);
    edits.push(...calls.map((call) => replace(calleeOf(call).node, local)));
  }

  const unused = [...new Set(renamings.map(({ binding }) => binding))]
    .filter((binding) => binding.reads.length === renamings.filter((renaming) => renaming.binding === binding).length)
    .filter(({ name }) => !isUsedOutsideCode(name, file))
    .map(({ declaration }) => declaration)
    .filter((item) => !used.has(namesOf(item).local!));
  if (added.length > 0) {
    const vacant = unused.shift();
    const { node } = vacant ?? first;
    const texts = vacant ? added : [file.text.slice(node.start!, node.end!), ...added];
    edits.push(replace(node, texts.join(`,${gapBefore(vacant ?? first, file.text)}`)));
  }
  return [...edits, ...removeItems(unused, items, file.text)];
}

/** Renames those of the calls that plainly come from our package. */
export function renameCalls(
  analysis: Analysis,
  successors: Map<CallSite, string>,
): { edits: TextEdit[]; renamed: Set<CallSite> } {
  const edits: TextEdit[] = [];
  const renamed = new Set<CallSite>();
  const byList = new Map<Node, Renaming[]>();
  for (const binding of analysis.uses.bindings.filter(({ declaration }) => isDirect(declaration))) {
    const reads = new Set(binding.reads.map(({ node }) => node));
    const list = binding.declaration.parent!.node;
    for (const [call, successor] of successors) {
      const { node } = calleeOf(call);
      if (isMember(node) && !node.computed && reads.has(node.object)) edits.push(replace(node.property, successor));
      else if (reads.has(node) && namesOf(binding.declaration).local)
        byList.set(list, [...(byList.get(list) ?? []), { call, binding, successor }]);
      else continue;
      renamed.add(call);
    }
  }
  const declared = new Set<string>();
  for (const renamings of byList.values()) edits.push(...renameInList(renamings, analysis, declared));
  return { edits, renamed };
}
