// Brings a file's imports in line with its new code: adds the runtime, and removes the asserts that are no longer used.
//
//   import { assert, listeners } from "assertsite";
//   import * as _$assertsite from "assertsite/internal"; import { listeners } from "assertsite";
import type { Comment, Node } from "@babel/types";
import type { ModuleSystem } from "../analyse/module-loads.ts";
import type { ModuleBinding } from "../analyse/module-uses.ts";
import type { Edit, Plan, Statement } from "../plan.ts";
import { RUNTIME } from "../settings/modules.ts";
import type { Scopes } from "../syntax/scopes.ts";
import { isModuleSyntax, type SourceFile } from "../syntax/source-file.ts";
import { child, children, isListedStatement, keyName, siblings, type Path } from "../syntax/tree.ts";
import { call, evaluate, literal, member, name } from "./code.ts";
import { isCoverageHint } from "./comments.ts";
import type { Draft } from "./draft.ts";

/** Removes each variable that held a check and has no use left. A list or a statement goes with its last item. */
export function removeUnusedImports(bindings: ModuleBinding[], draft: Draft, scopes: Scopes): void {
  // A direct `eval` may use any name.
  if (scopes.usesGlobal("eval")) return;
  const unused: Path[] = [];
  function markUnused(item: Path): void {
    draft.markGone(item);
    unused.push(item);
    if (!isListedStatement(item) && siblingPaths(item).every((path) => draft.isGone(path)))
      markUnused(containerOf(item));
  }
  for (const { declaration, reads, isOnlyForChecks: isForChecks } of bindings) {
    if (isForChecks && reads.every((read) => draft.isGone(read)) && isRemovable(declaration)) markUnused(declaration);
  }
  for (const item of unused) {
    if (draft.isGone(item.parent)) continue;
    if (isListedStatement(item)) draft.removeStatement(item);
    else draft.remove(item, rangeWithComma(item, draft));
  }
}

const siblingPaths = (item: Path): Path[] => siblings(item).map((_, index) => child(item.parent!, item.key, index));

/** The node that has to go once all the items beside this one have gone. */
function containerOf({ node, parent }: Path): Path {
  return node.type === "ObjectProperty" ? parent!.parent! : parent!;
}

/** Removing a property would give it to a `...rest` beside it, and the declaration in `for (…;;)` is in no list. */
function isRemovable(item: Path): boolean {
  if (item.index !== undefined && siblings(item).some(({ type }) => type === "RestElement")) return false;
  return item.node.type.endsWith("Declaration") ? isListedStatement(item) : isRemovable(containerOf(item));
}

/** An item and the comma after it. Without braces a trailing comma is an error, so a last item takes the one before it. */
function rangeWithComma(item: Path, draft: Draft): Edit["span"] {
  const { node, index } = item as Required<Path>;
  const isInBraces = node.type === "ImportSpecifier" || node.type === "ObjectProperty";
  const isLastRemaining = siblingPaths(item)
    .slice(index + 1)
    .every((path) => draft.isGone(path));
  if (!isInBraces && isLastRemaining) return { start: siblings(item)[index - 1]!.end!, end: node.end! };

  const upToComma = /(?:\s|\/\/.*|\/\*[^]*?\*\/)*,?/y;
  upToComma.lastIndex = node.end!;
  const gap = upToComma.exec(draft.file.text)![0];
  return { start: node.start!, end: node.end! + (gap.endsWith(",") ? gap.length : 0) };
}

/** The runtime is loaded before anything else: with circular imports, another module may call into this one early. */
export function importRuntime(draft: Draft, moduleSystem: ModuleSystem = "import"): Plan["prologue"] {
  const setup = [...draft.setupCalls].map(([method, args]) => evaluate(call(member(draft.useRuntime(), method), args)));
  const { runtimeName } = draft;
  if (!runtimeName) return undefined;
  const required = { name: runtimeName, value: call(name("require"), [literal(RUNTIME)]) };
  const load: Statement =
    moduleSystem === "require"
      ? { kind: "declare", keyword: "var", variables: [required] }
      : { kind: moduleSystem, name: runtimeName, module: RUNTIME };
  const variables = [...draft.moduleVariables].map(([variable, value]) => ({ name: variable, value }));
  const declarations: Statement[] = variables.length > 0 ? [{ kind: "declare", keyword: "var", variables }] : [];
  return { offset: prologueOffset(draft.file), statements: [load, ...setup, ...declarations] };
}

/** The prologue goes after the comments at the top of the file, but before one that belongs to the first statement. */
function prologueOffset(file: SourceFile): number {
  const first = file.root.node.body[0]!;
  const comment = file.comments.findLast(({ end }) => end! <= first.start!);
  return comment && (isCoverageHint(comment) || documents(comment, first, file)) ? comment.start! : first.start!;
}

const FILE_HEADER = /^!|@(license|preserve|flow|jsx|file)|-environment|copyright|SPDX/i;

/** Whether a comment is the doc comment of the function or class that a statement declares. */
function documents(comment: Comment, statement: Node, { text }: SourceFile): boolean {
  const { type } = (statement as { declaration?: Node }).declaration ?? statement;
  if (type !== "FunctionDeclaration" && type !== "ClassDeclaration") return false;
  const isAdjacent = /^[ \t]*\r?\n?[ \t]*$/.test(text.slice(comment.end!, statement.start!));
  return comment.type === "CommentBlock" && isAdjacent && !FILE_HEADER.test(comment.value);
}

/** Adds `export {}` to a file that has lost its last import. As a script, it would not be strict and would share its names. */
export function keepModuleSyntax(draft: Draft, scopes: Scopes): Statement[] {
  const { file } = draft;
  if (!file.hasModuleSyntax || draft.runtimeName) return [];
  if (children(file.root).some((path) => isModuleSyntax(path.node) && !draft.isGone(path))) return [];
  const hasExportEquals = file.root.node.body.some(({ type }) => type === "TSExportAssignment");
  const exportsAsCommonJs = hasExportEquals || scopes.usesGlobal("module") || scopes.usesGlobal("exports");
  return exportsAsCommonJs ? [] : [{ kind: "exportNothing" }];
}

/** The names in a TypeScript file that are still imported, and whose last use was removed. See `Plan.orphans`. */
export function findOrphanedImports(draft: Draft, scopes: Scopes): string[] {
  if (!draft.file.isTypeScript) return [];
  const importedNames = children(draft.file.root).flatMap((statement) => {
    if (statement.node.type === "TSImportEqualsDeclaration") return [child(statement, "id")];
    if (statement.node.type !== "ImportDeclaration") return [];
    return statement.node.specifiers.map((_, index) => child(child(statement, "specifiers", index), "local"));
  });
  const hasLostAllUses = (local: Path): boolean => {
    const { reads } = scopes.variableOf(local);
    return reads.length > 0 && reads.every((read) => draft.isGone(read));
  };
  return importedNames
    .filter((local) => !draft.isGone(local) && hasLostAllUses(local))
    .map(({ node }) => keyName(node)!);
}
