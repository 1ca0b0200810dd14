// What kind of thing a part of a condition is.
import type { Node } from "@babel/types";
import type { Expression } from "../../plan.ts";
import { child, children, inner, isCall, isMember, keyName, type Path } from "../../syntax/tree.ts";
import { detached, member, targetOf } from "../code.ts";

const CONSTANT_NAMES = new Set(["undefined", "NaN", "Infinity"]);

/** Whether the source shows its value already. */
export function isConstant(path: Path): boolean {
  const { node } = inner(path);
  switch (node.type) {
    case "Identifier":
      return CONSTANT_NAMES.has(node.name);
    case "ObjectProperty":
      return !node.computed && isConstant(child(path, "value"));
    case "UnaryExpression":
    case "ArrayExpression":
    case "ObjectExpression":
    case "TemplateLiteral":
      return children(inner(path)).every(isConstant);
    default:
      return node.type.endsWith("Literal") || node.type === "TemplateElement";
  }
}

/** Bundlers look for `require(…)`, `import(…)` and `new URL(…, import.meta.url)` as written. */
export function isReadByBundlers(node: Node): boolean {
  if (!isCall(node) && node.type !== "NewExpression") return false;
  let root: Node = node.callee;
  while (isMember(root)) root = root.object;
  const name = keyName(root);
  if (root.type === "Import" || root.type === "MetaProperty" || name === "require") return true;
  if (node.type === "NewExpression" && (name === "Worker" || name === "SharedWorker")) return true;
  return name === "URL" && node.arguments.some((arg) => isMember(arg) && arg.object.type === "MetaProperty");
}

export const isNegation = (node: Node): boolean => node.type === "UnaryExpression" && node.operator === "!";

const COMPARISONS = new Set(["==", "!=", "===", "!==", "<", "<=", ">", ">=", "in", "instanceof"]);

/** Whether it gives `true` or `false`, so that to know whether it is truthy is to know its value. */
export function isBoolean(wrapped: Path): boolean {
  const path = inner(wrapped);
  const { node } = path;
  if (node.type === "LogicalExpression") return isBoolean(child(path, "right")) && isBoolean(child(path, "left"));
  return isNegation(node) || (node.type === "BinaryExpression" && COMPARISONS.has(node.operator));
}

/** A callee written out again, where it is needed after the arguments. Only a plain chain of names can be. */
export function calleeAgain(wrapped: Path): Expression | undefined {
  const path = inner(wrapped);
  const { node } = path;
  if (node.type === "Identifier") return { kind: "name", name: node.name, origin: targetOf(node) };
  if (node.type === "SequenceExpression") {
    const value = calleeAgain(child(path, "expressions", 1));
    return value && detached(value);
  }
  if (node.type !== "MemberExpression" || node.computed || node.property.type !== "Identifier") return undefined;
  const object = calleeAgain(child(path, "object"));
  return object && member(object, node.property.name);
}
