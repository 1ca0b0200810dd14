// Simple questions about one part of a condition.
import type { Node } from "@babel/types";
import { child, children, isCall, isMember, keyName, unwrap, type Path } from "../../syntax/tree.ts";

const CONSTANT_NAMES = new Set(["undefined", "NaN", "Infinity"]);

/** Whether the source text already shows the value, as for `3`, `-1` and `{ open: true }`. */
export function isConstant(path: Path): boolean {
  const { node } = unwrap(path);
  switch (node.type) {
    case "Identifier":
      return CONSTANT_NAMES.has(node.name);
    case "ObjectProperty":
      return !node.computed && isConstant(child(path, "value"));
    case "UnaryExpression":
    case "ArrayExpression":
    case "ObjectExpression":
    case "TemplateLiteral":
      return children(unwrap(path)).every(isConstant);
    default:
      return node.type.endsWith("Literal") || node.type === "TemplateElement";
  }
}

/**
 * Bundlers find dependencies by the exact shape of `require("x")`, `import("x")`, `new Worker(…)` and
 * `new URL("x", import.meta.url)`, so nothing inside those may change. They go by spelling, and so does this test.
 */
export function isReadByBundlers(node: Node): boolean {
  if (!isCall(node) && node.type !== "NewExpression") return false;
  let root: Node = node.callee;
  while (isMember(root)) root = root.object;
  const name = keyName(root);
  if (root.type === "Import" || root.type === "MetaProperty" || name === "require") return true;
  if (node.type === "NewExpression" && (name === "Worker" || name === "SharedWorker")) return true;
  return (
    name === "URL" && node.arguments.some((argument) => isMember(argument) && argument.object.type === "MetaProperty")
  );
}

export const isNegation = (node: Node): boolean => node.type === "UnaryExpression" && node.operator === "!";

const COMPARISON_OPERATORS = new Set(["==", "!=", "===", "!==", "<", "<=", ">", ">=", "in", "instanceof"]);

/** Whether the value can only be `true` or `false`. Knowing whether it was truthy is then knowing the value. */
export function isBoolean(wrapped: Path): boolean {
  const path = unwrap(wrapped);
  const { node } = path;
  if (node.type === "LogicalExpression") return isBoolean(child(path, "right")) && isBoolean(child(path, "left"));
  return isNegation(node) || (node.type === "BinaryExpression" && COMPARISON_OPERATORS.has(node.operator));
}
