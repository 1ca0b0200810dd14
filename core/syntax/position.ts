// Questions about where an expression or a statement appears, and what the code around it does with it.
import type { Node } from "@babel/types";
import { isListedStatement, isOptionalChain, withWrappers, siblings, type Path } from "./tree.ts";

/** The parent, if the expression's value becomes the parent's value at once, as `x` does in `a && x` and `a ? x : b`. */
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

/** Whether an optional chain continues after this expression without another `?.`, as it does after `a?.(b)` in `a?.(b).c`. */
export function continuesChain(expression: Path): boolean {
  let path = expression;
  while (path.parent!.node.type === "TSNonNullExpression") path = path.parent!;
  const isHead = path.key === "object" || path.key === "callee";
  const link = path.parent!.node;
  return (
    isHead && isOptionalChain(expression.node) && isOptionalChain(link) && !(link as { optional?: boolean }).optional
  );
}

/** Whether the previous statement does not end in a semicolon, so that a `(` after it could be parsed as a call. */
export function followsOpenStatement(statement: Path, text: string): boolean {
  if (!isListedStatement(statement)) return false;
  const { directives } = statement.parent!.node as { directives?: Node[] };
  const previous = siblings(statement)[statement.index! - 1] ?? directives?.at(-1);
  return previous !== undefined && text[previous.end! - 1] !== ";";
}

/** Whether a node is the expression after `=>` in an arrow function without braces. */
export const isArrowBody = ({ parent, key, node }: Path): boolean =>
  key === "body" && parent!.node.type === "ArrowFunctionExpression" && node.type !== "BlockStatement";

/** The statement, if this expression is all that the statement holds. */
export function statementConsistingOf(expression: Path): Path | undefined {
  const parent = withWrappers(expression).parent!;
  return parent.node.type === "ExpressionStatement" ? parent : undefined;
}
