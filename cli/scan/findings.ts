// Picks out the findings: the evidence that a build is not a release build.
import type { RemovedSite } from "../../core/queries/removed-sites.ts";
import { labelOf } from "../../runtime/report/text.ts";
import { isTestFile } from "../../runtime/test-file.ts";
import { some } from "../words.ts";
import { canCallChecks } from "./check-access.ts";
import { hasDependencyOnAssertsite } from "./dependencies.ts";
import { sourceEvidenceOf, type ExaminedFile } from "./examine.ts";
import type { ScanFinding } from "./result.ts";
import type { ScannedSource } from "./sources.ts";

function describeSite(site: RemovedSite): string {
  if (site.kind === "debug-flag") return "code that depends on DEBUG";
  const check = site.kind === "adopted" ? "an adopted call" : site.checkKind;
  return site.expression ? `${check} (${labelOf(site.expression)})` : check;
}

/** The sites that are still in a built file, although the build was configured to remove them. */
const sitesNotRemoved = (file: ExaminedFile): RemovedSite[] =>
  sourceEvidenceOf(file).flatMap(({ source, present }) => (source.role === "included" ? present : []));

/** One finding for each site, however many built files contain it. */
function siteFindings(files: ExaminedFile[]): ScanFinding[] {
  const findings = new Map<string, ScanFinding>();
  for (const builtFile of files) {
    const debugSites = builtFile.emittedSites.filter(({ isObserved }) => !isObserved);
    const found = [
      ...debugSites.map((site) => ({ site, kind: "debug-site" as const, message: "a debug site" })),
      ...sitesNotRemoved(builtFile).map((site) => ({
        site,
        kind: "not-removed" as const,
        message: `${describeSite(site)} was not removed`,
      })),
    ];
    for (const { site, kind, message } of found) {
      const { file, line, column } = site;
      const key = `${file}:${line}:${column}: ${message}`;
      const finding = findings.get(key) ?? { kind, file, line, column, builtFiles: [], message };
      if (!finding.builtFiles.includes(builtFile.name)) finding.builtFiles.push(builtFile.name);
      findings.set(key, finding);
    }
  }
  return [...findings.values()];
}

/** The built files that import or contain the untransformed functions of the removable built-in checks. */
export const filesWithCheckFunctions = (files: ExaminedFile[]): ExaminedFile[] =>
  files.filter(({ name, checkAccess }) => canCallChecks(checkAccess) && !isTestFile(name));

/**
 * The untransformed functions are a finding even without a source map, unless a correct release build would have them
 * too: for a kept call, an excluded file or a dependency. In that case only the maps can tell which calls are left.
 */
function checkFunctionFindings(files: ExaminedFile[], onDisk: ScannedSource[], root: string): ScanFinding[] {
  const containing = filesWithCheckFunctions(files);
  const areCallsReported = files.flatMap(sitesNotRemoved).some(({ kind }) => kind !== "adopted");
  if (containing.length === 0 || areCallsReported) return [];

  const usesCheckByName = containing.some(({ checkAccess }) => checkAccess.has("named-check"));
  // Without any sources, there is no telling whether the program wants something else from the module.
  if (!usesCheckByName && onDisk.length === 0) return [];

  const sources = [...onDisk, ...files.flatMap(sourceEvidenceOf).map(({ source }) => source)];
  const explainsFunctions = ({ accessInRelease }: ScannedSource): boolean =>
    canCallChecks(accessInRelease) || (!usesCheckByName && accessInRelease.has("other-names"));
  if (sources.some(explainsFunctions) || hasDependencyOnAssertsite(root)) return [];

  const callers = onDisk.filter(({ sites }) => sites.some(({ kind }) => kind !== "adopted")).map(({ name }) => name);
  const hint = callers.length > 0 ? `. They are used in ${some(callers)}` : "";
  const message = `contains built-in checks that were not transformed${hint}`;
  return containing.map(({ name }) => ({ kind: "untransformed-checks", file: name, builtFiles: [name], message }));
}

export function collectFindings(files: ExaminedFile[], onDisk: ScannedSource[], root: string): ScanFinding[] {
  return [...siteFindings(files), ...checkFunctionFindings(files, onDisk, root)];
}
