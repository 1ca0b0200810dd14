// Collects the evidence in one built file: what its text shows, and what its source map shows. judge.ts weighs it.
import { posix } from "node:path";
import { InputError } from "../../core/index.ts";
import type { RemovedSite } from "../../core/queries/removed-sites.ts";
import { readBuiltCode } from "./built-files.ts";
import { findCheckAccess, type CheckAccess } from "./check-access.ts";
import { LineIndex } from "./line-index.ts";
import { GapFinder, type MapGaps } from "./map-gaps.ts";
import { forEachMapping } from "./mappings.ts";
import { findEmittedSites, type EmittedSite } from "./site-strings.ts";
import { SiteTracer, type TracedSites } from "./site-tracer.ts";
import { DamagedMapError, readSourceMap, type BuiltSourceMap } from "./source-map.ts";
import type { ScannedSource, ScannedSources } from "./sources.ts";

/** What one map shows of one of its sources. */
export interface SourceEvidence extends TracedSites {
  source: ScannedSource;
  /** Whether any built code is mapped to the source. */
  hasMappings: boolean;
  /** Whether the built code has a site string from the source, which shows that the source was transformed. */
  hasEmittedSite: boolean;
}

export type MapEvidence =
  | { kind: "usable"; sources: SourceEvidence[]; gaps: MapGaps }
  | { kind: "missing" }
  | { kind: "damaged"; cause: string }
  /** The built file itself cannot be read. */
  | { kind: "unreadable" };

export interface ExaminedFile {
  /** The path from the root. */
  name: string;
  emittedSites: EmittedSite[];
  checkAccess: Set<CheckAccess>;
  map: MapEvidence;
}

/** Returns a test for whether a site has a site string. Such a site is judged by that string, and not by the map. */
function emittedSiteMatcher(emittedSites: EmittedSite[]): (site: RemovedSite) => boolean {
  // The id and the folder differ if the build had another `root` or `prefix`, but the rest of the position does not.
  const positionOf = ({ file, line, column }: EmittedSite | RemovedSite): string =>
    `${posix.basename(file)}:${line}:${column}`;
  const keys = new Set(emittedSites.flatMap((site) => [site.id, positionOf(site)]));
  return (site) => site.kind !== "debug-flag" && (keys.has(site.id) || keys.has(positionOf(site)));
}

function followMap(
  code: string,
  map: BuiltSourceMap,
  emittedSites: EmittedSite[],
  sourcesOfSections: ScannedSource[][],
): MapEvidence {
  const sources = [...new Set(sourcesOfSections.flat())];
  const withSites = sources.filter(({ sites }) => sites.length > 0);
  const tracers = new Map(withSites.map((source) => [source, new SiteTracer(source.text, code)]));
  const mappedSources = new Set<ScannedSource>();
  const builtLines = new LineIndex(code);
  const gapFinder = new GapFinder(code);

  for (const [sectionIndex, section] of map.sections.entries()) {
    forEachMapping(section, (mapping) => {
      const source = sourcesOfSections[sectionIndex]![mapping.sourceIndex]!;
      const builtOffset = builtLines.offsetOf(mapping.builtLine, mapping.builtColumn);
      mappedSources.add(source);
      tracers.get(source)?.add(mapping, builtOffset);
      if (builtOffset !== undefined) gapFinder.add(builtOffset);
    });
  }
  const gaps = gapFinder.finish();
  // An empty map is as good as none, unless there is nothing to map, as in the output for a file that only has types.
  // Nitro 2 also empties the map of a chunk whose sources are all dependencies, and that list is all that scan needs.
  const isAllExempt = sources.length > 0 && sources.every(({ role }) => role === "exempt");
  if (mappedSources.size === 0 && gaps.hasUnmappedCall && !isAllExempt) return { kind: "missing" };

  const isEmitted = emittedSiteMatcher(emittedSites);
  const evidence = sources.map((source): SourceEvidence => {
    const traced = tracers.get(source)?.classify(source.sites.filter((site) => !isEmitted(site)));
    return {
      source,
      hasMappings: mappedSources.has(source),
      hasEmittedSite: source.sites.some(isEmitted),
      ...(traced ?? { present: [], unclear: [], removed: [] }),
    };
  });
  return { kind: "usable", sources: evidence, gaps };
}

function examineMap(path: string, code: string, emittedSites: EmittedSite[], sources: ScannedSources): MapEvidence {
  try {
    const map = readSourceMap(path, code);
    if (!map) return { kind: "missing" };
    const sourcesOfSections = map.sections.map((section) =>
      section.sources.map((entry) => sources.fromMap(entry, map.folder, path)),
    );
    return followMap(code, map, emittedSites, sourcesOfSections);
  } catch (error) {
    if (!(error instanceof DamagedMapError)) throw error;
    return { kind: "damaged", cause: error.message };
  }
}

/** Returns `undefined` for a page that has no code. */
export function examineFile(path: string, name: string, sources: ScannedSources): ExaminedFile | undefined {
  try {
    const code = readBuiltCode(path);
    if (code === undefined) return undefined;
    const emittedSites = findEmittedSites(code);
    return {
      name,
      emittedSites,
      checkAccess: findCheckAccess(code),
      map: examineMap(path, code, emittedSites, sources),
    };
  } catch (error) {
    const isTooLarge = (error as NodeJS.ErrnoException).code === "ERR_STRING_TOO_LONG";
    if (!(error instanceof InputError) && !isTooLarge) throw error;
    return { name, emittedSites: [], checkAccess: new Set(), map: { kind: "unreadable" } };
  }
}

/** What the file's map shows of each of its sources. That is nothing if the map cannot be used. */
export const sourceEvidenceOf = ({ map }: ExaminedFile): SourceEvidence[] => (map.kind === "usable" ? map.sources : []);
