// Helpers for walking Babel's syntax tree, and for recognising the common kinds of node.
import type { CallExpression, Node, OptionalCallExpression } from "@babel/types";

export type CallNode = CallExpression | OptionalCallExpression;

/** A node with its ancestors. Two paths to the same node are different objects, so compare their nodes instead. */
export interface Path<Kind extends Node = Node> {
  node: Kind;
  parent?: Path;
  /** The parent's property that holds the node. */
  key: string;
  /** The node's index, if that property is a list. */
  index?: number;
}

/** The properties of a node that hold types, comments or the parser's notes, and no code that runs. */
const NON_CODE_KEYS = new Set([
  "extra",
  "leadingComments",
  "trailingComments",
  "innerComments",
  "typeAnnotation",
  "returnType",
  "typeParameters",
  "typeArguments",
  "superTypeParameters",
  "superTypeArguments",
  "implements",
  "predicate",
]);

const TYPE_DECLARATION =
  /^(TS(Interface|TypeAlias|Declare|IndexSignature)|Declare|TypeAlias|InterfaceDeclaration|OpaqueType)/;

/** Whether a node is a TypeScript or Flow declaration that the compiler erases. */
export const isTypeOnly = (node: Node): boolean =>
  TYPE_DECLARATION.test(node.type) || (node as { declare?: boolean }).declare === true;

const isNode = (value: unknown): value is Node => typeof (value as Node | null)?.type === "string";

/** Calls `visit` for each child that is not a type annotation. It uses no table of keys, so it suits Babel 7 and 8. */
export function eachChild(node: Node, visit: (child: Node, key: string, index?: number) => void): void {
  for (const key in node) {
    const value: unknown = node[key as keyof Node];
    if (typeof value !== "object" || value === null || key === "loc" || NON_CODE_KEYS.has(key)) continue;
    if (Array.isArray(value)) {
      for (let index = 0; index < value.length; index++) if (isNode(value[index])) visit(value[index], key, index);
    } else if (isNode(value)) visit(value, key);
  }
}

export function children(parent: Path): Path[] {
  const paths: Path[] = [];
  eachChild(parent.node, (node, key, index) => paths.push({ node, parent, key, index }));
  return paths;
}

/** A node and everything under it that is not a type, in source order. */
export function descendantsOf(root: Path): Path[] {
  const found: Path[] = [];
  const pending = [root];
  while (pending.length > 0) {
    const path = pending.pop()!;
    if (isTypeOnly(path.node)) continue;
    found.push(path);
    for (const part of children(path).reverse()) pending.push(part);
  }
  return found;
}

export function child(parent: Path, key: string, index?: number): Path {
  const value = (parent.node as unknown as Record<string, Node | Node[]>)[key]!;
  return { node: (index === undefined ? value : (value as Node[])[index]) as Node, parent, key, index };
}

/** The paths of the items in a list, such as a call's "arguments". The node of a gap in an array is `null`. */
export function childList(parent: Path, key: string): Path[] {
  const list = (parent.node as unknown as Record<string, unknown[] | undefined>)[key] ?? [];
  return list.map((_, index) => child(parent, key, index));
}

/** The list that holds a node, including that node. */
export function siblings({ parent, key }: Path): Node[] {
  return (parent!.node as unknown as Record<string, Node[]>)[key]!;
}

/** Whether the range of `ancestor` includes the range of `node`. */
export const contains = (ancestor: Node, node: Node): boolean =>
  ancestor.start! <= node.start! && node.end! <= ancestor.end!;

