// Where emitted code goes once one of our own checks has failed.
import { raise } from "../api/error.ts";
import { createFailure, createTrace } from "../failure.ts";
import { hub } from "../listeners/hub.ts";
import { report } from "../report/report.ts";
import { parseSite, readSite } from "./sites.ts";

/** Returned when the debugger should pause. The caller pauses and then calls it, and it throws if the check must. */
export type Resume = () => void;

function settle(entry: Function, code: string, args: unknown[]): Resume | undefined {
  const failure = createFailure(readSite(code, args));
  const verdict = hub.tell(failure, false, entry);
  const mustThrow = verdict === "throw" || failure.fatal;
  function resume(): void {
    if (mustThrow) raise(failure, report(failure), resume);
  }
  if (verdict === "break") return resume;
  if (mustThrow) raise(failure, report(failure), entry);
  return undefined;
}

/** A check's condition has failed. It throws, or goes on, or asks the caller to pause. */
export function tripped(code: string, ...args: unknown[]): Resume | undefined {
  return settle(tripped, code, args);
}

/** `trace` was called. */
export function tracedAt(code: string, ...args: unknown[]): void {
  hub.write(createTrace(readSite(code, args)));
}

// The rest is for code that may hold no branch of ours, and so no `debugger` statement either.

export function pause(resume?: Resume): void {
  // oxlint-disable-next-line no-debugger
  if (resume) debugger;
  resume?.();
}

export function check(hasFailed: unknown, code: string, ...args: unknown[]): void {
  if (!hasFailed) return;
  if (parseSite(code).details.isDeferred) args.push(...(args.pop() as () => unknown[])());
  pause(settle(check, code, args));
}

/** For `when(hasFailed)?.(true, …)`, which evaluates a message only on failure. */
export const when = (hasFailed: unknown): typeof check | undefined => (hasFailed ? check : undefined);
