// `assertsite scan`: reads what a build wrote, and says whether it is a release build.
import { relative, resolve, sep } from "node:path";
import { realPath } from "../../config/real-path.ts";
import { nothingToScan } from "../../core/diagnostics/catalogue/scan.ts";
import { InputError, type Settings } from "../../core/index.ts";
import { globMatcher } from "../../core/settings/paths.ts";
import { coloursFor } from "../colour.ts";
import { configFor, settingsFor, type Flags } from "../flags.ts";
import { findBuiltFiles } from "./built-files.ts";
import { examineFile } from "./examine.ts";
import { judgeBuild } from "./judge.ts";
import { formatScanJson, formatScanReport } from "./report.ts";
import { ScannedSources, type ScanSettings } from "./sources.ts";

export function scanSettingsFor(flags: Flags): ScanSettings {
  const config = configFor(flags);
  const releaseWith = (overrides: Flags["values"]): Settings =>
    settingsFor({ ...flags, values: { ...flags.values, ...overrides, mode: "release" } }, config);
  return { release: releaseWith({}), includingAll: releaseWith({ include: ["**"] }), outDir: config.outDir };
}

/** Like the paths to scan, the globs start at the current folder. The returned test takes a path from the root. */
function ignoreMatcher(globs: string[], { root, nameOf }: Settings): (name: string) => boolean {
  const here = realPath(process.cwd());
  const fromHere = (path: string): string => relative(here, resolve(root, nameOf(path))).replaceAll(sep, "/");
  const matches = globMatcher(globs, fromHere);
  return (name) => matches(fromHere(name));
}

/** Returns the exit code. */
export function scan(flags: Flags): number {
  const {
    strict = false,
    json = false,
    ignore = [],
  } = flags.values as { strict?: boolean; json?: boolean; ignore?: string[] };
  if (flags.rest.length === 0) throw new InputError(nothingToScan.noPaths());

  const scanSettings = scanSettingsFor(flags);
  const settings = scanSettings.release;
  const builtPaths = findBuiltFiles(flags.rest);
  const sources = new ScannedSources(scanSettings, builtPaths);
  const files = builtPaths.flatMap((path) => examineFile(path, settings.nameOf(path), sources) ?? []);
  if (files.length === 0) throw new InputError(nothingToScan.noScripts(flags.rest));

  const result = judgeBuild({ files, onDisk: sources.onDisk, settings, isIgnored: ignoreMatcher(ignore, settings) });
  console.log(json ? formatScanJson(result) : formatScanReport(result, strict, coloursFor(process.stdout)));
  const hasFailed = result.findings.length > 0 || (strict && result.notJudged.length > 0);
  return hasFailed ? 1 : 0;
}
