// The `match` argument of `allow`, `expectFailure` and `failAssertion`, which selects failures.
import { show } from "../runtime/report/show.ts";
import type { Failure } from "../runtime/types.ts";

/** A string must equal the whole text. A regular expression may match any part of it. */
type TextPattern = string | RegExp;

/** For each field that a match may have, a function that reads the text to compare from a failure. */
const FIELD_READERS = {
  message: ({ message }: Failure) => message,
  detail: ({ detail }: Failure) => (detail === undefined || typeof detail === "string" ? detail : show(detail)),
  function: ({ site }: Failure) => site?.function,
  file: ({ site }: Failure) => site?.file,
  expression: ({ site }: Failure) => site?.expression,
  id: ({ id }: Failure) => id,
};

/** Selects failures. Every field that is given must match. A pattern on its own is short for `{ message: pattern }`. */
export type FailureMatch =
  TextPattern | Partial<Record<"message" | "detail" | "function" | "file" | "expression" | "id", TextPattern>>;

export type FailurePredicate = (failure: Failure) => boolean;

// `instanceof RegExp` would not do, because under Jest a regular expression may come from another realm.
const isTextPattern = (value: unknown): value is TextPattern =>
  typeof value === "string" || Object.prototype.toString.call(value) === "[object RegExp]";

/**
 * Converts a match to a predicate. An invalid match throws at once, since a misspelt field would match every failure.
 */
export function compileMatch(match: FailureMatch): FailurePredicate {
  const fieldNames = Object.keys(FIELD_READERS).join(", ");
  const fields = isTextPattern(match) ? { message: match } : match;
  if (typeof fields !== "object" || fields === null) {
    throw new TypeError(
      `assertsite: cannot match a failure against ${show(match)}. ` +
        `Pass a string, a regular expression, or an object with some of these fields: ${fieldNames}.`,
    );
  }
  const predicates = Object.entries(fields).map(([field, pattern]): FailurePredicate => {
    if (!Object.hasOwn(FIELD_READERS, field)) {
      throw new TypeError(
        `assertsite: the match has an unknown field ${show(field)}. Use one of these: ${fieldNames}.`,
      );
    }
    if (!isTextPattern(pattern)) {
      throw new TypeError(
        `assertsite: the field "${field}" of the match must be a string or a regular expression, ` +
          `but it is ${show(pattern)}.`,
      );
    }
    return (failure) => {
      const text = FIELD_READERS[field as keyof typeof FIELD_READERS](failure);
      return typeof pattern === "string" ? text === pattern : text !== undefined && text.search(pattern) !== -1;
    };
  });
  return (failure) => predicates.every((matches) => matches(failure));
}

/** Returns the source text of a match for this failure, such as `{ message: "empty", function: "take" }`. */
export function suggestMatch({ message, site, id }: Failure): string {
  const messageOrExpression = message === undefined ? { expression: site?.expression || undefined } : { message };
  const fields = { ...messageOrExpression, function: site?.function, id: site ? undefined : id };
  return show(Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)));
}
