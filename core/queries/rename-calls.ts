// Changes calls of one built-in check into calls of another, in the user's source, and updates the import to match:
//
//     import { assert } from "assertsite";   →   import { invariant } from "assertsite";
//     assert(isValid);                           invariant(isValid);
import type { Node } from "@babel/types";
import type { Analysis } from "../analyse/analyse.ts";
import type { CallSite } from "../analyse/call-sites.ts";
import type { ModuleBinding } from "../analyse/module-uses.ts";
import type { SourceFile } from "../syntax/source-file.ts";
import { child, children, findNodes, isMember, keyName, unwrap, type Path } from "../syntax/tree.ts";

export interface TextEdit {
  start: number;
  end: number;
  text: string;
}

export const insertAt = (offset: number, text: string): TextEdit => ({ start: offset, end: offset, text });

/** A call whose callee is declared in a list of names: an import's braces, or an object pattern. */
interface CallRenaming {
  call: CallSite;
  binding: ModuleBinding;
  /** The built-in check to call instead. */
  newCheck: string;
}

const replaceNode = ({ start, end }: Node, text: string): TextEdit => ({ start: start!, end: end!, text });

const calleeOf = ({ path }: CallSite): Path => unwrap(child(path, "callee"));

/** The two names in an item such as `assert as check` or `assert: check`. */
export function namesOfItem({ node }: Path): { exported?: string; local?: string } {
  if (node.type === "ImportSpecifier" && node.importKind !== "type") {
    return { exported: keyName(node.imported), local: node.local.name };
  }
  return node.type === "ObjectProperty" ? { exported: keyName(node.key), local: keyName(node.value) } : {};
}

/** The white space that separates an item from the previous one: a line end with its indentation, or else a space. */
export function separatorBefore({ node }: Path, text: string): string {
  return /(\r\n|\n|\r)[ \t]*$/.exec(text.slice(Math.max(0, node.start! - 200), node.start!))?.[0] ?? " ";
}

/** Removes items from their list, each with one comma. An item stays if a comment would be removed with it. */
function removeItems(removed: Path[], items: Path[], text: string): TextEdit[] {
  const isRemoved = ({ node }: Path): boolean => removed.some((item) => item.node === node);
  const lastKeptIndex = items.findLastIndex((item) => !isRemoved(item));
  return items.flatMap((item, index) => {
    if (!isRemoved(item)) return [];
    const takesFollowingComma = index < lastKeptIndex;
    const start = takesFollowingComma ? item.node.start! : items[index - 1]!.node.end!;
    const end = takesFollowingComma ? items[index + 1]!.node.start! : item.node.end!;
    return text.slice(start, end).includes("/") ? [] : [{ start, end, text: "" }];
  });
}

/** The kinds of node that a word in running code can be part of. */
const WORD_NODE = /Identifier$|Literal$|^(TemplateElement|JSXText)$/;

/** Whether a name is used where scopes do not look: in a type, in JSDoc's `typeof`, or in a component's markup. */
function isUsedOutsideCode(name: string, file: SourceFile): boolean {
  const { text, comments, root } = file;
  return file.offsetsOf(name).some((offset) => {
    const textBefore = text.slice(Math.max(0, offset - 20), offset);
    const isPartOfOtherName = /[\w$.]$/.test(textBefore) || /[\w$]/.test(text[offset + name.length] ?? "");
    if (isPartOfOtherName) return false;
    const containsOffset = ({ start, end }: Pick<Node, "start" | "end">): boolean => start! <= offset && offset < end!;
    if (comments.some(containsOffset)) return /\btypeof\s+$/.test(textBefore);
    // The range of an identifier includes its type annotation, so only its start counts.
    const isThisWord = (node: Node): boolean =>
      WORD_NODE.test(node.type) && containsOffset(node) && (node.type !== "Identifier" || node.start === offset);
    return findNodes(root, [offset], isThisWord).length === 0;
  });
}

/** `wanted`, or else `wanted2` and so on: a name that means nothing yet at any of the places where it will be used. */
export function findFreeName(
  wanted: string,
  uses: { path: Path }[],
  { scopes }: Analysis,
  addedNames: Set<string>,
): string {
  const isTaken = (name: string): boolean =>
    addedNames.has(name) || scopes.usesGlobal(name) || uses.some(({ path }) => scopes.scopeOf(path, name));
  let name = wanted;
  for (let suffix = 2; isTaken(name); suffix++) name = wanted + suffix;
  return name;
}

