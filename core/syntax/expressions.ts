// Questions about an expression or a declaration that its syntax alone can answer, without resolving any name.
import type { Node } from "@babel/types";
import { child, children, unwrap, isFunction, isMember, keyName, runsInside, type Path } from "./tree.ts";

/** The name that `memberName` gives to the key `[Symbol.iterator]`. */
export const ITERATOR_KEY = "@@iterator";

/** The name of the member that a node reads or defines: "size" for `tree.size` and for `size() {}`. */
export function memberName(node: Node): string | undefined {
  const { key, computed } = node as { key?: Node; computed?: boolean };
  const name = isMember(node) ? node.property : key;
  if (!name) return undefined;
  const isSymbol = isMember(name) && keyName(name.object) === "Symbol";
  return isSymbol && keyName(name.property, name.computed) === "iterator" ? ITERATOR_KEY : keyName(name, computed);
}

/** Like `unwrap`, but also takes the last item of a comma expression. Compilers write a callee as `(0, lib.check)`. */
export function unwrapValue(path: Path): Path {
  const current = unwrap(path);
  const { node } = current;
  return node.type === "SequenceExpression"
    ? unwrapValue(child(current, "expressions", node.expressions.length - 1))
    : current;
}

/** A child, with `unwrapValue` applied. */
export const childValue = (path: Path, key: string): Path => unwrapValue(child(path, key));

/** The operands whose value an expression may have: `a` and `b` for `test ? a : b` and `a || b`, and `b` for `a = b`. */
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

/** A reference as text, such as "geometry.area". An object with no name becomes `*`, so `shapes[0].area` is "*.area". */
export function dottedName(path: Path): string | undefined {
  const current = unwrapValue(path);
  const { node } = current;
  if (node.type === "ThisExpression") return "this";
  if (node.type === "Super") return "super";
  if (!isMember(node)) return node.type === "Identifier" ? node.name : undefined;
  const name = memberName(node);
  return name && `${dottedName(child(current, "object")) ?? "*"}.${name}`;
}

export const isClass = (node: Node): node is Extract<Node, { type: "ClassDeclaration" | "ClassExpression" }> =>
  node.type === "ClassDeclaration" || node.type === "ClassExpression";

const PRIMITIVES = new Set([
  "StringLiteral",
  "NumericLiteral",
  "BigIntLiteral",
  "BooleanLiteral",
  "NullLiteral",
  "TemplateLiteral",
  "UnaryExpression",
  "BinaryExpression",
  "UpdateExpression",
]);

/** Whether the value of an expression is certainly not an object. */
export const isPrimitive = (node: Node): boolean =>
  PRIMITIVES.has(node.type) || (node.type === "Identifier" && node.name === "undefined");

/** Whether a node is an object, array or regular expression literal. */
export const isDataLiteral = (node: Node): boolean =>
  node.type === "ObjectExpression" || node.type === "ArrayExpression" || node.type === "RegExpLiteral";

/** The function or class field that `path` runs in. */
export function enclosingFunctionOrField(path: Path): Path | undefined {
  for (let current = path; current.parent; current = current.parent) {
    if (runsInside(current)) return current.parent;
  }
  return undefined;
}

/** The function, field or static block that gives `this` its value at `path`. */
export function thisBinderOf(path: Path): Path | undefined {
  for (let current = path; current.parent; current = current.parent) {
    const { type } = current.parent.node;
    if (type === "StaticBlock" || (runsInside(current) && type !== "ArrowFunctionExpression")) return current.parent;
  }
  return undefined;
}

/** The index of the argument that a parameter receives. TypeScript's `this` parameter receives none. */
export function argumentIndexOf({ parent, index }: Path): number {
  return isFunction(parent!.node) && keyName(parent!.node.params[0]!) === "this" ? index! - 1 : index!;
}

/** The name in the type that a variable or a field is declared with: `Tree` for `Tree<K> | undefined`. */
export function typeNameOf(declared: Path): Path | undefined {
  if (!(declared.node as { typeAnnotation?: Node }).typeAnnotation) return undefined;
  let type = child(child(declared, "typeAnnotation"), "typeAnnotation");
  if (type.node?.type === "TSUnionType") {
    const isRealType = type.node.types.map(
      (part) => part.type !== "TSUndefinedKeyword" && part.type !== "TSNullKeyword",
    );
    if (isRealType.filter(Boolean).length === 1) type = child(type, "types", isRealType.indexOf(true));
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

export function constructorOf(classPath: Path): Path | undefined {
  return children(child(classPath, "body")).find(
    ({ node }) => node.type === "ClassMethod" && node.kind === "constructor",
  );
}

export const isSpread = (argument: Path | undefined): boolean => argument?.node.type === "SpreadElement";

/** Whether an expression is a string or a template, or a concatenation with one, such as `"size " + n`. */
export function isText(wrapped: Path): boolean {
  const path = unwrap(wrapped);
  const { node } = path;
  if (node.type !== "BinaryExpression") return node.type === "StringLiteral" || node.type === "TemplateLiteral";
  return node.operator === "+" && (isText(child(path, "right")) || isText(child(path, "left")));
}

const FUNCTION_EXPRESSIONS = new Set(["ArrowFunctionExpression", "FunctionExpression", "ClassExpression"]);

/** Whether an expression is a function or a class. If such a value is assigned to a variable, it takes that name. */
export const isFunctionOrClassExpression = (path: Path): boolean => FUNCTION_EXPRESSIONS.has(unwrap(path).node.type);

/** Whether a callee is only names and dots, such as `assert.strict.equal` or `(0, lib.check)`, and so can be written twice. */
export function isNameChain(wrapped: Path): boolean {
  const path = unwrap(wrapped);
  const { node } = path;
  if (node.type === "SequenceExpression") return isNameChain(child(path, "expressions", 1));
  if (node.type !== "MemberExpression") return node.type === "Identifier";
  return !node.computed && node.property.type === "Identifier" && isNameChain(child(path, "object"));
}
