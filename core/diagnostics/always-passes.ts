// Warns about a condition that is always truthy by mistake, so that its check cannot fail:
//
//     assert("too small", size > 1);      assert(isReady);  // a function      assert(loadAsync());  // a promise
import type { Node } from "@babel/types";
import type { Analysis } from "../analyse/analyse.ts";
import type { CallSite } from "../analyse/call-sites.ts";
import type { Resolver } from "../analyse/resolver.ts";
import { isText } from "../syntax/expressions.ts";
import { children, isCall, isFunction, isMember, lastName, unwrap, type Path } from "../syntax/tree.ts";
import { alwaysPasses } from "./catalogue/source.ts";
import { excerpt, type Warning } from "./problems.ts";

/** An expression that is always truthy. `kind` names its message in the catalogue. */
interface TruthyExpression {
  path: Path;
  kind: "string" | "array" | "object" | "function" | "promise" | "asyncCallback";
}

interface ConditionContext {
  resolver: Resolver;
  /** False if the file lacks the word `async`, which saves looking up each callee. */
  mayHaveAsyncFunctions: boolean;
}

const isAsyncFunction = (node: Node | undefined): boolean =>
  node !== undefined && isFunction(node) && Boolean(node.async) && !node.generator;

function isNonEmptyString(wrapped: Path): boolean {
  const path = unwrap(wrapped);
  const { node } = path;
  if (node.type === "TemplateLiteral") return node.quasis.some(({ value }) => value.raw !== "");
  if (node.type === "StringLiteral") return node.value !== "";
  return isText(path) && children(path).some(isNonEmptyString);
}

/** A call of an async function, or `items.every(async …)`. */
function findTruthyCall(call: Path, resolver: Resolver): TruthyExpression | undefined {
  const [callee, callback] = children(call).map(unwrap) as [Path, Path?];
  if (isAsyncFunction(resolver.certainFunctionOf(callee))) return { path: call, kind: "promise" };
  const isArraySearch = isMember(callee.node) && /^(every|some)$/.test(lastName(callee.node) ?? "");
  const hasAsyncCallback = isArraySearch && callback && isAsyncFunction(resolver.certainFunctionOf(callback));
  return hasAsyncCallback ? { path: call, kind: "asyncCallback" } : undefined;
}

function findTruthyExpression(wrapped: Path, context: ConditionContext): TruthyExpression | undefined {
  const path = unwrap(wrapped);
  const { node } = path;
  if (node.type === "LogicalExpression") {
    // `x && "note"` and `check && check(x)` are intended. A promise is a mistake on either side of any operator.
    return children(path)
      .flatMap((side) => findTruthyExpression(side, context) ?? [])
      .find(({ kind }) => node.operator === "||" || kind === "promise" || kind === "asyncCallback");
  }
  if (isNonEmptyString(path)) return { path, kind: "string" };
  if (node.type === "ArrayExpression") return { path, kind: "array" };
  if (node.type === "ObjectExpression") return { path, kind: "object" };
  if (isCall(node)) return context.mayHaveAsyncFunctions ? findTruthyCall(path, context.resolver) : undefined;
  return context.resolver.certainFunctionOf(path) && { path, kind: "function" };
}

/**
 * An adopted helper may expect any kind of value, or its message first. So it is assumed to take a condition only if it
 * is named `assert` or `invariant`, and is called like one.
 */
function takesCondition({ check, callee, args, checked, shape, hasKnownCondition }: CallSite): boolean {
  if (!callee || check.test === "always-fails" || !checked[0]) return false;
  if (hasKnownCondition) return true;
  const name = shape === "condition" ? lastName(unwrap(callee).node) : undefined;
  return (name === "assert" || name === "invariant") && (args.length === 1 || isNonEmptyString(args[1]!));
}

export function alwaysPassesWarnings({ calls, file, resolver }: Analysis): Warning[] {
  const context: ConditionContext = { resolver, mayHaveAsyncFunctions: file.code.includes("async") };
  return calls.filter(takesCondition).flatMap(({ path, checked }) => {
    const truthy = findTruthyExpression(checked[0]!, context);
    if (!truthy) return [];
    return { ...file.rangeOf(path.node), ...alwaysPasses[truthy.kind](excerpt(file.textOf(truthy.path))) };
  });
}
