import { raise } from "./error.ts";
import { HUB, type WithHub } from "./hub-key.ts";
import type { Failure } from "./types.ts";

/**
 * An `invariant` or `unreachable` failed in a release build. This is all that such a bundle holds of the
 * runtime, so it formats no values, and tells the listeners only if something else has set them up.
 */
export function violated(id: string, message?: unknown, detail?: unknown): never {
  const text = typeof message == "string" ? message : undefined;
  const failure: Failure = { id, message: text, detail, values: [], fatal: true };
  // oxlint-disable-next-line no-debugger
  if ((globalThis as WithHub)[HUB]?.tell(failure) == "break") debugger;
  raise(
    failure,
    `${(text ?? "Assertion failed").slice(0, 4000).replace(/\p{Cc}/gu, " ")} [assertsite:${id}]`,
    violated,
  );
}
