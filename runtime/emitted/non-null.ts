// The check of an `x!` in a place where emitted code cannot declare a temporary variable.
import { check } from "./built-in-checks.ts";

/**
 * Returns `value`, after checking that it is neither `null` nor `undefined`.
 *
 *     function useRows(rows = cached!) {}
 *     function useRows(rows = nonNull(cached, SITE)) {}
 */
export function nonNull<Value>(value: Value, siteString: string): Value {
  check(value === null || value === undefined, siteString, value);
  return value;
}
