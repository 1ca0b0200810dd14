// Weighs the evidence from all the built files. findings.ts picks out what is certainly wrong. This file lists what is
// still open, so that "Clean" never rests on a guess.
import type { Settings } from "../../core/index.ts";
import type { RemovedSite } from "../../core/queries/removed-sites.ts";
import { isDependency } from "../../core/settings/dependencies.ts";
import { sourceEvidenceOf, type ExaminedFile, type SourceEvidence } from "./examine.ts";
import { collectFindings, filesWithCheckFunctions } from "./findings.ts";
import { notJudged } from "./not-judged.ts";
import type { NotJudged, ScanResult } from "./result.ts";
import type { ScannedSource, SourceRole } from "./sources.ts";

export interface ExaminedBuild {
  files: ExaminedFile[];
  /** The project's sources under the root, which need not all be part of this build. */
  onDisk: ScannedSource[];
  settings: Settings;
  /** Whether `--ignore` matches this path from the root. */
  isIgnored(name: string): boolean;
}

const evidenceOf = ({ files }: ExaminedBuild): SourceEvidence[] => files.flatMap(sourceEvidenceOf);

const filesWithoutMap = ({ files }: ExaminedBuild): string[] =>
  files.filter(({ map }) => map.kind === "missing").map(({ name }) => name);

/**
 * Returns a test for whether only a source map can show that a site is gone. That is always so for an adopted call and
 * for `DEBUG`. A built-in check is certainly gone if its function is nowhere in the build.
 */
function needsMapTest({ files }: ExaminedBuild): (site: RemovedSite) => boolean {
  const hasCheckFunctions = filesWithCheckFunctions(files).length > 0;
  return (site) => site.kind !== "built-in" || hasCheckFunctions;
}

/** A built file without a usable map could contain any code, even from outside the root. */
function unmappedFiles(build: ExaminedBuild): NotJudged[] {
  const broken = build.files.flatMap(({ name, map }) => {
    if (map.kind === "damaged") return notJudged.damagedSourceMap(name, map.cause);
    return map.kind === "unreadable" ? notJudged.unreadableFile(name) : [];
  });
  return [...broken, ...notJudged.noSourceMap(filesWithoutMap(build).filter((name) => !build.isIgnored(name)))];
}

/** The sites that are in the build, from files that the build may or may not have been meant to transform. */
function possiblyIntendedSites(build: ExaminedBuild): NotJudged[] {
  const presentIn = (role: SourceRole): RemovedSite[] =>
    evidenceOf(build).flatMap(({ source, present }) => (source.role === role ? present : []));
  const withUnidentified = build.files.filter((file) =>
    sourceEvidenceOf(file).some(({ source, present }) => source.role === "unidentified" && present.length > 0),
  );
  return [
    ...notJudged.missedByInclude(presentIn("missed-by-include")),
    ...notJudged.unidentifiedSource(withUnidentified.map(({ name }) => name)),
  ];
}

const observedIds = ({ files }: ExaminedBuild): Set<string> =>
  new Set(files.flatMap(({ emittedSites }) => emittedSites.filter((site) => site.isObserved).map((site) => site.id)));

/** A dependency may have been published with observed sites. The project's own must match its `observe` option. */
function unexpectedObservedSites(build: ExaminedBuild): NotJudged[] {
  const observed = observedIds(build);
  const sources = [...build.onDisk, ...evidenceOf(build).map(({ source }) => source)];
  const unexpected = sources.filter(
    ({ name, ids }) => !isDependency(name) && !build.settings.observes(name) && ids.some((id) => observed.has(id)),
  );
  return notJudged.unexpectedObservedSites(unexpected.map(({ name }) => name));
}

/** Whether the build has code whose origin is not known. Any source could have ended up there. */
function hasCodeOfUnknownOrigin(build: ExaminedBuild): boolean {
  return (
    build.files.some(({ map }) => map.kind !== "usable" || map.gaps.hasUnmappedCall) ||
    evidenceOf(build).some(({ source, hasMappings }) => hasMappings && source.role === "unidentified")
  );
}

