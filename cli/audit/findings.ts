// Puts what the runs have shown beside the sites of the sources.
import { existsSync, statSync } from "node:fs";
import { originalPositionFor, TraceMap, type EncodedSourceMap } from "@jridgewell/trace-mapping";
import { readText } from "../../config/read-text.ts";
import type { AuditedSite, Need } from "../../core/audit.ts";
import type { Settings } from "../../core/index.ts";
import { ownMap } from "../../text/source-maps.ts";
import type { RunLog } from "./run-log.ts";

export interface JudgedSite extends AuditedSite {
  /** How often it ran with every check on. */
  runs: number;
  hasFailed: boolean;
  need?: Need;
}

/** Finds the site in the sources that a compiler has made a site from, where its output has a source map. */
function createTracer(listed: AuditedSite[], { nameOf }: Settings): (built: AuditedSite) => AuditedSite | undefined {
  const byPlace = new Map(
    listed.map((site) => [`${nameOf(site.path)}:${site.listed.line}:${site.listed.column}`, site]),
  );
  const maps = new Map<string, TraceMap | undefined>();
  return ({ path, listed: { line, column }, isRemoved }) => {
    if (!maps.has(path)) {
      const map = existsSync(path) ? ownMap(path, readText(path)) : undefined;
      maps.set(path, map && new TraceMap(map as EncodedSourceMap));
    }
    const map = maps.get(path);
    const place = map && originalPositionFor(map, { line, column: column - 1 });
    const origin = place?.source ? byPlace.get(`${nameOf(place.source)}:${place.line}:${place.column + 1}`) : undefined;
    if (!origin || statSync(origin.path).mtimeMs > statSync(path).mtimeMs) return undefined;
    // A compiler's own `try` can keep a call on in its output, and then the runs say nothing about removing it.
    return isRemoved || !origin.isRemoved ? origin : undefined;
  };
}

function byPlace({ listed: a }: AuditedSite, { listed: b }: AuditedSite): number {
  return a.file === b.file ? a.line - b.line || a.column - b.column : a.file < b.file ? -1 : 1;
}

/** The sites of the sources, and those that ran without being among them. */
export function judgeSites(
  listed: AuditedSite[],
  ran: Map<string, AuditedSite>,
  first: RunLog,
  needs: Map<string, Need>,
  settings: Settings,
): JudgedSite[] {
  const known = new Map([...ran, ...listed.map((site) => [site.key, site] as const)]);
  const listedKeys = new Set(listed.map(({ key }) => key));
  const originOf = createTracer(listed, settings);
  const judged = new Map<string, JudgedSite>();
  for (const [key, found] of known) {
    const site = originOf(found) ?? found;
    const file = listedKeys.has(site.key) ? site.listed.file : settings.nameOf(site.path);
    const entry = judged.get(site.key) ?? { ...site, listed: { ...site.listed, file }, runs: 0, hasFailed: false };
    entry.runs += first.runs.get(key) ?? 0;
    entry.hasFailed ||= first.failed.has(key);
    // A compiler may have dropped the keep comment of a site that is needed and kept.
    if ((site === found || site.isRemoved) && entry.need !== "throw") entry.need = needs.get(key) ?? entry.need;
    judged.set(site.key, entry);
  }
  return [...judged.values()].sort(byPlace);
}
