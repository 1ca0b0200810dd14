import { defineHidden, isError } from "./api/error.ts";
import type { Failure, Hints, Operand, Site } from "./types.ts";

/** What a failure is made of. */
export interface Findings {
  /** Code that was not transformed has none, and with `messages: "drop"` it has only its id. */
  site?: Partial<Site> & { id: string };
  values?: Operand[];
  /** As it was given: it may be a function, an error or any other value. */
  message?: unknown;
  detail?: unknown;
  fatal?: boolean;
  hints?: Hints;
}

/** `show` gives the text of a message that is no string, number or error. Without it such a message is left out. */
export function createFailure(findings: Findings, show?: (message: unknown) => string): Failure {
  const { values = [], detail, fatal = false, hints = {} } = findings;
  const failure: Failure = { values: [], fatal };
  defineHidden(failure, "hints", hints);
  if (findings.site) {
    const { id, ...site } = findings.site;
    failure.id = id;
    if (site.file) failure.site = site as Site;
  }

  let { message } = findings;
  try {
    if (typeof message === "function") message = message();
    if (isError(message)) {
      failure.error = message;
      message = message.message;
    }
  } catch (error) {
    // The failure is still the news, and the listeners must hear of it.
    message = Object(error);
  }
  if (typeof message === "string" || typeof message === "number") failure.message = String(message);
  else if (show && message !== undefined && message !== null) {
    failure.message = show(message);
    hints.isMessageShown = true;
  }

  if (detail !== undefined) failure.detail = detail;
  for (const row of values) {
    const isRepeat = failure.values.some(
      (seen) => seen.expression === row.expression && Object.is(seen.value, row.value),
    );
    if (!isRepeat) failure.values.push(row);
  }
  return failure;
}