/** How many of `offsets`, which are sorted, are less than `limit`. */
export function countBelow(offsets: number[], limit: number): number {
  let low = 0;
  let high = offsets.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (offsets[middle]! < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Whether one of `offsets`, which are sorted, is in `[start, end)`. */
export function hasOffset(offsets: number[], start: number, end: number): boolean {
  const index = countBelow(offsets, start);
  return index < offsets.length && offsets[index]! < end;
}

/** Whether a node's text includes one of `offsets`, which are sorted. */
export function touches(node: Node, offsets: number[]): boolean {
  // A node that another Babel plugin created has no range, and may contain any of the user's nodes.
  if (node.start == null) return true;
  // The decorators of a parameter come before the parameter's own range.
  const start = (node as { decorators?: Node[] }).decorators?.[0]?.start ?? node.start;
  return hasOffset(offsets, Math.min(start, node.start), node.end!);
}

/**
 * The nodes that pass `test`, in source order, among those whose text includes one of `offsets`.
 * Callers search the text first and pass its offsets. That avoids a walk of the whole tree, most of which has nothing to do with asserts.
 */
export function findNodes(root: Path, offsets: number[], test: (node: Node) => boolean): Path[] {
  const found: Path[] = [];
  function search(parent: Path): void {
    if (isTypeOnly(parent.node)) return;
    if (test(parent.node)) found.push(parent);
    eachChild(parent.node, (node, key, index) => {
      if (touches(node, offsets)) search({ node, parent, key, index });
    });
  }
  search(root);
  return found;
}

/** Parentheses and type casts. They have the value of the expression inside them. */
const WRAPPERS = new Set([
  "ParenthesizedExpression",
  "TSAsExpression",
  "TSSatisfiesExpression",
  "TSNonNullExpression",
  "TSTypeAssertion",
  "TSInstantiationExpression",
  "TypeCastExpression",
  "AsExpression",
  "AsConstExpression",
]);

export const isWrapper = (node: Node): boolean => WRAPPERS.has(node.type);

export const withoutParentheses = (node: Node): Node =>
  node.type === "ParenthesizedExpression" ? withoutParentheses(node.expression) : node;

/** The expression inside parentheses and type casts. */
export function unwrap(path: Path): Path {
  return WRAPPERS.has(path.node.type) ? unwrap(child(path, "expression")) : path;
}

/** The expression with the parentheses and type casts around it. */
export function withWrappers(path: Path): Path {
  return path.parent && WRAPPERS.has(path.parent.node.type) ? withWrappers(path.parent) : path;
}

export const isCall = (node: Node): node is CallNode =>
  node.type === "CallExpression" || node.type === "OptionalCallExpression";

export const isMember = (
  node: Node,
): node is Extract<Node, { type: "MemberExpression" | "OptionalMemberExpression" }> =>
  node.type === "MemberExpression" || node.type === "OptionalMemberExpression";

export const isOptionalChain = (node: Node): boolean =>
  node.type === "OptionalMemberExpression" || node.type === "OptionalCallExpression";

const FUNCTIONS = new Set([
  "FunctionDeclaration",
  "FunctionExpression",
  "ArrowFunctionExpression",
  "ObjectMethod",
  "ClassMethod",
  "ClassPrivateMethod",
]);

export const isFunction = (
  node: Node,
): node is Extract<Node, { params: unknown; generator?: unknown; body: unknown }> => FUNCTIONS.has(node.type);

export const isField = (node: Node): boolean => /^Class(Private|Accessor)?Property$/.test(node.type);

export const isInstanceField = (node: Node): boolean => isField(node) && !(node as { static?: boolean }).static;

/**
 * Whether a node is a parameter or the body of a function, or the initialiser of a field. The other children, such as
 * a computed key or a decorator, run where the function or the class is defined.
 */
export const runsInside = ({ parent, key }: Path): boolean =>
  isFunction(parent!.node) ? key === "params" || key === "body" : isField(parent!.node) && key === "value";

/** Whether code has an `await` or a `yield` outside its nested functions, and so cannot be moved into an arrow function. */
export const hasAwaitOrYield = (path: Path): boolean =>
  path.node.type === "AwaitExpression" ||
  path.node.type === "YieldExpression" ||
  children(path).some((part) => !runsInside(part) && hasAwaitOrYield(part));

/** The expressions that a function may return. */
export function returnedBy(fn: Path): Path[] {
  const body = child(fn, "body");
  if (body.node.type !== "BlockStatement") return [body];
  const returned: Path[] = [];
  const pending = [body];
  while (pending.length > 0) {
    const path = pending.pop()!;
    if (path.node.type !== "ReturnStatement") {
      for (const part of children(path)) if (!runsInside(part)) pending.push(part);
    } else if (path.node.argument) {
      returned.push(child(path, "argument"));
    }
  }
  return returned;
}

/** Whether a statement is in a list, so that another can be inserted beside it. The body in `if (a) b;` is not. */
export const isListedStatement = ({ parent, key, index }: Path): boolean =>
  index !== undefined && (key === "body" || key === "consequent") && parent!.node.type !== "ClassBody";

/** The value of a string literal, or of a template literal that has no `${…}`. */
export function stringValue(node: Node): string | undefined {
  if (node.type === "StringLiteral") return node.value;
  if (node.type === "TemplateLiteral" && node.expressions.length === 0)
    return node.quasis[0]!.value.cooked ?? undefined;
  return undefined;
}

/** The name in `.name`, `.#name`, `["name"]` or `name:`. */
export function keyName(key: Node, computed?: boolean | null): string | undefined {
  if (key.type === "PrivateName") return `#${key.id.name}`;
  return key.type === "Identifier" && !computed ? key.name : stringValue(key);
}

export const callArguments = (call: Path<CallNode>): Path[] => childList(call, "arguments");

/** The last name in a reference: "check" for both `check` and `rules.check`. */
export const lastName = (node: Node): string | undefined =>
  isMember(node) ? keyName(node.property, node.computed) : keyName(node);
