// Failures of a debug build, which have the whole report behind them.
import { hide, raise } from "./api/error.ts";
import { createFailure as create, type Findings } from "./findings.ts";
import { hub } from "./listeners/hub.ts";
import { report } from "./report/report.ts";
import { onceKnown } from "./report/secrets.ts";
import { createPrinter } from "./report/show.ts";
import type { Failure, TraceEntry } from "./types.ts";

export type { Findings };

export function createFailure(findings: Findings): Failure {
  return create(findings, (message) => {
    const { secrets, show } = createPrinter(findings.hints?.redact);
    return onceKnown(secrets, () => show(message));
  });
}

export function createTrace(findings: Findings): TraceEntry {
  const { id: _id, values: _values, fatal: _fatal, ...entry } = createFailure(findings);
  return hide({ message: "", ...entry }, "hints", findings.hints) as TraceEntry;
}

/** Tells the listeners and throws if they say so, from the caller of `entry`. Returns whether to pause. */
export function settle(failure: Failure, entry: Function): boolean {
  const verdict = hub.tell(failure, false, entry);
  if (verdict === "throw") raise(failure, report(failure), entry);
  return verdict === "break";
}
