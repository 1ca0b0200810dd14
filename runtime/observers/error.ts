// Creates the error that an observer receives.
//
// That error is meant to be sent to an error tracker. So it contains none of the program's strings or objects, only
// summaries of them such as `string(15)` or `Array(3)`.
import { createError, type AssertionError } from "../api/error.ts";
import { attempt } from "../platform/attempt.ts";
import { classNameOf, ownValue } from "../report/reflect.ts";
import { namesInExpression, NOT_SECRET, secretNames } from "../report/secret-names.ts";
import { placeOf, printable } from "../report/text.ts";
import type { Failure, FailureWithHints } from "../types.ts";

export interface ObservedFailure extends Pick<Failure, "id" | "site" | "message" | "fatal"> {
  /** How many times the site has failed since this observer was added. */
  count: number;
  /** Numbers, booleans, `null` and `undefined` are unchanged. Any other value is a summary, such as `string(15)`. */
  values: { expression: string; value: string | number | boolean | null | undefined }[];
}

/** The error that `observe` passes to an observer. */
export interface ObservedError extends AssertionError {
  failure: ObservedFailure;
}

function summarizeValue(value: unknown, hasSecretName: boolean): ObservedFailure["values"][number]["value"] {
  if (value === null || value === undefined) return value;
  if (typeof value === "object")
    return Array.isArray(value) ? `Array(${ownValue(value, "length")})` : classNameOf(value);
  if (hasSecretName) return "[redacted]";
  if (typeof value === "string") return `string(${value.length})`;
  return typeof value === "number" || typeof value === "boolean" ? value : typeof value;
}

export function createObservedError(failure: FailureWithHints, count: number, entryPoint: Function): ObservedError {
  const { id, site, fatal, hints } = failure;
  const secrecyOfName = secretNames(hints?.redact);
  // A message that the value printer produced would reveal the contents of an object.
  const message = hints?.isMessageShown ? undefined : failure.message;
  const values = failure.values.map(({ expression, value }) => ({
    expression,
    value: attempt(() => summarizeValue(value, secrecyOfName(namesInExpression(expression)) !== NOT_SECRET)),
  }));
  const lines = [
    (message ?? "Assertion failed").slice(0, 4000) + (id ? ` [assertsite:${id}]` : ""),
    ...(site ? [placeOf(site), site.expression] : []),
    ...values.map(({ expression, value }) => `  ${expression} = ${value}`),
  ];
  const observed: ObservedFailure = { id, site: site && { ...site }, message, fatal, count, values };
  return createError(observed, printable(lines.filter(Boolean).join("\n  ")), entryPoint) as ObservedError;
}
