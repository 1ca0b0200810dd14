// Writes a simple expression of the user's a second time, as new code. A plan can use the original only once.
import { BINARY_OPERATORS, targetOf, UNARY_OPERATORS, type Expression } from "../../plan.ts";
import { child, children, isWrapper, keyName, type Path } from "../../syntax/tree.ts";
import * as code from "../code.ts";
import type { RewrittenNodes } from "../pauses.ts";

/** A deeper expression is not copied. Such a check is not in a small, hot function. */
const MAX_DEPTH = 24;

const isOneOf = <Item extends string>(items: readonly Item[], item: string): item is Item =>
  items.includes(item as Item);

/**
 * Returns `undefined` if the expression has syntax that a plan cannot express, or contains another check.
 * `decorate` may put code around the copy of each part.
 */
export function copyExpression(
  root: Path,
  rewritten: RewrittenNodes,
  decorate: (path: Path, copy: Expression) => Expression,
): Expression | undefined {
  function copy(path: Path, depth: number): Expression | undefined {
    if (depth > MAX_DEPTH || rewritten.has(path.node)) return undefined;
    if (isWrapper(path.node)) {
      const inner = copy(child(path, "expression"), depth + 1);
      return inner && decorate(path, inner);
    }
    const parts = operandsOf(path).map((part) => copy(part, depth + 1));
    const whole = parts.every((part) => part !== undefined) ? combine(path, parts) : undefined;
    return whole && decorate(path, whole);
  }
  return copy(root, 0);
}

/** The children that are expressions. The name after a dot is not one. */
function operandsOf(path: Path): Path[] {
  const { node } = path;
  if (node.type === "MemberExpression")
    return [child(path, "object"), ...(node.computed ? [child(path, "property")] : [])];
  if (node.type === "CallExpression")
    return [child(path, "callee"), ...children(path).filter(({ key }) => key === "arguments")];
  if (node.type === "ConditionalExpression") return ["test", "consequent", "alternate"].map((key) => child(path, key));
  if (node.type === "BinaryExpression" || node.type === "LogicalExpression")
    return [child(path, "left"), child(path, "right")];
  return node.type === "UnaryExpression" || node.type === "SequenceExpression" ? children(path) : [];
}

/** The node at `path`, with `parts` in the place of its operands. */
function combine(path: Path, parts: Expression[]): Expression | undefined {
  const { node } = path;
  const [first, second, third] = parts as [Expression, Expression, Expression];
  switch (node.type) {
    case "Identifier":
      return code.sameVariable(path);
    case "ThisExpression":
      return { kind: "this" };
    case "NullLiteral":
      return code.literal(null);
    case "StringLiteral":
    case "BooleanLiteral":
      return code.literal(node.value);
    case "NumericLiteral":
      // As text, `1.toFixed()` would not parse, and `1e999` would become the name `Infinity`.
      return Number.isFinite(node.value) && !isObjectOfMember(path) ? code.literal(node.value) : undefined;
    case "MemberExpression":
      return {
        kind: "member",
        object: first,
        key: node.computed ? second : keyName(node.property)!,
        origin: targetOf(node),
      };
    case "CallExpression":
      return code.call(first, parts.slice(1));
    case "UnaryExpression":
      return isOneOf(UNARY_OPERATORS, node.operator)
        ? { kind: "unary", operator: node.operator, operand: first }
        : undefined;
    case "BinaryExpression":
    case "LogicalExpression":
      return isOneOf(BINARY_OPERATORS, node.operator) ? code.binary(first, node.operator, second) : undefined;
    case "ConditionalExpression":
      return code.conditional(first, second, third);
    case "SequenceExpression":
      return code.sequence(...parts);
    default:
      return undefined;
  }
}

const isObjectOfMember = ({ key, parent }: Path): boolean =>
  key === "object" || (isWrapper(parent!.node) && isObjectOfMember(parent!));
