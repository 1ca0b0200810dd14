// Records the checked arguments of an adopted call, for the report.
import type { CallSite } from "../../analyse/call-sites.ts";
import { isSpread } from "../../syntax/expressions.ts";
import { lastName, unwrap } from "../../syntax/tree.ts";
import type { SiteWriter } from "../site-writer.ts";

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
  const name = check.exportName ?? lastName(unwrap(callee!).node) ?? "";
  return /equal|eq$/i.test(name) && !/not|less|greater/i.test(name);
}
