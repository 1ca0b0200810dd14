// The functions that a debug build calls when a built-in check, such as `assert` or `invariant`, has failed.
import { throwFailure } from "../api/error.ts";
import { createFailure, createTrace } from "../failure.ts";
import { hub } from "../listeners/hub.ts";
import { report } from "../report/report.ts";
import { readDebugSite } from "./read-debug-site.ts";
import { parseSite } from "./read-site.ts";

/**
 * The runtime returns such a function to ask for a pause in the debugger. The `debugger` statement is in the emitted
 * code, so that the pause is in the user's frame. After the pause, calling the function throws if the check must throw.
 */
export type ResumeAfterPause = () => void;

function handleFailure(entryPoint: Function, siteString: string, args: unknown[]): ResumeAfterPause | undefined {
  const failure = createFailure(readDebugSite(siteString, args));
  const verdict = hub.tell(failure, false, entryPoint);
  const mustThrow = verdict === "throw" || failure.fatal;
  function resume(): void {
    if (mustThrow) throwFailure(failure, report(failure), resume);
  }
  if (verdict === "break") return resume;
  if (mustThrow) throwFailure(failure, report(failure), entryPoint);
  return undefined;
}

/**
 * Reports a failed check. Depending on the listeners it throws, returns nothing, or returns a function to ask for a
 * pause.
 *
 *     // assert(qty > this.min);
 *     if (!(qty > (a = this.min))) if (tripped(SITE, qty, a)) debugger;
 */
export function tripped(siteString: string, ...args: unknown[]): ResumeAfterPause | undefined {
  return handleFailure(tripped, siteString, args);
}

/**
 * Passes a trace to the listeners.
 *
 *     // trace(describe(order));
 *     tracedAt(SITE, describe(order));
 */
export function tracedAt(siteString: string, ...args: unknown[]): void {
  hub.write(createTrace(readDebugSite(siteString, args)));
}

// The rest of this file serves emitted code that must not contain a branch, because a coverage tool would count the
// branch or React Compiler would refuse it. Such code has no `debugger` statement either, so the pause happens here.

export function pauseAndResume(resume?: ResumeAfterPause): void {
  // oxlint-disable-next-line no-debugger
  if (resume) debugger;
  resume?.();
}

/**
 * Does what `tripped` does, but is called whether or not the check has failed.
 *
 *     // assert(qty > this.min);
 *     check(!(qty > (a = this.min)), SITE, qty, a);
 */
export function check(hasFailed: unknown, siteString: string, ...args: unknown[]): void {
  if (!hasFailed) return;
  // A deferred message is a function in the last argument, which returns `[message, detail]`.
  if (parseSite(siteString).details.isDeferred) args.push(...(args.pop() as () => unknown[])());
  pauseAndResume(handleFailure(check, siteString, args));
}

/**
 * Lets code in a React component evaluate a message only on failure, by means of an optional call.
 *
 *     // assert(qty > 0, `bad ${sku}`);
 *     when(!(qty > 0))?.(true, SITE, qty, `bad ${sku}`);
 */
export const when = (hasFailed: unknown): typeof check | undefined => (hasFailed ? check : undefined);
