// Gives the error of an adopted function its failure and its report.
import { cloneableFailure } from "../api/cloneable-failure.ts";
import { hide } from "../api/error.ts";
import { createFailure, type Findings } from "../failure.ts";
import { attempt } from "../platform/attempt.ts";
import { environment } from "../platform/node.ts";
import { currentLimits } from "../report/limits.ts";
import { own } from "../report/reflect.ts";
import { learnSecrets, partsOf } from "../report/report.ts";
import { PLAIN } from "../report/secret-names.ts";
import { createPrinter } from "../report/show.ts";
import type { Comparison, Failure, WithHints } from "../types.ts";

/** By the `operator` of Node's error. */
const COMPARISONS: Record<string, Comparison | undefined> = {
  "==": "identity",
  strictEqual: "identity",
  deepEqual: "loose",
  deepStrictEqual: "strict",
  partialDeepStrictEqual: "partial",
};

/** A stack in three pieces: the error's name, its message, and the frames. The message may hold frames of its own. */
export function splitStack(stack: string, message: string): [name: string, message: string, frames: string] {
  const start = stack.indexOf(`: ${message}`);
  const end = start < 0 ? stack.search(/\n|$/) : start + 2 + message.length;
  return start < 0
    ? [stack.slice(0, end), "", stack.slice(end)]
    : [stack.slice(0, start), stack.slice(start, end), stack.slice(end)];
}

/** Stacks without their report. An error object that is thrown again gets the new report in place of the old. */
const plainStacks = /* @__PURE__ */ new WeakMap<Error, string>();

/** Node's text for a comparison, less what depends on the terminal: colours, and its diff within a line. */
function nodeText(error: Error): string {
  // oxlint-disable-next-line no-control-regex
  const text = error.message.replace(/\x1b\[\d+m/g, "").trim();
  const areLines = ["actual", "expected"]
    .map((key) => own(error, key))
    .every((side) => typeof side === "string" && !side.includes("\n"));
  return areLines && /^\+? ?actual (- )?expected$/m.test(text) ? text.split("\n")[0]! : text;
}

/** Node quotes, cuts and splits values in its own way, so a secret cannot be picked out of its text. It goes whole. */
function mayHoldSecret(error: Error, failure: WithHints): boolean {
  const printer = createPrinter(failure.hints?.redact, currentLimits(true));
  const { secrets, limits, show } = printer;
  // Node shows only `actual` and `expected`. A secret in another value matters only if it also appears in those two.
  if (!learnSecrets(failure, printer)) return true;
  for (const key of ["actual", "expected"]) show(own(error, key));
  const { message = "", site } = failure;
  const theirs = nodeText(error).slice(message.length);
  secrets.censor(theirs, limits.text);
  // A message such as "wrong password" does not make the operands secret.
  const call = ['"', "'", "`"].reduce(
    (text, quote) => text.replace(quote + message + quote, ""),
    site?.expression ?? "",
  );
  return secrets.hasHidden || secrets.ofKey(`${call} ${theirs}`) !== PLAIN;
}

/** Node 22 and later put a diff after the message that these comparisons were given. */
const OPERATORS_WITH_DIFF = new Set<unknown>(["strictEqual", "deepStrictEqual", "partialDeepStrictEqual"]);

/** The diff starts with an empty line, or with the line `+ actual - expected`, which may be coloured. */
const START_OF_DIFF = /\n(\n|.{0,12}actual.{0,20}expected.{0,6}\n)/;

/** Node 26 does not set `generatedMessage` when `ok` or `match` falls back to a text such as `'abc' match /x/`. */
const UNMARKED_DEFAULT_MESSAGE = /^\S+ == true$|['"`}\].] (match|doesNotMatch) \//;

/**
 * The text that node:assert made of the message it was `given`, without its diff. Node 26 calls a function, and
 * formats `"n is %d", n`. The result is read from the error, so that the user's function does not run a second time.
 */
function messageUsedByNode(error: unknown, given: unknown): string | undefined {
  const text = own(error, "message");
  const isGenerated = own(error, "generatedMessage") === true;
  if (typeof given === "string" && (isGenerated || `${text}\n`.startsWith(`${given}\n`))) return given;
  if (given === undefined || given === null || typeof text !== "string") return undefined;
  // Node ignores a function that throws, or that returns no string.
  if (typeof given === "function" && (isGenerated || UNMARKED_DEFAULT_MESSAGE.test(text))) return undefined;
  return OPERATORS_WITH_DIFF.has(own(error, "operator")) ? text.split(START_OF_DIFF)[0] : text;
}

/** Node prints an uncaught error with its enumerable fields, and test runners make a diff of their own from these. */
function hideOperands(error: Error): void {
  for (const key of ["actual", "expected"]) if (key in error) Object.defineProperty(error, key, { enumerable: false });
  hide(error, "showDiff", false);
}

/** The report goes into `stack`, which is what Node and test runners print, so that a `message` that was given can stay. */
function annotate(error: Error, failure: WithHints, isNodes: boolean, compares: boolean): void {
  hide(error, "failure", cloneableFailure(failure));
  if (typeof own(error, "message") !== "string") return;
  const stack = plainStacks.get(error) ?? error.stack!;
  const [name, message, frames] = splitStack(stack, error.message);
  const hasSecret = "actual" in error && mayHoldSecret(error, failure);
  if (hasSecret) hideOperands(error);

  const isBare = isNodes && failure.message === undefined;
  // For a condition, Node's text may quote generated code.
  if (isBare && compares && !hasSecret) failure.hints!.headline = nodeText(error);
  const { headline, evidence } = partsOf(failure);
  // Node may have put its diff after the message that it was given.
  const hasSecretDiff = isNodes && hasSecret && error.message !== failure.message;

  if (isBare || hasSecretDiff) {
    error.message = headline + evidence;
    if (isBare) Object.assign(error, { generatedMessage: true });
    // Jest cuts a generated message out of the stack that it prints, if it finds it there to the letter.
    const gap = environment("JEST_WORKER_ID") ? " " : "";
    error.stack = `${name}: ${headline}${gap}${evidence}${frames}`;
  } else {
    // Vitest prints of a stack only its frames. What it finds here goes under the message.
    if (plainStacks.has(error) || !("codeFrame" in error)) hide(error, "codeFrame", evidence.slice(1));
    plainStacks.set(error, stack);
    error.stack = name + message + evidence + frames;
  }
}

/** The errors of npm's `assert` 1 have no code. */
const isNodeError = (error: unknown): boolean =>
  own(error, "code") === "ERR_ASSERTION" || (own(error, "name") === "AssertionError" && !!own(error, "operator"));

/** The failure that an adopted function's error stands for, if it stands for one. */
export function annotated(error: unknown, findings: Findings, isNode: boolean, compares = false): Failure | undefined {
  const { message, hints } = findings;
  // A wrong argument, or a getter that throws inside deepEqual, is not a failed check.
  if (isNode && !isNodeError(error) && error !== message) return undefined;
  const operator = own(error, "operator");
  // Node throws a message that is an error as it is.
  const isNodes = isNode && error !== message;
  const givenText = typeof message === "string" ? message : undefined;
  const failure = createFailure({
    ...findings,
    message: isNodes ? messageUsedByNode(error, message) : givenText,
    detail: undefined,
    fatal: true,
    hints: { ...hints, comparison: typeof operator === "string" ? COMPARISONS[operator] : undefined },
  });
  // A thrown string or a frozen error takes no report. The listeners still hear of it.
  attempt(() => annotate(error as Error, failure, isNodes, compares));
  return failure;
}
