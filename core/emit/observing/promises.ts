// An observed check makes calls that the release build does not make. If such a call returned a promise that rejects,
// Node would end the process. So the result of each call passes through the runtime, which handles the rejection:
//
//   isKnown(id) && ids.every(isKnown)
//   s.track(isKnown(id)) && s.track(ids.every(s.trackCalls(isKnown)))
import type { Expression } from "../../plan.ts";
import { dottedName, isSpread } from "../../syntax/expressions.ts";
import { continuesChain } from "../../syntax/position.ts";
import { child, descendantsOf, isCall, isFunction, isMember, lastName, unwrap, type Path } from "../../syntax/tree.ts";
import type { EmitContext } from "../context.ts";
import type { SiteObject } from "./site-object.ts";

/** The methods of arrays that call their first argument, and never wait for its result. */
const ITERATING_METHODS = /^(every|some|filter|find(Last)?(Index)?|(flatM|m)ap|forEach|reduce(Right)?|sort|toSorted)$/;

/** The built-in functions that do the same with their second argument. */
const ITERATING_FUNCTIONS = /^(Array\.from|(Object|Map)\.groupBy)$/;

/** Whether the value at `path` is the result of a call. */
function isResultToTrack(path: Path, { rewritten }: EmitContext): boolean {
  const { node } = path;
  if (!isCall(node)) return false;
  // Another check makes no promise, but `api.isKnown!(id)` is a real call. An optional chain cannot be cut in two.
  const isCheck = rewritten.has(node) && node.callee.type !== "TSNonNullExpression";
  return !isCheck && !continuesChain(path);
}

/** Whether the value at `path` is a callback whose caller would drop the promise that it returns. */
function isCallbackToTrack(path: Path): boolean {
  const { key, index, parent } = path;
  if (key !== "arguments" || !isCall(parent!.node) || isSpread(path)) return false;
  const callback = unwrap(path).node;
  // The calls inside a plain callback that is written in place are tracked themselves.
  if (isFunction(callback)) return !!callback.async && !callback.generator;
  // Tracking replaces the function with another. In `container.find(Service)` it is a key, and so must stay the same.
  if (/^[A-Z]/.test(lastName(callback) ?? "")) return false;
  const callee = unwrap(child(parent!, "callee"));
  if (index === 1) return ITERATING_FUNCTIONS.test(dottedName(callee) ?? "");
  return index === 0 && isMember(callee.node) && ITERATING_METHODS.test(lastName(callee.node) ?? "");
}

/** The method of the site object that the value at `path` has to pass through, if any. */
function trackerFor(path: Path, context: EmitContext): "track" | "trackCalls" | undefined {
  if (isResultToTrack(path, context)) return "track";
  return isCallbackToTrack(path) ? "trackCalls" : undefined;
}

/** Tracks the calls in the user's own code. */
export function trackCallsIn(argument: Path, siteObject: SiteObject, context: EmitContext): void {
  for (const path of descendantsOf(argument)) {
    const tracker = trackerFor(path, context);
    if (tracker) context.draft.wrap(path, (value) => siteObject.call(tracker, value));
  }
}

/** The same for `copy`, which is a copy of the code at `path`. */
export function trackCopy(path: Path, copy: Expression, siteObject: SiteObject, context: EmitContext): Expression {
  const tracker = trackerFor(path, context);
  return tracker ? siteObject.call(tracker, copy) : copy;
}