/** The sources under the root that no built code is mapped to. Usually they are simply not part of this build. */
function sourcesMissingFromMaps(build: ExaminedBuild): ScannedSource[] {
  const mapped = new Set(evidenceOf(build).flatMap(({ source, hasMappings }) => (hasMappings ? source.name : [])));
  return build.onDisk.filter(({ name }) => !mapped.has(name) && !build.isIgnored(name));
}

function sitesMissingFromMaps(build: ExaminedBuild): NotJudged[] {
  const sites = sourcesMissingFromMaps(build).flatMap((source) => source.sites);
  // A minifier can inline `export const level = DEBUG ? 1 : 2` into other modules, and leave no unmapped code.
  const couldBeInBuild = hasCodeOfUnknownOrigin(build)
    ? sites
    : sites.filter(({ kind, isTraceable }) => kind === "debug-flag" && !isTraceable);
  return notJudged.missingFromMaps(couldBeInBuild.filter(needsMapTest(build)));
}

/** The sites of mapped sources for which the mappings settle nothing. */
function unclearSites(build: ExaminedBuild): RemovedSite[] {
  const evidence = evidenceOf(build);
  const unclear = evidence.flatMap((item) => item.unclear);
  if (!build.files.some(({ map }) => map.kind === "usable" && map.gaps.skipsFunction)) return unclear;

  // A site whose function has no mappings was normally tree-shaken. But here it may be in the function that a map skips.
  const isSettled = ({ present, removed, hasEmittedSite }: SourceEvidence): boolean =>
    present.length > 0 || removed.length > 0 || hasEmittedSite;
  const settled = new Set(evidence.filter(isSettled).map(({ source }) => source.name));
  const unsettled = evidence.filter(({ source, hasMappings }) => hasMappings && !settled.has(source.name));
  return [...unclear, ...unsettled.flatMap(({ source }) => source.sites)];
}

/** For example, a source does not parse, or uses asserts in a way that the transform cannot follow. */
function sourceProblems(build: ExaminedBuild): NotJudged[] {
  const inMaps = evidenceOf(build).map(({ source }) => source);
  // A file that only re-exports the checks is in no map, but can still be the reason why calls were left in.
  const mayMatter = hasCodeOfUnknownOrigin(build) || filesWithCheckFunctions(build.files).length > 0;
  const sources = new Set([...inMaps, ...(mayMatter ? sourcesMissingFromMaps(build) : [])]);
  return [...sources].flatMap(({ name, problems }) =>
    problems.map((problem) => notJudged.sourceProblem(name, problem)),
  );
}

function countRemovedSites(build: ExaminedBuild): number {
  const needsMap = needsMapTest(build);
  const sites = evidenceOf(build).flatMap(({ removed, unclear }) => [
    ...removed,
    ...unclear.filter((site) => !needsMap(site)),
  ]);
  return new Set(sites.map(({ file, line, column }) => `${file}:${line}:${column}`)).size;
}

export function judgeBuild(build: ExaminedBuild): ScanResult {
  const open = [
    ...possiblyIntendedSites(build),
    ...unexpectedObservedSites(build),
    ...unmappedFiles(build),
    ...notJudged.unclearMapping(unclearSites(build).filter(needsMapTest(build))),
    ...sitesMissingFromMaps(build),
    ...sourceProblems(build),
  ];
  return {
    findings: collectFindings(build.files, build.onDisk, build.settings.root),
    // Two versions of one source, from the disk and from a map, can have the same problem.
    notJudged: [...new Map(open.map((entry) => [entry.message, entry])).values()],
    fileCount: build.files.length,
    ignoredCount: filesWithoutMap(build).filter(build.isIgnored).length,
    removedCount: countRemovedSites(build),
    observedCount: observedIds(build).size,
  };
}
