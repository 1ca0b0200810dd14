// The error that an observer gets. It is made to leave the machine, so values are in it only as their shapes.
import { createError, type AssertionError } from "../api/error.ts";
import { attempt } from "../platform/attempt.ts";
import { kindOf, own } from "../report/reflect.ts";
import { namesIn, PLAIN, secretNames } from "../report/secret-names.ts";
import { placeOf, printable } from "../report/text.ts";
import type { Failure, WithHints } from "../types.ts";

export interface ObservedFailure extends Pick<Failure, "id" | "site" | "message" | "fatal"> {
  /** How often the site has failed since this observer was added. */
  count: number;
  /** A number, a boolean, `null` or `undefined` as it is, and for all else text such as `string(15)`. */
  values: { expression: string; value: string | number | boolean | null | undefined }[];
}

export interface ObservedError extends AssertionError {
  failure: ObservedFailure;
}

function shapeOf(value: unknown, isSecret: boolean): ObservedFailure["values"][number]["value"] {
  if (value === null || value === undefined) return value;
  if (typeof value === "object") return Array.isArray(value) ? `Array(${own(value, "length")})` : kindOf(value);
  if (isSecret) return "[redacted]";
  if (typeof value === "string") return `string(${value.length})`;
  return typeof value === "number" || typeof value === "boolean" ? value : typeof value;
}

export function errorFor(failure: WithHints, count: number, entry: Function): ObservedError {
  const { id, site, fatal, hints } = failure;
  const judge = secretNames(hints?.redact);
  const message = hints?.isMessageShown ? undefined : failure.message;
  const values = failure.values.map(({ expression, value }) => ({
    expression,
    value: attempt(() => shapeOf(value, judge(namesIn(expression)) !== PLAIN)),
  }));
  const lines = [
    (message ?? "Assertion failed").slice(0, 4000) + (id ? ` [assertsite:${id}]` : ""),
    ...(site ? [placeOf(site), site.expression] : []),
    ...values.map(({ expression, value }) => `  ${expression} = ${value}`),
  ];
  const observed: ObservedFailure = { id, site: site && { ...site }, message, fatal, count, values };
  return createError(observed, printable(lines.filter(Boolean).join("\n  ")), entry) as ObservedError;
}
