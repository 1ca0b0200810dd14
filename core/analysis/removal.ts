import { isResultWanted } from "./result.ts";
import type { Call } from "./sites.ts";

/** Whether a release build takes the call away, arguments and all. */
export function isRemoved(call: Call): boolean {
  const { check } = call;
  if (check.kind === "adopted") return !check.keep && (check.isNode || !isResultWanted(call));
  return check.kind === "assert" || check.kind === "fail" || check.kind === "trace";
}
