import type { Failure } from "../runtime/types.ts";
import { allowIn, contexts, currentContext, type Context } from "./context.ts";

/**
 * Runs `action` and stops it at its first failure, which goes to `conclude` even if `action` swallowed it.
 * An error with no failure before it is thrown on. For an asynchronous `action` the result is a promise.
 */
export function trap<Result>(action: () => unknown, conclude: (failure?: Failure) => Result): Result | Promise<Result> {
  if (typeof action !== "function") throw new TypeError("assertsite: pass the code that should fail as a function.");
  const outside = currentContext();
  let first: Failure | undefined;
  const context: Context = {
    standIns: [{ fail: (failure) => ((first ??= failure), "throw") }],
    allow: (matches) => allowIn(outside, matches),
  };

  function returned(): Result {
    context.successor = () => outside;
    return conclude(first);
  }

  function threw(error: unknown): Result {
    context.successor = () => outside;
    if (!first) throw error;
    return conclude(first);
  }

  let settled: Promise<unknown> | undefined;
  try {
    settled = contexts.storage.run(context, () => {
      const result = action() as PromiseLike<unknown> | undefined;
      // Some thenables start their work only when they are awaited, so that happens in the context too.
      return typeof result?.then === "function" ? Promise.resolve(result) : undefined;
    });
  } catch (error) {
    return threw(error);
  }
  return settled ? settled.then(returned, threw) : returned();
}

export const NO_FAILURE =
  "If the code was built for release, its asserts are gone: run tests with NODE_ENV other than production, " +
  'or with the option mode: "debug".';
