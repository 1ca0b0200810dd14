import { show } from "../runtime/report/show.ts";
import type { Failure } from "../runtime/types.ts";

/** A string must be equal, and a regular expression must be found. */
type Pattern = string | RegExp;

const FIELDS = {
  message: ({ message }: Failure) => message,
  detail: ({ detail }: Failure) => (detail === undefined || typeof detail === "string" ? detail : show(detail)),
  function: ({ site }: Failure) => site?.function,
  file: ({ site }: Failure) => site?.file,
  expression: ({ site }: Failure) => site?.expression,
  id: ({ id }: Failure) => id,
};

/** Which failure is meant. All the fields that are given must fit. A bare pattern is for `message`. */
export type FailureMatch =
  Pattern | Partial<Record<"message" | "detail" | "function" | "file" | "expression" | "id", Pattern>>;

// Under Jest a regular expression may come from another realm.
const isPattern = (value: unknown): value is Pattern =>
  typeof value === "string" || Object.prototype.toString.call(value) === "[object RegExp]";

/** Refuses a wrong match at once: a misspelt key would otherwise fit every failure. */
export function compileMatch(match: FailureMatch): (failure: Failure) => boolean {
  const known = Object.keys(FIELDS).join(", ");
  const fields = isPattern(match) ? { message: match } : match;
  if (typeof fields !== "object" || fields === null) {
    throw new TypeError(
      `assertsite: a match is a string, a regular expression or an object with ${known}, not ${show(match)}.`,
    );
  }
  const tests = Object.entries(fields).map(([key, pattern]) => {
    if (!Object.hasOwn(FIELDS, key))
      throw new TypeError(`assertsite: a match has no field ${show(key)}. It has ${known}.`);
    if (!isPattern(pattern)) {
      throw new TypeError(`assertsite: a match's ${key} is a string or a regular expression, not ${show(pattern)}.`);
    }
    return (failure: Failure): boolean => {
      const text = FIELDS[key as keyof typeof FIELDS](failure);
      return typeof pattern === "string" ? text === pattern : text !== undefined && text.search(pattern) !== -1;
    };
  });
  return (failure) => tests.every((test) => test(failure));
}

/** A match for this failure, as a user would write it. */
export function matchFor({ message, site, id }: Failure): string {
  const what = message === undefined ? { expression: site?.expression || undefined } : { message };
  return show(JSON.parse(JSON.stringify({ ...what, function: site?.function, id: site ? undefined : id })));
}
