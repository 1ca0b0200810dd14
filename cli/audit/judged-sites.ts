// Combines the sites of the sources with what the runs have shown about them.
import type { Settings } from "../../core/index.ts";
import type { AuditedSite, Need } from "../../core/queries/audit.ts";
import type { RunLog } from "../launch/run-log.ts";
import { createOriginFinder } from "./source-origin.ts";

export interface JudgedSite extends AuditedSite {
  /** How often the site ran with every check on. */
  runs: number;
  /** Whether the site failed with every check on. */
  hasFailed: boolean;
  need?: Need;
  /** The compiled files that the tests ran in place of the site's own file. */
  compiledPaths: string[];
}

export interface SiteEvidence {
  firstRun: RunLog;
  /** The sites that any run has reached, by key. Some of them may not be in the sources. */
  reachedSites: Map<string, AuditedSite>;
  needs: Map<string, Need>;
}

/** The sites of a project whose tests were not run. */
export const withoutEvidence = (site: AuditedSite): JudgedSite => ({
  ...site,
  runs: 0,
  hasFailed: false,
  compiledPaths: [],
});

function compareByPlace({ listed: a }: AuditedSite, { listed: b }: AuditedSite): number {
  if (a.file !== b.file) return a.file < b.file ? -1 : 1;
  return a.line - b.line || a.column - b.column;
}

/** Returns the sites of the sources and any others that ran, sorted. A compiled site is merged into its origin. */
export function judgeSites(sourceSites: AuditedSite[], evidence: SiteEvidence, settings: Settings): JudgedSite[] {
  const { firstRun, reachedSites, needs } = evidence;
  const sourceKeys = new Set(sourceSites.map(({ key }) => key));
  // An integration names a file from its own root. The report names every file from the audit's root.
  const otherSites = [...reachedSites.values()]
    .filter(({ key }) => !sourceKeys.has(key))
    .map((site) => ({ ...site, listed: { ...site.listed, file: settings.sitePrefix + settings.nameOf(site.path) } }));

  const findOrigin = createOriginFinder(sourceSites, settings);
  const judgedByKey = new Map<string, JudgedSite>();
  for (const site of [...otherSites, ...sourceSites]) {
    const origin = findOrigin(site) ?? site;
    const judged = judgedByKey.get(origin.key) ?? withoutEvidence(origin);
    judgedByKey.set(origin.key, judged);

    judged.runs += firstRun.runCounts.get(site.key) ?? 0;
    judged.hasFailed ||= firstRun.failureCounts.has(site.key);
    if (origin !== site && reachedSites.has(site.key)) judged.compiledPaths.push(site.path);
    // If the compiler has dropped a keep comment, the compiled site is needed, but the source needs no fix.
    const isKeptInSource = origin !== site && !origin.isRemoved;
    if (!isKeptInSource && judged.need !== "throw") judged.need = needs.get(site.key) ?? judged.need;
  }
  return [...judgedByKey.values()].sort(compareByPlace);
}
