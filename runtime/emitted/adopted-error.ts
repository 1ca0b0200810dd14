// Adds a `failure` and a report to the error that an adopted function threw.
//
// The error keeps its class and its `code`, and the `message` that the user gave it. The report goes into `stack`,
// which is what Node and the test runners print.
import { cloneableFailure } from "../api/cloneable-failure.ts";
import { defineHidden } from "../api/error.ts";
import { createFailure, type Findings } from "../failure.ts";
import { attempt } from "../platform/attempt.ts";
import { environment } from "../platform/node.ts";
import { ownValue } from "../report/reflect.ts";
import { reportParts } from "../report/report.ts";
import type { Failure, FailureWithHints } from "../types.ts";
import {
  comparisonOf,
  isNodeAssertionError,
  mayShowSecret,
  messageWithoutColours,
  userMessageOf,
} from "./node-assert-error.ts";

/**
 * Splits a stack into three pieces, such as `"RangeError"`, `": too big"` and `"\n    at …"`. It searches for the
 * message rather than for the first frame, because the message may itself contain a stack.
 */
export function splitStack(stack: string, message: string): [name: string, message: string, frames: string] {
  const start = stack.indexOf(`: ${message}`);
  const end = start < 0 ? stack.search(/\n|$/) : start + 2 + message.length;
  return start < 0
    ? [stack.slice(0, end), "", stack.slice(end)]
    : [stack.slice(0, start), stack.slice(start, end), stack.slice(end)];
}

/** Each error's stack before we added a report. If the same error is thrown again, the new report replaces the old. */
const originalStacks = /* @__PURE__ */ new WeakMap<Error, string>();

/** Node prints the enumerable fields of an uncaught error, and Mocha and Vitest make their own diff from these two. */
function hideActualAndExpected(error: Error): void {
  for (const key of ["actual", "expected"]) if (key in error) Object.defineProperty(error, key, { enumerable: false });
  defineHidden(error, "showDiff", false);
}

function addReport(error: Error, failure: FailureWithHints, isCreatedByNode: boolean, isComparison: boolean): void {
  defineHidden(error, "failure", cloneableFailure(failure));
  if (typeof ownValue(error, "message") !== "string") return;
  const stack = originalStacks.get(error) ?? error.stack!;
  const [name, message, frames] = splitStack(stack, error.message);
  const hasSecret = "actual" in error && mayShowSecret(error, failure);
  if (hasSecret) hideActualAndExpected(error);

  const hasGeneratedMessage = isCreatedByNode && failure.message === undefined;
  // Node's text is useful for a comparison. For a plain condition it may quote the emitted code, so it is dropped.
  if (hasGeneratedMessage && isComparison && !hasSecret) failure.hints!.headline = messageWithoutColours(error);
  const { headline, body } = reportParts(failure);
  // If the error's message is more than the user's message, the rest is Node's diff.
  const hasDiffWithSecret = isCreatedByNode && hasSecret && error.message !== failure.message;

  if (hasGeneratedMessage || hasDiffWithSecret) {
    error.message = headline + body;
    if (hasGeneratedMessage) Object.assign(error, { generatedMessage: true });
    // Jest 30 removes a generated message from the stack that it prints. An extra space stops it from finding the
    // message.
    const spaceForJest = environment("JEST_WORKER_ID") ? " " : "";
    error.stack = `${name}: ${headline}${spaceForJest}${body}${frames}`;
  } else {
    // Vitest 4 prints only the frames of a stack, but it prints `codeFrame` below the message.
    if (originalStacks.has(error) || !("codeFrame" in error)) defineHidden(error, "codeFrame", body.slice(1));
    originalStacks.set(error, stack);
    error.stack = name + message + body + frames;
  }
}

/** Attaches a failure and its report to `error`, and returns the failure. Returns nothing if no check has failed. */
export function attachFailure(
  error: unknown,
  findings: Findings,
  isNodeAssert: boolean,
  isComparison = false,
): Failure | undefined {
  const { message, hints } = findings;
  // If the message is an `Error`, node:assert throws that object instead of creating an error.
  const isCreatedByNode = isNodeAssert && error !== message;
  // An invalid argument, or a getter that throws during `deepEqual`, is not a failed check.
  if (isCreatedByNode && !isNodeAssertionError(error)) return undefined;
  const messageIfString = typeof message === "string" ? message : undefined;
  const failure = createFailure({
    ...findings,
    message: isCreatedByNode ? userMessageOf(error, message) : messageIfString,
    detail: undefined,
    fatal: true,
    hints: { ...hints, comparison: comparisonOf(error) },
  });
  // A thrown string or a frozen error cannot take a report. The listeners are still notified of the failure.
  attempt(() => addReport(error as Error, failure, isCreatedByNode, isComparison));
  return failure;
}
