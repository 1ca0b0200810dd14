// Creates the error that an observer receives. That error is meant to be sent to an error tracker, so it is built only
// from the site and from what redact.ts lets through.
import { AssertionError } from "../api/error.ts";
import { placeOf, printable } from "../report/text.ts";
import type { Failure } from "../types.ts";
import { redactFailure, type RedactedParts } from "./redact.ts";

export interface ObservedFailure extends Pick<Failure, "id" | "site" | "fatal">, RedactedParts {
  /** How many times the site has failed since this observer was added. */
  count: number;
}

/** The error that `observe` passes to an observer. */
export interface ObservedError extends AssertionError {
  failure: ObservedFailure;
}

/** The error's stack starts at the caller of `entryPoint`. */
export function createObservedError(failure: Failure, count: number, entryPoint: Function): ObservedError {
  const { id, site, fatal } = failure;
  const { message, values } = redactFailure(failure);
  const headline =
    (message ?? "Assertion failed").slice(0, 4000) +
    // The count also makes each report's text different. Sentry 11 drops an error that equals the one before it.
    (count > 1 ? ` (failed ${count} times)` : "") +
    (id ? ` [assertsite:${id}]` : "");
  const lines = [
    headline,
    ...(site ? [placeOf(site), site.expression] : []),
    ...values.map(({ expression, value }) => `  ${expression} = ${value}`),
  ];
  const observed: ObservedFailure = { id, site: site && { ...site }, message, fatal, count, values };
  // `createError` would bring the code that keeps objects out of a cloned error, and this failure holds no objects.
  const error = new AssertionError(observed, printable(lines.filter(Boolean).join("\n  ")));
  Error.captureStackTrace?.(error, entryPoint);
  return error as ObservedError;
}
