// Runs a function and captures its first failed check. `expectFailure` and Chai's `failAssertion` are built on this.
import type { Failure, Listener } from "../runtime/types.ts";
import { allowInContext, contexts, currentContext, type FailureContext } from "./context.ts";

/** Added to the error when an expected failure did not happen. */
export const RELEASE_BUILD_HINT =
  "If the code under test is a release build, its assertions were removed. " +
  'Run the tests with a NODE_ENV other than production, or set the option mode: "debug".';

/**
 * Runs `action`, and makes each failed check in it throw. Then it calls `onDone` with the first failure, even if
 * `action` caught the error, or with `undefined` if no check failed. If `action` throws although no check failed, that
 * error is rethrown. If `action` is asynchronous, the result is a promise.
 */
export function captureFirstFailure<Result>(
  action: () => unknown,
  onDone: (failure?: Failure) => Result,
): Result | Promise<Result> {
  if (typeof action !== "function") {
    throw new TypeError(
      "assertsite: the code that should fail must be passed as a function. " +
        "For example, write () => take(-1), not take(-1).",
    );
  }
  const outerContext = currentContext();
  let firstFailure: Failure | undefined;
  const recordAndThrow: Listener = {
    fail(failure) {
      firstFailure ??= failure;
      return "throw";
    },
  };
  const context: FailureContext = {
    standIns: [recordAndThrow],
    allow: (matches) => allowInContext(outerContext, matches),
  };

  /** From now on, any asynchronous work that `action` left running belongs to the enclosing test. */
  function endContext(): void {
    context.successor = () => outerContext;
  }

  function onReturn(): Result {
    endContext();
    return onDone(firstFailure);
  }

  function onThrow(error: unknown): Result {
    endContext();
    if (!firstFailure) throw error;
    return onDone(firstFailure);
  }

  let promise: Promise<unknown> | undefined;
  try {
    promise = contexts.storage.run(context, () => {
      const result = action() as PromiseLike<unknown> | undefined;
      // Some thenables, such as query builders, start their work only when awaited. That must happen in the context
      // too.
      return typeof result?.then === "function" ? Promise.resolve(result) : undefined;
    });
  } catch (error) {
    return onThrow(error);
  }
  return promise ? promise.then(onReturn, onThrow) : onReturn();
}
