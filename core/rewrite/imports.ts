import type { Node } from "@babel/types";
import type { Binding } from "../analysis/bindings.ts";
import type { Loader } from "../analysis/origins.ts";
import { RUNTIME } from "../settings/modules.ts";
import type { Edit, Plan, Statement } from "../plan.ts";
import type { Scopes } from "../syntax/scopes.ts";
import { isModuleSyntax } from "../syntax/source-file.ts";
import { child, children, isListedStatement, siblings, type Path } from "../syntax/tree.ts";
import { call, evaluate, literal, member, name } from "./code.ts";
import { isCoverageHint } from "./comments.ts";
import type { Draft } from "./draft.ts";

/** An item and the comma that goes with it. */
function spanOf(item: Path, draft: Draft): Edit["span"] {
  const { node, index } = item as Required<Path>;
  const list = siblings(item);
  const isBraced = node.type === "ImportSpecifier" || node.type === "ObjectProperty";
  const isInTail = list.every((_, at) => at <= index || draft.isGone(child(item.parent!, item.key, at)));
  if (!isBraced && isInTail) return { start: list[index - 1]!.end!, end: node.end! };
  const comma = /(?:\s|\/\/.*|\/\*[^]*?\*\/)*,?/y;
  comma.lastIndex = node.end!;
  const gap = comma.exec(draft.file.text)![0];
  return { start: node.start!, end: node.end! + (gap.endsWith(",") ? gap.length : 0) };
}

/** The node that has to go when all the items beside this one have gone. */
function containerOf({ node, parent }: Path): Path {
  return node.type === "ObjectProperty" ? parent!.parent! : parent!;
}

/** Whether it can go with no other consequence. A `...rest` would gain the property, and `for (;;)` has no list. */
function isRemovable(item: Path): boolean {
  if (item.index !== undefined && siblings(item).some(({ type }) => type === "RestElement")) return false;
  return item.node.type.endsWith("Declaration") ? isListedStatement(item) : isRemovable(containerOf(item));
}

/** Removes the assert imports that nothing uses any more. */
export function removeUnusedBindings(bindings: Binding[], draft: Draft, scopes: Scopes): void {
  // A direct `eval` may use any name.
  if (scopes.usesGlobal("eval")) return;
  const removed: Path[] = [];
  function drop(item: Path): void {
    draft.drop(item);
    removed.push(item);
    if (isListedStatement(item)) return;
    if (siblings(item).every((_, index) => draft.isGone(child(item.parent!, item.key, index)))) drop(containerOf(item));
  }
  for (const { declaration, reads, isForChecks } of bindings) {
    if (isForChecks && reads.every((read) => draft.isGone(read)) && isRemovable(declaration)) drop(declaration);
  }
  for (const item of removed) {
    if (draft.isGone(item.parent)) continue;
    if (isListedStatement(item)) draft.removeStatement(item);
    else draft.remove(item, spanOf(item, draft));
  }
}

/** After the file's opening comments, save one that documents the function or class that comes first, or is a hint. */
function prologueOffset({ file }: Draft): number {
  const first = file.root.node.body[0]!;
  const declared = (first as { declaration?: Node }).declaration ?? first;
  const comment = file.comments.findLast(({ end }) => end! <= first.start!);
  if (comment && isCoverageHint(comment)) return comment.start!;
  if (!comment || !(declared.type === "FunctionDeclaration" || declared.type === "ClassDeclaration"))
    return first.start!;
  const isHeader = /^!|@(license|preserve|flow|jsx|file)|-environment|copyright|SPDX/i.test(comment.value);
  const isAdjacent = /^[ \t]*\r?\n?[ \t]*$/.test(file.text.slice(comment.end!, first.start!));
  return comment.type === "CommentBlock" && isAdjacent && !isHeader ? comment.start! : first.start!;
}

/** The runtime is loaded before all else: with circular imports, another module may call into this one early. */
export function importRuntime(draft: Draft, loader: Loader = "import"): Plan["prologue"] {
  const announcements = [...draft.announcements].map(([method, args]) =>
    evaluate(call(member(draft.runtime, method), args)),
  );
  if (!draft.runtimeName) return undefined;
  const statement: Statement =
    loader === "require"
      ? {
          kind: "declare",
          keyword: "var",
          variables: [{ name: draft.runtimeName, value: call(name("require"), [literal(RUNTIME)]) }],
        }
      : { kind: loader, name: draft.runtimeName, module: RUNTIME };
  return { offset: prologueOffset(draft), statements: [statement, ...announcements] };
}

/** A file that has lost its last import would be taken for a script, which is not strict and shares its names. */
export function keepModule(draft: Draft, scopes: Scopes): Statement[] {
  const { file } = draft;
  if (!file.hasModuleSyntax || draft.runtimeName) return [];
  if (children(file.root).some((path) => isModuleSyntax(path.node) && !draft.isGone(path))) return [];
  const hasExportEquals = file.root.node.body.some(({ type }) => type === "TSExportAssignment");
  const exportsAsCommonJs = hasExportEquals || scopes.usesGlobal("module") || scopes.usesGlobal("exports");
  return exportsAsCommonJs ? [] : [{ kind: "exportNothing" }];
}

/** See `Plan.orphans`. */
export function findOrphans(draft: Draft, scopes: Scopes): string[] {
  if (!draft.file.isTypeScript) return [];
  const locals = children(draft.file.root).flatMap((statement) => {
    if (statement.node.type === "TSImportEqualsDeclaration") return [child(statement, "id")];
    if (statement.node.type !== "ImportDeclaration") return [];
    return statement.node.specifiers.map((_, index) => child(child(statement, "specifiers", index), "local"));
  });
  const isOrphan = (local: Path): boolean => {
    const { reads } = scopes.variableOf(local);
    return reads.length > 0 && reads.every((read) => draft.isGone(read));
  };
  return locals
    .filter((local) => !draft.isGone(local) && isOrphan(local))
    .map(({ node }) => (node as { name: string }).name);
}
