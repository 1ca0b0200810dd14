// What `assertsite audit` may use of the core.
import { withAnalysis, type Input } from "../input.ts";
import { fixCalls, type Fixes, type Need } from "./fix.ts";
import { auditCalls, type AuditedSite } from "./sites.ts";
import type { Settings } from "../settings/settings.ts";
import { findWithWarnings, type Found } from "../warnings.ts";

export type { Fixes, Need, TextEdit } from "./fix.ts";
export type { AuditedSite, Keeper } from "./sites.ts";

const withoutNonNulls = (settings: Settings): Settings => ({
  ...settings,
  modules: settings.modules.withNonNulls(false),
});

/** A file's sites, in source order. */
export function auditFile(input: Input, settings: Settings): Found<AuditedSite> {
  return findWithWarnings(input, withoutNonNulls(settings), (analysis) =>
    auditCalls(analysis, settings).map(({ site }) => site),
  );
}

/** How to edit a file so that a release build keeps what is needed of it. `needs` goes by the sites' keys. */
export function fixFile(input: Input, settings: Settings, needs: Map<string, Need>): Fixes {
  return withAnalysis<Fixes>(
    input,
    withoutNonNulls(settings),
    (analysis) => fixCalls(analysis, auditCalls(analysis, settings), needs),
    () => ({ edits: [], done: new Map() }),
  );
}
