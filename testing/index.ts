import { standIn } from "../runtime/listeners/list.ts";
import { report } from "../runtime/report/report.ts";
import { show } from "../runtime/report/show.ts";
import type { Failure, Handle, TraceEntry } from "../runtime/types.ts";
import { allowIn, currentContext } from "./context.ts";
import { compileMatch, type FailureMatch } from "./match.ts";
import { NO_FAILURE, trap } from "./trap.ts";

export type { FailureMatch };

/** For the rest of this test, such a failure is expected, and execution goes on past it. Needs a guard. */
export function allow(match: FailureMatch): void {
  allowIn(currentContext(), compileMatch(match));
}

/** Runs `action`, stops it at its first failure and returns that. Throws if none came, or one that does not match. */
export function expectFailure(action: () => never, match?: FailureMatch): Failure;
export function expectFailure(action: () => PromiseLike<unknown>, match?: FailureMatch): Promise<Failure>;
export function expectFailure(action: () => unknown, match?: FailureMatch): Failure;
export function expectFailure(action: () => unknown, match: FailureMatch = {}): Failure | Promise<Failure> {
  const matches = compileMatch(match);
  return trap(action, (failure) => {
    if (!failure) throw new Error(`Expected an assertion to fail, but none did. ${NO_FAILURE}`);
    if (!matches(failure))
      throw new Error(`Expected a failure that matches ${show(match)}, but got:\n${report(failure)}`);
    return failure;
  });
}

export type Recording = Handle & {
  failures: Failure[];
  traces: TraceEntry[];
  /** Empties both lists. */
  clear(): void;
};

/** Takes the place of the listeners and collects what they would be told. Execution goes on past each failure. */
export function record(): Recording {
  const failures: Failure[] = [];
  const traces: TraceEntry[] = [];
  const handle = standIn({ fail: (failure) => void failures.push(failure), write: (entry) => void traces.push(entry) });
  return { ...handle, failures, traces, clear: () => void (failures.length = traces.length = 0) };
}
