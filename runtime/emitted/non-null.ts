// The check of an `x!` in a place where emitted code cannot declare a temporary variable.
import { check } from "./tripped.ts";

/**
 * Returns `value`, after checking that it is neither `null` nor `undefined`.
 *
 *     function useRows(rows = cached!) {}
 *     function useRows(rows = nonNull(cached, "site")) {}
 */
export function nonNull<Value>(value: Value, site: string): Value {
  check(value === null || value === undefined, site, value);
  return value;
}
