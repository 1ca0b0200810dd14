// The function that a release build calls when an `invariant` or an `unreachable` fails.
//
// This file and the error class are all of the runtime that a release bundle contains, and together they must stay
// within 500 gzipped bytes. That is why this file repeats a little of findings.ts and `isError` instead of importing
// them.
import { AssertionError, defineHidden } from "../api/error.ts";
import { HUB_KEY, type GlobalWithHub } from "../listeners/hub-key.ts";
import type { Failure } from "../types.ts";

/**
 * Throws for a failed check. It prints no values, and notifies the listeners only if other code has created the hub.
 * An observed file also passes `siteAndValues` (see `where`).
 *
 *     // invariant(qty > 0, "empty");
 *     if (!(qty > 0)) violated("k3f9x2ab", "empty");
 */
export function violated(id: string, message?: unknown, detail?: unknown, siteAndValues?: Partial<Failure>): never {
  const failure: Failure = { id, values: [], fatal: true, ...siteAndValues };
  try {
    if (typeof message === "function") message = message();
    if (typeof (message as Error | undefined)?.stack === "string") message = (failure.error = message as Error).message;
  } catch {
    // An exception from the message function must not replace the failure. The id still identifies the check.
  }
  if (typeof message === "string" || typeof message === "number") failure.message = `${message}`;
  // oxlint-disable-next-line no-debugger
  if ((globalThis as GlobalWithHub)[HUB_KEY]?.tell({ detail, ...failure }, false, violated) === "break") debugger;
  // Control characters are replaced, so that a message cannot forge lines in a log or send commands to a terminal.
  const text = (failure.message ?? "Assertion failed").slice(0, 4000).replace(/\p{Cc}/gu, " ");
  // A non-enumerable `detail` cannot stop the error from being cloned. `cloneableFailure` would not fit in the budget.
  const error = new AssertionError(defineHidden(failure, "detail", detail) as Failure, `${text} [assertsite:${id}]`);
  Error.captureStackTrace?.(error, violated);
  throw failure.error ?? error;
}
