// The entry point `assertsite/testing`: helpers for tests that expect an assertion to fail.
import { replaceListenersWith } from "../runtime/listeners/list.ts";
import { report } from "../runtime/report/report.ts";
import { show } from "../runtime/report/show.ts";
import type { Failure, Handle, TraceEntry } from "../runtime/types.ts";
import { captureFirstFailure, RELEASE_BUILD_HINT } from "./capture-failure.ts";
import { allowInContext, currentContext } from "./context.ts";
import { compileMatch, type FailureMatch } from "./match.ts";

export type { FailureMatch };

/**
 * Treats the matching failures as expected for the rest of this test. They do not fail the test, and the program
 * continues after them. This needs the guard for your test runner, such as `assertsite/mocha`.
 */
export function allow(match: FailureMatch): void {
  allowInContext(currentContext(), compileMatch(match));
}

/**
 * Runs `action`, stops it at its first failed check, and returns that failure. For an async function, it returns a
 * promise. It throws if no check fails, or if the failure does not match.
 */
export function expectFailure(action: () => never, match?: FailureMatch): Failure;
export function expectFailure(action: () => PromiseLike<unknown>, match?: FailureMatch): Promise<Failure>;
export function expectFailure(action: () => unknown, match?: FailureMatch): Failure;
export function expectFailure(action: () => unknown, match: FailureMatch = {}): Failure | Promise<Failure> {
  const matches = compileMatch(match);
  return captureFirstFailure(action, (failure) => {
    if (!failure) throw new Error(`Expected an assertion to fail, but none did. ${RELEASE_BUILD_HINT}`);
    if (!matches(failure)) {
      throw new Error(`Expected a failure that matches ${show(match)}, but got:\n${report(failure)}`);
    }
    return failure;
  });
}

/** What `record` has collected so far. Dispose of it to stop recording. */
export type Recording = Handle & {
  failures: Failure[];
  traces: TraceEntry[];
  /** Empties both arrays. */
  clear(): void;
};

/** Collects failures and traces instead of passing them to the listeners. The program continues after each failure. */
export function record(): Recording {
  const failures: Failure[] = [];
  const traces: TraceEntry[] = [];
  const handle = replaceListenersWith({
    fail: (failure) => void failures.push(failure),
    write: (entry) => void traces.push(entry),
  });
  function clear(): void {
    failures.length = 0;
    traces.length = 0;
  }
  return { ...handle, failures, traces, clear };
}
