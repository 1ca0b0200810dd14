// The questions that `assertsite audit` asks about a file. The audit does not judge `x!`, so those sites are left out.
import type { Input } from "../analyse/analyse-input.ts";
import type { Warning } from "../diagnostics/problems.ts";
import type { Settings } from "../settings/settings.ts";
import { fixCalls, type Fixes, type Need } from "./audit-fix.ts";
import { auditSites, type AuditedSite } from "./audited-sites.ts";
import { queryFile, withNonNulls } from "./query-file.ts";

export type { Fixes, Need } from "./audit-fix.ts";
export type { AuditedSite } from "./audited-sites.ts";

export interface AuditedFile {
  /** In source order. */
  sites: AuditedSite[];
  readsDebug: boolean;
  /** The warnings about asserts that a release build cannot follow, and that are therefore missing from `sites`. */
  warnings: Warning[];
}

export function auditFile(input: Input, settings: Settings): AuditedFile {
  let readsDebug = false;
  const { sites, warnings } = queryFile(input, withNonNulls(settings, false), (analysis) => {
    readsDebug = analysis.uses.debugFlags.length > 0;
    return auditSites(analysis, settings).map(({ site }) => site);
  });
  return { sites, readsDebug, warnings };
}

/** Returns the edits that make a release build keep what the tests need. `needs` is indexed by `AuditedSite.key`. */
export function fixFile(input: Input, settings: Settings, needs: Map<string, Need>): Fixes {
  let fixes: Fixes = { edits: [], done: new Map() };
  queryFile(input, withNonNulls(settings, false), (analysis) => {
    fixes = fixCalls(analysis, auditSites(analysis, settings), needs);
    return [];
  });
  return fixes;
}
