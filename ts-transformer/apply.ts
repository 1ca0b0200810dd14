import type TS from "typescript";
import { hasOffset, InputError, keyOf, offsetsOf, type Plan, type Target } from "../core/index.ts";
import { createBuilder, type TypeScript } from "./build.ts";
import { commentsOf, keepCommentsAfter } from "./comments.ts";
import { pruneImport } from "./imports.ts";

export function applyPlan(
  plan: Plan,
  file: TS.SourceFile,
  ts: TypeScript,
  context: TS.TransformationContext,
): TS.SourceFile {
  const { factory } = context;
  const parsed = ts.getOriginalNode(file) as TS.SourceFile;
  const edits = new Map(plan.edits.map((edit) => [keyOf(edit.target), edit]));
  const offsets = offsetsOf(plan);
  const nodes = new Map<string, TS.Node>();
  const parsedNodes = new Map<string, TS.Node>();
  const build = createBuilder(
    ts,
    {
      edited: (target) => nodes.get(keyOf(target))!,
      parsed: (target) => parsedNodes.get(keyOf(target))!,
    },
    context,
  );
  const keyAs = (node: TS.Node, role: Target["role"]): string =>
    keyOf({ start: node.getStart(parsed), end: node.end, role });

  function roleOf(node: TS.Node): Target["role"] {
    if (ts.isVariableDeclaration(node) || ts.isBindingElement(node) || ts.isShorthandPropertyAssignment(node))
      return "item";
    return ts.isStatement(node) ? "statement" : "expression";
  }

  /** The factory does not see every need for parentheses: `a ?? b` beside `||`, or a line comment after `return`. */
  function standalone(built: TS.Node): TS.Node {
    const isSimple = ts.isIdentifier(built) || ts.isCallExpression(built) || ts.isPropertyAccessExpression(built);
    const hasComment = built.pos < 0 || parsed.text.slice(built.pos, built.getStart(parsed)).includes("/");
    return isSimple && !hasComment ? built : factory.createParenthesizedExpression(built as TS.Expression);
  }

  function visit(node: TS.Node): TS.VisitResult<TS.Node | undefined> {
    if (node.pos < 0) return ts.visitEachChild(node, visit, context);
    if (!hasOffset(offsets, node.pos, node.end)) return node;
    const role = roleOf(node);
    const key = keyAs(node, role);

    if (ts.isImportDeclaration(node) && !edits.has(key)) {
      return (
        pruneImport(ts, context, node, parsed, (item) => edits.delete(keyAs(item, "item"))) ??
        commentsOf(ts, node, parsed)
      );
    }
    const updated = ts.visitEachChild(node, visit, context);
    // Of nodes with one range, such as `B` and the clause in `extends B`, the innermost is meant.
    if (nodes.has(key)) return updated;
    nodes.set(key, updated);
    parsedNodes.set(key, node);
    const edit = edits.get(key);
    if (!edit) return updated;
    edits.delete(key);
    if (!edit.code) return role === "statement" ? commentsOf(ts, node, parsed) : undefined;

    const built = build(edit.code);
    const all = [...(edit.before ?? []).flatMap(build), ...built];
    if (all.length > 1 && built.includes(updated)) return all;
    const replacement = edit.code.kind === "original" ? standalone(built[0]!) : built[0]!;
    if (replacement.pos < 0) ts.setSourceMapRange(replacement, { pos: node.pos, end: node.end });
    if (role === "statement" || edit.takesComments) {
      ts.setCommentRange(replacement, node);
      ts.setCommentRange(updated, { pos: -1, end: -1 });
    }
    nodes.set(key, replacement);
    return all.length > 1 ? all : replacement;
  }

  const statements: TS.Statement[] = [];
  let { prologue } = plan;
  for (const statement of file.statements) {
    const visited = [visit(statement) ?? []].flat() as TS.Statement[];
    if (prologue && statement.end > prologue.offset) {
      statements.push(
        ...commentsOf(ts, statement, parsed, prologue.offset),
        ...(prologue.statements.flatMap(build) as TS.Statement[]),
      );
      const owner = visited.find((node) => ts.getCommentRange(node).pos >= 0) ?? visited[0];
      if (visited[0] && ts.isNotEmittedStatement(visited[0])) visited.shift();
      else if (owner) keepCommentsAfter(ts, owner, statement, parsed, prologue.offset);
      prologue = undefined;
    }
    statements.push(...visited);
  }
  if (edits.size > 0) {
    throw new InputError(
      `${file.fileName}: another transformer has changed its asserts. Put assertsite first in the list.`,
    );
  }
  statements.push(...(plan.epilogue.flatMap(build) as TS.Statement[]));
  return factory.updateSourceFile(file, ts.setTextRange(factory.createNodeArray(statements), file.statements));
}