/** The items of the list whose variables are used only by the calls that are renamed. */
function itemsLeftUnused(renamings: CallRenaming[], file: SourceFile): Path[] {
  return [...new Set(renamings.map(({ binding }) => binding))]
    .filter((binding) => binding.reads.length === renamings.filter((renaming) => renaming.binding === binding).length)
    .filter(({ name, isOnlyForChecks }) => isOnlyForChecks && !isUsedOutsideCode(name, file))
    .map(({ declaration }) => declaration);
}

/** Renames calls whose callees are all declared in one list. `addedNames` collects the names added to the file. */
function renameInList(renamings: CallRenaming[], analysis: Analysis, addedNames: Set<string>): TextEdit[] {
  const { file, scopes } = analysis;
  const firstItem = renamings[0]!.binding.declaration;
  const items = children(firstItem.parent!).filter(({ key }) => key === firstItem.key);
  const scopeOfList = scopes.scopeOf(renamings[0]!.call.path, namesOfItem(firstItem).local!);
  const edits: TextEdit[] = [];
  const newItems: string[] = [];
  const calledNames = new Set<string>();

  for (const newCheck of new Set(renamings.map((renaming) => renaming.newCheck))) {
    const calls = renamings.filter((renaming) => renaming.newCheck === newCheck).map(({ call }) => call);
    const isVisibleAtCalls = (name: string): boolean =>
      calls.every(({ path }) => scopes.scopeOf(path, name) === scopeOfList);
    const existing = items.map(namesOfItem).find((item) => item.exported === newCheck && isVisibleAtCalls(item.local!));
    const local = existing?.local ?? findFreeName(newCheck, calls, analysis, addedNames);
    if (!existing?.local) {
      addedNames.add(local);
      const aliasSeparator = firstItem.node.type === "ImportSpecifier" ? " as " : ": ";
      newItems.push(local === newCheck ? local : newCheck + aliasSeparator + local);
    }
    calledNames.add(local);
    edits.push(...calls.map((call) => replaceNode(calleeOf(call).node, local)));
  }

  const unusedItems = itemsLeftUnused(renamings, file).filter((item) => !calledNames.has(namesOfItem(item).local!));
  if (newItems.length > 0) {
    // The new items take the place of an unused item. If there is none, they follow the first item.
    const replacedItem = unusedItems.shift();
    const anchor = replacedItem ?? firstItem;
    const texts = replacedItem ? newItems : [file.text.slice(anchor.node.start!, anchor.node.end!), ...newItems];
    edits.push(replaceNode(anchor.node, texts.join(`,${separatorBefore(anchor, file.text)}`)));
  }
  return [...edits, ...removeItems(unusedItems, items, file.text)];
}

/** Renames only the calls that come directly from assertsite. A file that re-exports it may lack the new check. */
export function renameCalls(
  analysis: Analysis,
  newChecks: Map<CallSite, string>,
): { edits: TextEdit[]; renamed: Set<CallSite> } {
  const { uses, resolver } = analysis;
  const edits: TextEdit[] = [];
  const renamed = new Set<CallSite>();
  const renamingsByList = new Map<Node, CallRenaming[]>();
  for (const binding of uses.bindings) {
    if (resolver.moduleOfDeclaration(binding.declaration) !== "assertsite") continue;
    const reads = new Set(binding.reads.map(({ node }) => node));
    const list = binding.declaration.parent!.node;
    for (const [call, newCheck] of newChecks) {
      const { node } = calleeOf(call);
      if (isMember(node) && !node.computed && reads.has(node.object)) {
        // `lib.assert(…)` needs no change to the import.
        edits.push(replaceNode(node.property, newCheck));
        renamed.add(call);
      } else if (reads.has(node) && namesOfItem(binding.declaration).local) {
        renamingsByList.set(list, [...(renamingsByList.get(list) ?? []), { call, binding, newCheck }]);
        renamed.add(call);
      }
    }
  }
  const addedNames = new Set<string>();
  for (const renamings of renamingsByList.values()) edits.push(...renameInList(renamings, analysis, addedNames));
  return { edits, renamed };
}
