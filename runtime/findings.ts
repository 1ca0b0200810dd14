// Builds the `Failure` that listeners and observers receive from what a failed check has collected.
//
// Observed builds use this file too, so it must not import the value printer. A debug build passes that in as `show`.
import { defineHidden, isError } from "./api/error.ts";
import type { Failure, Hints, Operand, Site } from "./types.ts";

/** What a failed check has collected. */
export interface Findings {
  /** Code that was not transformed has no site. With `messages: "drop"`, the site has only its id. */
  site?: Partial<Site> & { id: string };
  values?: Operand[];
  /** The message as the user passed it. It may be a function, an error or any other value. */
  message?: unknown;
  detail?: unknown;
  fatal?: boolean;
  hints?: Hints;
}

/** `show` prints a message that is not a string, a number or an error. Without `show`, such a message is left out. */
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
    // The listeners must still be notified of the failure, so the error takes the place of the message.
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
