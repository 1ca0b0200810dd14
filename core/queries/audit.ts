// The questions that `assertsite audit` asks about a file. An audit has nothing to say about `x!`, which it leaves out.
import type { Input } from "../analyse/analyse-input.ts";
import type { Settings } from "../settings/settings.ts";
import { fixCalls, type Fixes, type Need } from "./audit-fix.ts";
import { auditSites, type AuditedSite } from "./audited-sites.ts";
import { queryFile, withNonNulls, type QueryResult } from "./query-file.ts";

export type { Fixes, Need, TextEdit } from "./audit-fix.ts";
export type { AuditedSite, Keeper } from "./audited-sites.ts";

/** A file's sites, in source order. */
export function auditFile(input: Input, settings: Settings): QueryResult<AuditedSite> {
  return queryFile(input, withNonNulls(settings, false), (analysis) =>
    auditSites(analysis, settings).map(({ site }) => site),
  );
}

/** The edits that make a release build keep what the tests need of a file. The keys of `needs` are those of the sites. */
export function fixFile(input: Input, settings: Settings, needs: Map<string, Need>): Fixes {
  const { sites: fixes } = queryFile(input, withNonNulls(settings, false), (analysis) => [
    fixCalls(analysis, auditSites(analysis, settings), needs),
  ]);
  return fixes[0] ?? { edits: [], done: new Map() };
}
