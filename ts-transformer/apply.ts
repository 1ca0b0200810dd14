// Applies a plan to a TypeScript tree. The plan was made from a separate parse, so nodes are matched by their ranges.
import type TS from "typescript";
import { pluginOrder } from "../core/diagnostics/catalogue/integrations.ts";
import { hasOffset, InputError, keyOf, offsetsOf, type Plan, type Target } from "../core/index.ts";
import { createBuilder, type TypeScript } from "./build.ts";
import { commentsOnlyStatement, keepCommentsAfter } from "./comments.ts";
import { pruneImport } from "./imports.ts";

export function applyPlan(
  plan: Plan,
  file: TS.SourceFile,
  ts: TypeScript,
  context: TS.TransformationContext,
): TS.SourceFile {
  const { factory } = context;
  const parsed = ts.getOriginalNode(file) as TS.SourceFile;
  const pendingEdits = new Map(plan.edits.map((edit) => [keyOf(edit.target), edit]));
  const offsets = offsetsOf(plan);
  const editedNodes = new Map<string, TS.Node>();
  const parsedNodes = new Map<string, TS.Node>();
  const build = createBuilder(
    ts,
    {
      edited: (target) => editedNodes.get(keyOf(target))!,
      parsed: (target) => parsedNodes.get(keyOf(target))!,
    },
    context,
  );
  const keyOfNode = (node: TS.Node, role: Target["role"]): string =>
    keyOf({ start: node.getStart(parsed), end: node.end, role });

  function roleOf(node: TS.Node): Target["role"] {
    if (ts.isVariableDeclaration(node) || ts.isBindingElement(node) || ts.isShorthandPropertyAssignment(node))
      return "item";
    return ts.isStatement(node) ? "statement" : "expression";
  }

  /**
   * TypeScript 6.0's factory misses some necessary parentheses: for `a ?? b` beside `||`, and for a line comment after
   * `return`.
   */
  function parenthesizeIfNeeded(built: TS.Node): TS.Node {
    const isSimple = ts.isIdentifier(built) || ts.isCallExpression(built) || ts.isPropertyAccessExpression(built);
    const hasComment = built.pos < 0 || parsed.text.slice(built.pos, built.getStart(parsed)).includes("/");
    return isSimple && !hasComment ? built : factory.createParenthesizedExpression(built as TS.Expression);
  }

  /**
   * Finds the nodes that the plan refers to. This must finish before any edit is made, because the code that is inserted
   * before one statement may copy a variable from a later statement.
   */
  function findParsedNodes(node: TS.Node): void {
    const hasPosition = node.pos >= 0;
    if (hasPosition && !hasOffset(offsets, node.pos, node.end)) return;
    // The children go last, so that of several nodes with the same range, the innermost is kept.
    if (hasPosition) parsedNodes.set(keyOfNode(node, roleOf(node)), node);
    ts.forEachChild(node, findParsedNodes);
  }

  function visit(node: TS.Node): TS.VisitResult<TS.Node | undefined> {
    // A node without a position was made by another transformer, and may contain original nodes.
    if (node.pos < 0) return ts.visitEachChild(node, visit, context);
    if (!hasOffset(offsets, node.pos, node.end)) return node;
    const role = roleOf(node);
    const key = keyOfNode(node, role);

    if (ts.isImportDeclaration(node) && !pendingEdits.has(key)) {
      return (
        pruneImport(ts, context, node, parsed, (item) => pendingEdits.delete(keyOfNode(item, "item"))) ??
        commentsOnlyStatement(ts, node, parsed)
      );
    }
    const updated = ts.visitEachChild(node, visit, context);
    // If several nodes have the same range, such as `B` and its wrapper in `extends B`, the plan means the innermost.
    if (editedNodes.has(key)) return updated;
    editedNodes.set(key, updated);
    const edit = pendingEdits.get(key);
    if (!edit) return updated;
    pendingEdits.delete(key);
    if (!edit.code) return role === "statement" ? commentsOnlyStatement(ts, node, parsed) : undefined;

    const built = build(edit.code);
    const withPreceding = [...(edit.before ?? []).flatMap(build), ...built];
    if (withPreceding.length > 1 && built.includes(updated)) return withPreceding;
    const replacement = edit.code.kind === "original" ? parenthesizeIfNeeded(built[0]!) : built[0]!;
    if (replacement.pos < 0) ts.setSourceMapRange(replacement, { pos: node.pos, end: node.end });
    if (role === "statement" || edit.takesComments) {
      ts.setCommentRange(replacement, node);
      ts.setCommentRange(updated, { pos: -1, end: -1 });
    }
    editedNodes.set(key, replacement);
    return withPreceding.length > 1 ? withPreceding : replacement;
  }

  file.statements.forEach(findParsedNodes);
  const statements: TS.Statement[] = [];
  let { prologue } = plan;
  for (const statement of file.statements) {
    const visited = [visit(statement) ?? []].flat() as TS.Statement[];
    // The runtime's import goes after the comments that head the file, and before those of the first statement.
    if (prologue && statement.end > prologue.offset) {
      statements.push(
        ...commentsOnlyStatement(ts, statement, parsed, prologue.offset),
        ...(prologue.statements.flatMap(build) as TS.Statement[]),
      );
      const owner = visited.find((node) => ts.getCommentRange(node).pos >= 0) ?? visited[0];
      if (visited[0] && ts.isNotEmittedStatement(visited[0])) visited.shift();
      else if (owner) keepCommentsAfter(ts, owner, statement, parsed, prologue.offset);
      prologue = undefined;
    }
    statements.push(...visited);
  }
  if (pendingEdits.size > 0) throw new InputError({ file: file.fileName, ...pluginOrder.inTypeScript() });
  statements.push(...(plan.epilogue.flatMap(build) as TS.Statement[]));
  return factory.updateSourceFile(file, ts.setTextRange(factory.createNodeArray(statements), file.statements));
}
