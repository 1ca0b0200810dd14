import type { CallExpression, Node, OptionalCallExpression } from "@babel/types";

export type CallNode = CallExpression | OptionalCallExpression;

/** A node and the way to it. Two paths to one node are not the same object: compare their nodes. */
export interface Path<Kind extends Node = Node> {
  node: Kind;
  parent?: Path;
  /** The parent's property that holds the node. */
  key: string;
  /** Its place, where that property is a list. */
  index?: number;
}

/** Properties that hold no code that runs. */
const NOT_CODE = new Set([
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

export const isTypeOnly = (node: Node): boolean =>
  TYPE_DECLARATION.test(node.type) || (node as { declare?: boolean }).declare === true;

const isNode = (value: unknown): value is Node => typeof (value as Node | null)?.type === "string";

/** Calls `visit` for each child that is not a type. It goes by shape, so it serves Babel 7's tree and Babel 8's. */
export function eachChild(node: Node, visit: (child: Node, key: string, index?: number) => void): void {
  for (const key in node) {
    const value: unknown = node[key as keyof Node];
    if (typeof value !== "object" || value === null || key === "loc" || NOT_CODE.has(key)) continue;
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
  for (let path; (path = pending.pop());) {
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

export function siblings({ parent, key }: Path): Node[] {
  return (parent!.node as unknown as Record<string, Node[]>)[key]!;
}

export const contains = (ancestor: Node, node: Node): boolean =>
  ancestor.start! <= node.start! && node.end! <= ancestor.end!;

/** How many of `offsets`, which are sorted, are less than `limit`. */
export function countBelow(offsets: number[], limit: number): number {
  let low = 0;
  for (let high = offsets.length; low < high;) {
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

/** Whether a node's text has one of `offsets`. A parameter's decorators stand before its range. */
export function touches(node: Node, offsets: number[]): boolean {
  if (node.start == null) return true;
  const start = (node as { decorators?: Node[] }).decorators?.[0]?.start ?? node.start;
  return hasOffset(offsets, Math.min(start, node.start), node.end!);
}

/**
 * The nodes that pass `test`, in source order, among those whose text has one of `offsets`.
 * Searching the text first spares a walk of the whole tree, most of which has nothing to do with asserts.
 */
export function findNodes(root: Path, offsets: number[], test: (node: Node) => boolean): Path[] {
  const found: Path[] = [];
  (function search(parent: Path): void {
    if (isTypeOnly(parent.node)) return;
    if (test(parent.node)) found.push(parent);
    eachChild(parent.node, (node, key, index) => touches(node, offsets) && search({ node, parent, key, index }));
  })(root);
  return found;
}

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

/** Whether `path` runs as part of its parent function or field. A computed key and a decorator run outside. */
export const runsInside = ({ parent, key }: Path): boolean =>
  isFunction(parent!.node) ? key === "params" || key === "body" : isField(parent!.node) && key === "value";

/** Whether it has an `await` or a `yield` of its own, and so cannot be moved into an arrow. */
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
  for (let path; (path = pending.pop());) {
    if (path.node.type !== "ReturnStatement") {
      for (const part of children(path)) if (!runsInside(part)) pending.push(part);
    } else if (path.node.argument) returned.push(child(path, "argument"));
  }
  return returned;
}

/** Whether it is a statement that can be given a neighbour, unlike the body of an un-braced `if`. */
export const isListedStatement = ({ parent, key, index }: Path): boolean =>
  index !== undefined && (key === "body" || key === "consequent") && parent!.node.type !== "ClassBody";

/** The text of a string, or of a template with nothing in it. */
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

export function callArguments(call: Path<CallNode>): Path[] {
  return call.node.arguments.map((_, index) => child(call, "arguments", index));
}

/** `check` for `check` and for `rules.check`. */
export const lastName = (node: Node): string | undefined =>
  isMember(node) ? keyName(node.property, node.computed) : keyName(node);
