// Creates failures and trace entries for a debug build.
//
// findings.ts does the part that every build needs. This file adds the value printer, which must stay out of release
// and observed bundles.
import { defineHidden, throwFailure } from "./api/error.ts";
import { createFailure as createBasicFailure, type Findings } from "./findings.ts";
import { hub } from "./listeners/hub.ts";
import { report } from "./report/report.ts";
import { renderWithoutSecrets } from "./report/secrets.ts";
import { createPrinter } from "./report/show.ts";
import type { Failure, TraceEntry } from "./types.ts";

export type { Findings };

/** Creates a failure. A message that is not a string, a number or an error is converted by the value printer. */
export function createFailure(findings: Findings): Failure {
  return createBasicFailure(findings, (message) => {
    const { secrets, show } = createPrinter(findings.hints?.redact);
    return renderWithoutSecrets(secrets, () => show(message));
  });
}

export function createTrace(findings: Findings): TraceEntry {
  const { id: _id, values: _values, fatal: _fatal, ...entry } = createFailure(findings);
  return defineHidden({ message: "", ...entry }, "hints", findings.hints) as TraceEntry;
}

/**
 * Notifies the listeners of a failure that is not fatal, and throws if they ask for that. The error's stack starts at
 * the caller of `entryPoint`. Returns true if the caller should pause in the debugger.
 */
export function notifyAndMaybeThrow(failure: Failure, entryPoint: Function): boolean {
  const verdict = hub.tell(failure, false, entryPoint);
  if (verdict === "throw") throwFailure(failure, report(failure), entryPoint);
  return verdict === "break";
}
