// A `try` that can be used as an expression, for steps that are allowed to fail.

/** Returns the result of `action`, or `undefined` if it throws. */
export function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
