// Turns calls of one of our functions into calls of another, in the user's source, and mends the import to match.
import type { Node } from "@babel/types";
import type { Analysis } from "../analysis/analyse.ts";
import type { Binding } from "../analysis/bindings.ts";
import type { Call } from "../analysis/sites.ts";
import { child, children, inner, isMember, keyName, stringValue, type Path } from "../syntax/tree.ts";

export interface TextEdit {
  start: number;
  end: number;
  text: string;
}

const replace = ({ start, end }: Node, text: string): TextEdit => ({ start: start!, end: end!, text });

const calleeOf = ({ path }: Call): Path => inner(child(path, "callee"));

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

function renameThrough(binding: Binding, successors: Map<Call, string>, { file, scopes }: Analysis): TextEdit[] {
  const { declaration, reads } = binding;
  const others = children(declaration.parent!).filter(({ node }) => node !== declaration.node);
  const calls = [...successors.keys()];
  const edits: TextEdit[] = [];
  const added: string[] = [];

  for (const successor of new Set(successors.values())) {
    const users = calls.filter((call) => successors.get(call) === successor);
    const home = scopes.scopeOf(reads[0]!, namesOf(declaration).local!);
    const reaches = (name: string, scope: Node | undefined): boolean =>
      users.every((call) => scopes.scopeOf(call.path, name) === scope);
    let local = others.map(namesOf).find((names) => names.exported === successor && reaches(names.local!, home))?.local;
    if (!local) {
      const isFree = (name: string): boolean => reaches(name, undefined) && !scopes.usesGlobal(name);
      local = successor;
      for (let number = 2; !isFree(local); number++) local = successor + number;
      const link = declaration.node.type === "ImportSpecifier" ? " as " : ": ";
      added.push(local === successor ? local : successor + link + local);
    }
    edits.push(...users.map((call) => replace(calleeOf(call).node, local)));
  }

  const { node } = declaration;
  const isStillUsed = reads.length > calls.length;
  const items = [...(isStillUsed ? [file.text.slice(node.start!, node.end!)] : []), ...added];
  if (items.length > 0) return [...edits, replace(node, items.join(`,${gapBefore(declaration, file.text)}`))];
  // The successor is imported already, so there is an item on one side. A comment between the two has to stay.
  const next = others.find(({ key, index }) => key === declaration.key && index === declaration.index! + 1);
  const previous = others.find(({ key, index }) => key === declaration.key && index === declaration.index! - 1);
  const [start, end] = next ? [node.start!, next.node.start!] : [previous!.node.end!, node.end!];
  return file.text.slice(start, end).includes("/") ? edits : [...edits, { start, end, text: "" }];
}

/** Renames those of the calls that plainly come from our package. */
export function renameCalls(
  analysis: Analysis,
  successors: Map<Call, string>,
): { edits: TextEdit[]; renamed: Set<Call> } {
  const edits: TextEdit[] = [];
  const renamed = new Set<Call>();
  for (const binding of analysis.uses.bindings.filter(({ declaration }) => isDirect(declaration))) {
    const reads = new Set(binding.reads.map(({ node }) => node));
    const byName = new Map<Call, string>();
    for (const [call, successor] of successors) {
      const { node } = calleeOf(call);
      if (isMember(node) && !node.computed && reads.has(node.object)) edits.push(replace(node.property, successor));
      else if (reads.has(node) && namesOf(binding.declaration).local) byName.set(call, successor);
      else continue;
      renamed.add(call);
    }
    if (byName.size > 0) edits.push(...renameThrough(binding, byName, analysis));
  }
  return { edits, renamed };
}
