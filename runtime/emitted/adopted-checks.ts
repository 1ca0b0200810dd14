// The functions that a debug build calls for an adopted check: a call of another library's assert function, such as
// node:assert, that the build treats as a check. That function still decides whether the check fails, and still creates
// the error. The runtime adds the report to the error, and notifies the listeners.
//
// This is a separate file so that a bundle without adopted checks contains none of it.
import { defineHidden } from "../api/error.ts";
import { createFailure } from "../failure.ts";
import { hub } from "../listeners/hub.ts";
import { reportParts } from "../report/report.ts";
import { attachFailure, splitStack } from "./adopted-error.ts";
import { pauseAndResume, type ResumeAfterPause } from "./built-in-checks.ts";
import { collectWithCallback } from "./every-some.ts";
import { readDebugSite } from "./read-debug-site.ts";
import { parseSite, readSlot } from "./read-site.ts";
import { RUNTIME_GLOBAL } from "./site-code.ts";

/** Throws `error`. If a listener asks for a pause, it returns a function that throws `error` instead. */
function reportAndRethrow(entryPoint: Function, error: unknown, siteString: string, args: unknown[]): ResumeAfterPause {
  const { kind, details } = parseSite(siteString);
  const findings = readDebugSite(siteString, args, collectWithCallback);
  const failure = attachFailure(error, findings, kind === "node", details.compares);
  if (!failure || hub.tell(failure, true, entryPoint) !== "break") throw error;
  return () => {
    throw error;
  };
}

/**
 * Reports that an adopted function threw `error`, and rethrows it. It returns only if a listener asks for a pause.
 *
 *     // assert.deepEqual(order, expected);
 *     try { assert.deepEqual(order, expected); } catch (e) { a = threw(e, SITE, order, expected); debugger; a(); }
 */
export function threw(error: unknown, siteString: string, ...args: unknown[]): ResumeAfterPause {
  return reportAndRethrow(threw, error, siteString, args);
}

/** If the runtime called the adopted function, the error's stack has the runtime's frames above the user's call. */
function removeRuntimeFrames(error: Error, entryPoint: Function): void {
  const atUsersCall = new Error();
  Error.captureStackTrace?.(atUsersCall, entryPoint);
  const startOfFrames = atUsersCall.stack?.indexOf("\n    at ") ?? -1;
  if (startOfFrames < 0 || typeof error?.stack !== "string") return;
  const [name, message] = splitStack(error.stack, error.message);
  error.stack = name + message + atUsersCall.stack!.slice(startOfFrames);
}

/** `console.assert` logs and never throws. It gets the user's arguments, followed by the report. */
function reportConsoleAssert(entryPoint: Function, siteString: string, args: unknown[]): ResumeAfterPause | undefined {
  const { message, ...findings } = readDebugSite(siteString, args);
  const failure = createFailure({
    ...findings,
    message: typeof message === "string" ? message : undefined,
    detail: undefined,
  });
  const messageArguments = args.slice(parseSite(siteString).details.message as number);
  // If this package is linked into a project, the project's build may transform this file. It would adopt a plain call.
  Reflect.apply(console.assert, console, [false, ...messageArguments, reportParts(failure).body]);
  return hub.tell(failure, true, entryPoint) === "break" ? () => {} : undefined;
}

/**
 * Calls the adopted function after the inline test has failed. If the function does not throw, the check has passed.
 */
function callAdoptedFunction(entryPoint: Function, siteString: string, args: unknown[]): ResumeAfterPause | undefined {
  const { kind, details } = parseSite(siteString);
  const { call, receiver, compares } = details;
  if (!call) return reportConsoleAssert(entryPoint, siteString, args);
  const [adoptedFunction, ...callArguments] = call.map((slot) => readSlot(args, slot)) as [Function, ...unknown[]];
  // Without a message, `assert.ok` would read its caller's file to quote the call, and that caller is the runtime.
  if (kind === "node" && !compares) callArguments[1] ??= "";
  try {
    Reflect.apply(adoptedFunction, receiver === undefined ? undefined : readSlot(args, receiver), callArguments);
    return undefined;
  } catch (error) {
    // An error that the user passed as the message keeps its own stack.
    if (!callArguments.includes(error)) removeRuntimeFrames(error as Error, entryPoint);
    return reportAndRethrow(entryPoint, error, siteString, args);
  }
}

/**
 * Is called when the inline test of an adopted check has failed. It calls the adopted function, which has the last
 * word.
 *
 *     // assert.strictEqual(list.length, size);
 *     if (!same(a = list.length, size)) if (b = trippedAdopted(SITE, a, size, assert.strictEqual)) { debugger; b(); }
 */
export function trippedAdopted(siteString: string, ...args: unknown[]): ResumeAfterPause | undefined {
  return callAdoptedFunction(trippedAdopted, siteString, args);
}

/**
 * Does what `trippedAdopted` does, for emitted code that must not contain a branch, as under a coverage tool.
 *
 *     // assert.strictEqual(list.length, size);
 *     checkAdopted(!same(a = list.length, size), SITE, a, size, assert.strictEqual);
 */
export function checkAdopted(hasFailed: unknown, siteString: string, ...args: unknown[]): void {
  if (hasFailed) pauseAndResume(callAdoptedFunction(checkAdopted, siteString, args));
}

/**
 * Calls an adopted function, for emitted code that must not contain a `catch`. The first three parameters are those of
 * `Reflect.apply`, so that emitted code can fall back on that function where there is no runtime (see `share`).
 *
 *     // assert.deepEqual(order, expected);
 *     apply((a = assert).deepEqual, a, [order, expected], SITE, order, expected);
 */
export function apply(
  adoptedFunction: Function,
  receiver: unknown,
  callArguments: unknown[],
  siteString: string,
  ...args: unknown[]
): unknown {
  const isMissing = adoptedFunction === undefined || adoptedFunction === null;
  if (isMissing && parseSite(siteString).details.isOptional) return undefined;
  try {
    return Reflect.apply(adoptedFunction, receiver, callArguments);
  } catch (error) {
    return pauseAndResume(reportAndRethrow(apply, error, siteString, args));
  }
}

/**
 * Makes `apply` and `threw` available as a global. A function that loads its own assert module may be converted to text
 * and sent to a worker, so it must not refer to its file's import of the runtime.
 *
 *     share(); // at the top of the file
 *     // in the function:
 *     try { … } catch (e) { if (!globalThis.__assertsite) throw e; a = globalThis.__assertsite.threw(e, SITE); … }
 */
export function share(): void {
  defineHidden(globalThis, RUNTIME_GLOBAL, { apply, threw });
}
