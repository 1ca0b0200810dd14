// Records the checked arguments of an adopted call, for the report.
import type { CallSite } from "../../analyse/call-sites.ts";
import { isSpread, isText } from "../../syntax/expressions.ts";
import { child, lastName, unwrap, type Path } from "../../syntax/tree.ts";
import type { SiteWriter } from "../site-writer.ts";
import { captureCallbackResult, finalReturnOf } from "./array-searches.ts";
import { namesEqualityTest } from "./equality-calls.ts";

export function captureAdoptedArguments({ call, capture }: SiteWriter): void {
  const [first, second] = call.checked;
  if (!first || !capture) return;
  if (call.shape === "condition" && !isSpread(first)) {
    // A helper whose test is not known may also throw for a truthy value.
    return capture.condition(first, { failsIfTruthy: false, isCertain: call.hasKnownCondition });
  }
  capture.value(first);
  if (!second) return;
  capture.value(second);
  if (testsEquality(call) && !isSpread(first) && !isSpread(second)) capture.pair(first, second);
}

/** Whether the function's name says that its two values should be equal, so that a report can show where they differ. */
function testsEquality({ check, callee }: CallSite): boolean {
  return namesEqualityTest(check.exportName ?? lastName(unwrap(callee!).node) ?? "");
}

/**
 * Makes a condition that is written as a callback record its own operands. The runtime takes them if the helper throws.
 *
 *   debugAssert(() => used <= cap)
 *   debugAssert(() => used <= cap || noted(false, false, "…", used, cap))
 */
export function captureConditionCallback(site: SiteWriter): void {
  const { call, capture, instrumentation } = site;
  const [condition] = call.checked;
  // Like a search, the callback may call the runtime although the check passes.
  if (call.check.family !== "helper" || !condition || !capture || !instrumentation.watchesSearches) return;
  const result = call.shape === "condition" ? finalReturnOf(unwrap(condition)) : undefined;
  if (result) captureCallbackResult(site, withoutMessage(result), false);
}

/** The callback of Fluid Framework's `debugAssert` is written `() => condition || "message"`. */
function withoutMessage(result: Path): Path {
  const path = unwrap(result);
  const { node } = path;
  const hasMessage = node.type === "LogicalExpression" && node.operator === "||" && isText(child(path, "right"));
  return hasMessage ? child(path, "left") : result;
}
