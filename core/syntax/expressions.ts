// Questions that the syntax of one expression answers.
import type { Node } from "@babel/types";
import { child, children, unwrap, isFunction, isMember, keyName, runsInside, type Path } from "./tree.ts";

/** Stands for the key `[Symbol.iterator]`. */
export const ITERATOR_KEY = "@@iterator";

/** The name of the member that a node reads or defines. */
export function memberName(node: Node): string | undefined {
  const { key, computed } = node as { key?: Node; computed?: boolean };
  const name = isMember(node) ? node.property : key;
  if (!name) return undefined;
  const isSymbol = isMember(name) && keyName(name.object) === "Symbol";
  return isSymbol && keyName(name.property, name.computed) === "iterator" ? ITERATOR_KEY : keyName(name, computed);
}

/** An expression without what only wraps it, such as the `(0, …)` that compilers put around a callee. */
export function unwrapValue(path: Path): Path {
  const at = unwrap(path);
  const { node } = at;
  return node.type === "SequenceExpression" ? unwrapValue(child(at, "expressions", node.expressions.length - 1)) : at;
}

export const childValue = (path: Path, key: string): Path => unwrapValue(child(path, key));

/** The expressions whose value an expression may have, if it only chooses or passes on. */
export function alternativesOf(path: Path): Path[] | undefined {
  switch (path.node.type) {
    case "ConditionalExpression":
      return [child(path, "consequent"), child(path, "alternate")];
    case "LogicalExpression":
      return [child(path, "left"), child(path, "right")];
    case "AssignmentExpression":
      return path.node.operator === "=" ? [child(path, "right")] : [child(path, "left"), child(path, "right")];
    default:
      return undefined;
  }
}

/** `geometry.area` or `this.check`. A `*` stands for an object that has no name, as in `*.area` for `shapes[0].area`. */
export function dottedName(path: Path): string | undefined {
  const at = unwrapValue(path);
  const { node } = at;
  if (node.type === "ThisExpression") return "this";
  if (node.type === "Super") return "super";
  if (!isMember(node)) return node.type === "Identifier" ? node.name : undefined;
  const name = memberName(node);
  return name && `${dottedName(child(at, "object")) ?? "*"}.${name}`;
}

export const isClass = (node: Node): node is Extract<Node, { type: "ClassDeclaration" | "ClassExpression" }> =>
  node.type === "ClassDeclaration" || node.type === "ClassExpression";

const PRIMITIVES = new Set([
  ..."String Numeric BigInt Boolean Null Template".split(" ").map((name) => `${name}Literal`),
  ..."Unary Binary Update".split(" ").map((name) => `${name}Expression`),
]);

export const isPrimitive = (node: Node): boolean =>
  PRIMITIVES.has(node.type) || (node.type === "Identifier" && node.name === "undefined");

/** The function or class field that `path` runs in. */
export function enclosingFunctionOrField(path: Path): Path | undefined {
  for (let at = path; at.parent; at = at.parent) if (runsInside(at)) return at.parent;
  return undefined;
}

/** The function, field or static block that gives `this` its value at `path`. */
export function thisBinderOf(path: Path): Path | undefined {
  for (let at = path; at.parent; at = at.parent) {
    const { type } = at.parent.node;
    if (type === "StaticBlock" || (runsInside(at) && type !== "ArrowFunctionExpression")) return at.parent;
  }
  return undefined;
}

/** Which argument a parameter takes. TypeScript's `this` parameter takes none. */
export function argumentIndexOf({ parent, index }: Path): number {
  return isFunction(parent!.node) && keyName(parent!.node.params[0]!) === "this" ? index! - 1 : index!;
}

/** The name in the type that a variable or a field is declared with: `Tree` for `Tree<K> | undefined`. */
export function typeNameOf(declared: Path): Path | undefined {
  if (!(declared.node as { typeAnnotation?: Node }).typeAnnotation) return undefined;
  let type = child(child(declared, "typeAnnotation"), "typeAnnotation");
  if (type.node?.type === "TSUnionType") {
    const isThere = type.node.types.map((part) => part.type !== "TSUndefinedKeyword" && part.type !== "TSNullKeyword");
    if (isThere.filter(Boolean).length === 1) type = child(type, "types", isThere.indexOf(true));
  }
  const isNamed = type.node?.type === "TSTypeReference" && type.node.typeName.type === "Identifier";
  return isNamed ? child(type, "typeName") : undefined;
}

/** Whether a variable is declared as `T[]`, `readonly T[]`, a tuple or `Array<T>`. */
export function hasArrayType(declared: Path): boolean {
  let type = (declared.node as { typeAnnotation?: { typeAnnotation?: Node } }).typeAnnotation?.typeAnnotation;
  if (type?.type === "TSTypeOperator") type = type.typeAnnotation;
  if (type?.type === "TSTypeReference") return /^(Readonly)?Array$/.test(keyName(type.typeName) ?? "");
  return type?.type === "TSArrayType" || type?.type === "TSTupleType";
}

export function constructorOf(made: Path): Path | undefined {
  return children(child(made, "body")).find(({ node }) => node.type === "ClassMethod" && node.kind === "constructor");
}

export const isSpread = (argument: Path | undefined): boolean => argument?.node.type === "SpreadElement";

/** Whether an expression is a string or a template, or joins one to something with `+`. */
export function isText(wrapped: Path): boolean {
  const path = unwrap(wrapped);
  const { node } = path;
  if (node.type !== "BinaryExpression") return node.type === "StringLiteral" || node.type === "TemplateLiteral";
  return node.operator === "+" && (isText(child(path, "right")) || isText(child(path, "left")));
}

const FUNCTION_EXPRESSIONS = new Set(["ArrowFunctionExpression", "FunctionExpression", "ClassExpression"]);

/** Whether it is a function or a class that is written in place. Such a value takes the name of a variable it is assigned to. */
export const isFunctionOrClassExpression = (path: Path): boolean => FUNCTION_EXPRESSIONS.has(unwrap(path).node.type);

/** Whether a callee is only names and dots, such as `assert.strict.equal` or `(0, lib.check)`, and so can be written twice. */
export function isNameChain(wrapped: Path): boolean {
  const path = unwrap(wrapped);
  const { node } = path;
  if (node.type === "SequenceExpression") return isNameChain(child(path, "expressions", 1));
  if (node.type !== "MemberExpression") return node.type === "Identifier";
  return !node.computed && node.property.type === "Identifier" && isNameChain(child(path, "object"));
}
