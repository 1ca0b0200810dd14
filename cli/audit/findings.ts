// Puts what the runs have shown beside the sites of the sources.
import type { AuditedSite, Need } from "../../core/queries/audit.ts";
import type { Settings } from "../../core/index.ts";
import type { Verdict } from "./examine.ts";
import type { RunLog } from "./run-log.ts";
import { createTracer } from "./tracer.ts";

export interface JudgedSite extends AuditedSite {
  /** How often it ran with every check on. */
  runs: number;
  hasFailed: boolean;
  need?: Need;
  /** Whether it is in a test's helper, and so has stayed on. */
  isHelper: boolean;
}

function byPlace({ listed: a }: AuditedSite, { listed: b }: AuditedSite): number {
  return a.file === b.file ? a.line - b.line || a.column - b.column : a.file < b.file ? -1 : 1;
}

/** The sites of the sources, and those that ran without being among them. */
export function judgeSites(
  listed: AuditedSite[],
  ran: Map<string, AuditedSite>,
  first: RunLog,
  { needs, helpers }: Verdict,
  settings: Settings,
): JudgedSite[] {
  const known = new Map([...ran, ...listed.map((site) => [site.key, site] as const)]);
  const listedKeys = new Set(listed.map(({ key }) => key));
  const originOf = createTracer(listed, settings);
  const judged = new Map<string, JudgedSite>();
  for (const [key, found] of known) {
    const site = originOf(found) ?? found;
    const file = listedKeys.has(site.key) ? site.listed.file : settings.sitePrefix + settings.nameOf(site.path);
    const fresh = { runs: 0, hasFailed: false, isHelper: helpers.has(site.key) };
    const entry = judged.get(site.key) ?? { ...site, listed: { ...site.listed, file }, ...fresh };
    entry.runs += first.runs.get(key) ?? 0;
    entry.hasFailed ||= first.failed.has(key);
    // A compiler may have dropped the keep comment of a site that is needed and kept.
    if ((site === found || site.isRemoved) && entry.need !== "throw") entry.need = needs.get(key) ?? entry.need;
    judged.set(site.key, entry);
  }
  return [...judged.values()].sort(byPlace);
}
