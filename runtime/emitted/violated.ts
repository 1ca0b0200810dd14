import { AssertionError, hide } from "../api/error.ts";
import { HUB, type WithHub } from "../listeners/hub-key.ts";
import type { Failure } from "../types.ts";

/**
 * An `invariant` or `unreachable` failed in a release build. This is all that such a bundle holds of the
 * runtime, so it formats no values, and tells the listeners only if something else has set them up.
 * An observed file adds its site and values as `more`.
 */
export function violated(id: string, message?: unknown, detail?: unknown, more?: Partial<Failure>): never {
  const failure: Failure = { id, values: [], fatal: true, ...more };
  try {
    if (typeof message === "function") message = message();
    if (typeof (message as Error | undefined)?.stack === "string") message = (failure.error = message as Error).message;
  } catch {
    // The failure is still the news, and its id tells the rest.
  }
  if (typeof message === "string" || typeof message === "number") failure.message = `${message}`;
  // oxlint-disable-next-line no-debugger
  if ((globalThis as WithHub)[HUB]?.tell({ detail, ...failure }, false, violated) === "break") debugger;
  const text = (failure.message ?? "Assertion failed").slice(0, 4000).replace(/\p{Cc}/gu, " ");
  // A hidden `detail` cannot stop the error from being cloned. `cloneableFailure` would not fit in a release bundle.
  const error = new AssertionError(hide(failure, "detail", detail) as Failure, `${text} [assertsite:${id}]`);
  Error.captureStackTrace?.(error, violated);
  throw failure.error ?? error;
}
