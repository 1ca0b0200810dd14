import type { Node } from "@babel/types";
import { isListedStatement, isOptionalChain, withWrappers, siblings, type Path } from "./tree.ts";

/** The parent, if the expression's value may become the parent's and nothing runs in between. */
export function parentWithSameValue({ parent, key, index }: Path): Path | undefined {
  const { node } = parent!;
  if (node.type === "LogicalExpression") return key === "right" ? parent : undefined;
  if (node.type === "ConditionalExpression") return key === "test" ? undefined : parent;
  if (node.type === "SequenceExpression") return index === node.expressions.length - 1 ? parent : undefined;
  return undefined;
}

export const isVoid = (node: Node): boolean => node.type === "UnaryExpression" && node.operator === "void";

/** Whether an expression's value is stored, passed on or read from. */
export function isResultUsed(expression: Path): boolean {
  const path = withWrappers(expression);
  const next = parentWithSameValue(path);
  if (next) return isResultUsed(next);
  const { node } = path.parent!;
  if (node.type === "ForStatement") return path.key === "test";
  return node.type !== "ExpressionStatement" && node.type !== "SequenceExpression" && !isVoid(node);
}

/** Whether an optional chain goes on after this part of it with no `?.` of its own, as in `a?.(b).c`. */
export function continuesChain(expression: Path): boolean {
  let path = expression;
  while (path.parent!.node.type === "TSNonNullExpression") path = path.parent!;
  const isHead = path.key === "object" || path.key === "callee";
  const link = path.parent!.node;
  return (
    isHead && isOptionalChain(expression.node) && isOptionalChain(link) && !(link as { optional?: boolean }).optional
  );
}

/** Whether the statement before this one lacks its semicolon, and so would run into a `(` that comes next. */
export function followsOpenStatement(statement: Path, text: string): boolean {
  if (!isListedStatement(statement)) return false;
  const { directives } = statement.parent!.node as { directives?: Node[] };
  const previous = siblings(statement)[statement.index! - 1] ?? directives?.at(-1);
  return previous !== undefined && text[previous.end! - 1] !== ";";
}

/** Whether it is the expression after `=>` in an arrow function without braces. */
export const isArrowBody = ({ parent, key, node }: Path): boolean =>
  key === "body" && parent!.node.type === "ArrowFunctionExpression" && node.type !== "BlockStatement";

/** The statement, if this expression is all that the statement holds. */
export function statementConsistingOf(expression: Path): Path | undefined {
  const parent = withWrappers(expression).parent!;
  return parent.node.type === "ExpressionStatement" ? parent : undefined;
}
