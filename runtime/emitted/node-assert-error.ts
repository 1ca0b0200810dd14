// Reads the errors of node:assert: which comparison failed, which part of the message is the user's, and whether the
// part that Node wrote may show a secret.
import { currentLimits } from "../report/limits.ts";
import { ownValue } from "../report/reflect.ts";
import { learnSecrets } from "../report/report.ts";
import { NOT_SECRET } from "../report/secret-names.ts";
import { createPrinter } from "../report/show.ts";
import type { Comparison, FailureWithHints } from "../types.ts";

const COMPARISONS_BY_OPERATOR: Record<string, Comparison | undefined> = {
  "==": "identity",
  strictEqual: "identity",
  deepEqual: "loose",
  deepStrictEqual: "strict",
  partialDeepStrictEqual: "partial",
};

/** Node 22 and later append a diff to the user's message for these operators. */
const OPERATORS_WITH_DIFF = new Set<unknown>(["strictEqual", "deepStrictEqual", "partialDeepStrictEqual"]);

/** The diff starts with an empty line, or with the line `+ actual - expected`, which may be coloured. */
const START_OF_DIFF = /\n(\n|.{0,12}actual.{0,20}expected.{0,6}\n)/;

/** Node 26 does not set `generatedMessage` when `ok` or `match` falls back on a text such as `'abc' match /x/`. */
const UNMARKED_DEFAULT_MESSAGE = /^\S+ == true$|['"`}\].] (match|doesNotMatch) \//;

/** The second test is for version 1 of the npm package `assert`, whose errors have no `code`. */
export const isNodeAssertionError = (error: unknown): boolean =>
  ownValue(error, "code") === "ERR_ASSERTION" ||
  (ownValue(error, "name") === "AssertionError" && !!ownValue(error, "operator"));

export function comparisonOf(error: unknown): Comparison | undefined {
  const operator = ownValue(error, "operator");
  return typeof operator === "string" ? COMPARISONS_BY_OPERATOR[operator] : undefined;
}

/**
 * Returns the text that Node made of the user's message argument, without Node's diff. Node 26 calls a function, and
 * formats `"n is %d", n`. We read the result from the error, so that the user's function does not run a second time.
 */
export function userMessageOf(error: unknown, argument: unknown): string | undefined {
  const text = ownValue(error, "message");
  const isGenerated = ownValue(error, "generatedMessage") === true;
  if (typeof argument === "string" && (isGenerated || `${text}\n`.startsWith(`${argument}\n`))) return argument;
  if (argument === undefined || argument === null || typeof text !== "string") return undefined;
  // Node ignores a function that throws or that does not return a string, and generates a message instead.
  if (typeof argument === "function" && (isGenerated || UNMARKED_DEFAULT_MESSAGE.test(text))) return undefined;
  return OPERATORS_WITH_DIFF.has(ownValue(error, "operator")) ? text.split(START_OF_DIFF)[0] : text;
}

/**
 * Returns the error's message without the parts that depend on the terminal. Those are the colours, and the diff of two
 * single-line strings, which in a colour terminal interleaves the characters of both.
 */
export function messageWithoutColours(error: Error): string {
  // oxlint-disable-next-line no-control-regex
  const text = error.message.replace(/\x1b\[\d+m/g, "").trim();
  const comparesSingleLines = ["actual", "expected"]
    .map((key) => ownValue(error, key))
    .every((side) => typeof side === "string" && !side.includes("\n"));
  return comparesSingleLines && /^\+? ?actual (- )?expected$/m.test(text) ? text.split("\n")[0]! : text;
}

/**
 * Whether the error's `actual` and `expected`, or the text that Node wrote about them, may show a secret. Node quotes,
 * truncates and splits values in its own way, so a secret cannot be cut out of that text. The caller drops all of it.
 */
export function mayShowSecret(error: Error, failure: FailureWithHints): boolean {
  // Node shows the values themselves, including any secret that a user's printer would leave out.
  const printer = createPrinter(failure.hints?.redact, { limits: currentLimits(true), usesPrinters: false });
  const { secrets, limits, show } = printer;
  // A secret in another value, such as `user.password` when `user.age` is compared, matters only if it also appears in
  // what Node shows.
  if (!learnSecrets(failure, printer)) return true;
  for (const key of ["actual", "expected"]) show(ownValue(error, key));
  const { message = "", site } = failure;
  const textByNode = messageWithoutColours(error).slice(message.length);
  secrets.censor(textByNode, limits.textLength);
  // A name in the call can make its operands secret, but a word in a message such as "wrong password" does not.
  const callWithoutMessage = ['"', "'", "`"].reduce(
    (call, quote) => call.replace(quote + message + quote, ""),
    site?.expression ?? "",
  );
  return secrets.hasHidden || secrets.ofKey(`${callWithoutMessage} ${textByNode}`) !== NOT_SECRET;
}
