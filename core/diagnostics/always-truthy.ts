// Recognises the expressions that are truthy whatever the program's state is, such as `"text"` or `rows.length >= 0`.
import type { Node } from "@babel/types";
import type { Analysis } from "../analyse/analyse.ts";
import { isWrittenTo } from "../analyse/module-uses.ts";
import { isText } from "../syntax/expressions.ts";
import {
  child,
  children,
  isCall,
  isFunction,
  isMember,
  keyName,
  lastName,
  stringValue,
  unwrap,
  withWrappers,
  type Path,
} from "../syntax/tree.ts";
import type { AlwaysTruthyReason } from "./catalogue/source.ts";

/** Why the expression is always truthy, if it is. */
export function findAlwaysTruthyReason(path: Path, analysis: Analysis): AlwaysTruthyReason | undefined {
  const { node } = path;
  if (isNonEmptyString(path)) return "string";
  if (node.type === "ArrayExpression") return "array";
  if (node.type === "ObjectExpression") return "object";
  if (isTypeof(node) || neverMatchingTypeof(path) === "always-true") return "typeof";
  if (isNonNegativeLengthTest(path, analysis)) return "length";
  if (isCall(node)) return reasonForCall(path, analysis);
  return analysis.resolver.certainFunctionOf(path) && "function";
}

export function isNonEmptyString(wrapped: Path): boolean {
  const path = unwrap(wrapped);
  const { node } = path;
  if (node.type === "TemplateLiteral") return node.quasis.some(({ value }) => value.raw !== "");
  if (node.type === "StringLiteral") return node.value !== "";
  return isText(path) && children(path).some(isNonEmptyString);
}

const isTypeof = (node: Node): boolean => node.type === "UnaryExpression" && node.operator === "typeof";

const TYPEOF_RESULTS = new Set(["undefined", "boolean", "number", "bigint", "string", "symbol", "object", "function"]);

/** The result of comparing `typeof x` with something that it never gives, such as `undefined` or `"array"`. */
export function neverMatchingTypeof(path: Path): "always-true" | "always-false" | undefined {
  const { node } = path;
  if (node.type !== "BinaryExpression" || !/^[!=]==?$/.test(node.operator)) return undefined;
  const sides = children(path).map((side) => unwrap(side).node);
  const other = sides.some(isTypeof) ? sides.find((side) => !isTypeof(side)) : undefined;
  if (!other) return undefined;
  const text = stringValue(other);
  const isImpossible =
    text === undefined ? other.type === "NullLiteral" || keyName(other) === "undefined" : !TYPEOF_RESULTS.has(text);
  if (!isImpossible) return undefined;
  return node.operator.startsWith("!") ? "always-true" : "always-false";
}

/** Whether the file declares or assigns a member of this name. It may then not be the language's own. */
function definesMember(name: string, { scopes }: Analysis): boolean {
  return scopes.occurrences.of(name).some(({ key, parent }) => {
    if (key === "key") return parent!.parent!.node.type !== "ObjectPattern";
    return key === "property" && isWrittenTo(withWrappers(parent!));
  });
}

/** `rows.length >= 0`, `rows.length > -1`, and the same with the sides swapped. */
function isNonNegativeLengthTest(path: Path, analysis: Analysis): boolean {
  const { node } = path;
  if (node.type !== "BinaryExpression" || !/^[<>]=?$/.test(node.operator)) return false;
  const sides = [unwrap(child(path, "left")), unwrap(child(path, "right"))];
  const [larger, smaller] = (node.operator.startsWith(">") ? sides : sides.toReversed()) as [Path, Path];
  // `rows?.length >= 0` is a way to test that `rows` exists.
  if (larger.node.type !== "MemberExpression" || lastName(larger.node) !== "length") return false;
  const bound = analysis.file.textOf(smaller);
  const isAlwaysMet = bound === "-1" || (bound === "0" && node.operator.endsWith("="));
  // A class of the user's may have a `length` that a bug can make negative.
  return isAlwaysMet && larger.node.object.type !== "ThisExpression" && !definesMember("length", analysis);
}

const METHODS_RETURNING_LISTS = new Set(["filter", "map", "flat", "flatMap", "split", "querySelectorAll"]);
const FUNCTIONS_RETURNING_LISTS = new Set(["Object.keys", "Object.values", "Object.entries", "Array.from"]);

const isAsyncFunction = (node: Node | undefined): boolean =>
  node !== undefined && isFunction(node) && Boolean(node.async) && !node.generator;

function reasonForCall(call: Path, analysis: Analysis): AlwaysTruthyReason | undefined {
  const { resolver, file } = analysis;
  const [callee, callback] = children(call).map(unwrap) as [Path, Path?];
  const method = isMember(callee.node) ? (lastName(callee.node) ?? "") : "";
  // In an optional chain, the result is `undefined` if the object is missing.
  if (call.node.type === "CallExpression") {
    if (METHODS_RETURNING_LISTS.has(method) && !definesMember(method, analysis)) return "list";
    const isCandidate = /^(keys|values|entries|from)$/.test(method);
    if (isCandidate && FUNCTIONS_RETURNING_LISTS.has(resolver.externalNameOf(callee) ?? "")) return "list";
  }

  // Looking up a callee takes time, and most files have no async function.
  if (!file.hasWord("async")) return undefined;
  if (isAsyncFunction(resolver.certainFunctionOf(callee))) return "promise";
  const hasAsyncCallback =
    /^(every|some)$/.test(method) && callback && isAsyncFunction(resolver.certainFunctionOf(callback));
  return hasAsyncCallback ? "async-callback" : undefined;
}
