// An observed check makes calls that the release build does not make. If such a call returned a promise that rejects,
// Node would end the process. So the result of each call passes through the runtime, which handles the rejection:
//
//   isKnown(id) && ids.every(isKnown)
//   s.track(isKnown(id)) && s.track(ids.every(s.trackCalls(isKnown)))
import type { Expression } from "../../plan.ts";
import { continuesChain } from "../../syntax/position.ts";
import { descendantsOf, isCall, isFunction, isMember, lastName, unwrap, type Path } from "../../syntax/tree.ts";
import type { EmitContext } from "../context.ts";
import type { SiteObject } from "./site-object.ts";

/** The methods of arrays that call their first argument for each element, and never wait for its result. */
const ITERATING_METHODS = /^(every|some|filter|find(Last)?(Index)?|(flatM|m)ap)$/;

/** The method of the site object that the value at `path` has to pass through, if any. */
function trackerFor(path: Path, { rewritten }: EmitContext): "track" | "trackCalls" | undefined {
  const { node, key, index, parent } = path;
  if (isCall(node)) {
    // Another check makes no promise, but `api.isKnown!(id)` is a real call. An optional chain cannot be cut in two.
    const isCheck = rewritten.has(node) && node.callee.type !== "TSNonNullExpression";
    return isCheck || continuesChain(path) ? undefined : "track";
  }
  if (key !== "arguments" || index !== 0 || !isCall(parent!.node)) return undefined;
  const { callee } = parent!.node;
  if (!isMember(callee) || !ITERATING_METHODS.test(lastName(callee) ?? "")) return undefined;
  // The calls inside a plain callback that is written in place are tracked themselves.
  const callback = unwrap(path).node;
  const mayReturnPromise = isFunction(callback) ? callback.async : callback.type === "Identifier" || isMember(callback);
  return mayReturnPromise ? "trackCalls" : undefined;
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
