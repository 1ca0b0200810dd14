import { hide, isError, raise } from "./api/error.ts";
import { hub } from "./listeners/hub.ts";
import { report } from "./report/report.ts";
import { onceKnown } from "./report/secrets.ts";
import { createPrinter } from "./report/show.ts";
import type { Failure, Hints, Operand, Site, TraceEntry } from "./types.ts";

/** What a failure is made of. */
export interface Findings {
  /** Code that was not transformed has none. */
  site?: Site & { id: string };
  values?: Operand[];
  /** As it was given: it may be a function, an error or any other value. */
  message?: unknown;
  detail?: unknown;
  fatal?: boolean;
  hints?: Hints;
}

function messageFrom({ message, hints }: Findings): Pick<Failure, "message" | "error"> {
  try {
    if (typeof message === "function") message = message();
    if (isError(message)) return { error: message, message: message.message };
  } catch (error) {
    // The failure is still the news, and the listeners must hear of it.
    message = error;
  }
  if (message === undefined || message === null) return {};
  if (typeof message === "string") return { message };
  const printer = createPrinter(hints?.redact);
  return { message: onceKnown(printer.secrets, () => printer.show(message)) };
}

export function createFailure(findings: Findings): Failure {
  const { values = [], detail, fatal = false, hints } = findings;
  const failure: Failure = { values: [], fatal };
  hide(failure, "hints", hints);
  if (findings.site) {
    const { id, ...site } = findings.site;
    failure.id = id;
    failure.site = site;
  }
  Object.assign(failure, messageFrom(findings));
  if (detail !== undefined) failure.detail = detail;
  for (const row of values) {
    const isRepeat = failure.values.some(
      (seen) => seen.expression === row.expression && Object.is(seen.value, row.value),
    );
    if (!isRepeat) failure.values.push(row);
  }
  return failure;
}

export function createTrace(findings: Findings): TraceEntry {
  const { id: _id, values: _values, fatal: _fatal, ...entry } = createFailure(findings);
  return hide({ message: "", ...entry }, "hints", findings.hints) as TraceEntry;
}

/** Tells the listeners and throws if they say so, from the caller of `entry`. Returns whether to pause. */
export function settle(failure: Failure, entry: Function): boolean {
  const verdict = hub.tell(failure);
  if (verdict === "throw") raise(failure, report(failure), entry);
  return verdict === "break";
}
