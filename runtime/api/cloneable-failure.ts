// Keeps an error intact when it is sent to another thread or process.
//
// Node (20 to 26) sends a worker's uncaught error, and a test's error under `node --test`, by cloning every property
// of the error, including getters and properties that are not enumerable. If `error.failure` holds one value that
// cannot be cloned, such as an object with a method, the receiver gets an empty object instead of the error.
// Below the error itself, cloning skips properties that are not enumerable, so that is where such values are kept.
import type { Failure, FailureWithHints } from "../types.ts";

/** Objects are not examined, because that could run the user's getters, and an object can change before it is sent. */
export const isAlwaysCloneable = (value: unknown): boolean => Object(value) !== value && typeof value !== "symbol";

/**
 * Returns the object to store as `error.failure`. That is `failure` itself if it holds only primitive values.
 * Otherwise it is a copy in which the fields that hold the user's objects are not enumerable.
 */
export function cloneableFailure(failure: FailureWithHints): Failure {
  const riskyFields = [
    ...(failure.values.every(({ value }) => isAlwaysCloneable(value)) ? [] : ["values"]),
    ...(isAlwaysCloneable(failure.detail) ? [] : ["detail"]),
  ];
  if (riskyFields.length === 0) return failure;

  const properties: PropertyDescriptorMap = Object.getOwnPropertyDescriptors(failure);
  for (const field of riskyFields) properties[field]!.enumerable = false;
  // `JSON.stringify(error.failure)` and `console.log(error.failure)` still show every field.
  const withEveryField = (): Failure => ({
    ...copy,
    values: copy.values,
    ...("detail" in copy && { detail: copy.detail }),
  });
  properties.toJSON = properties[Symbol.for("nodejs.util.inspect.custom")] = { value: withEveryField };
  const copy = Object.defineProperties({}, properties) as Failure;
  return copy;
}
