// Stops an incremental TypeScript build from mixing debug and release output.
//
// An incremental build emits only the files that changed, and TypeScript does not count a new NODE_ENV or new plugin
// options as a change. So a digest of the settings is saved in a stamp file beside the .tsbuildinfo, and every file is
// emitted again when the digest differs.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import type TS from "typescript";
import { staleCache, staleIncrementalBuild } from "../core/diagnostics/catalogue/integrations.ts";
import { InputError, printWarnings, type Settings } from "../core/index.ts";
import type { TypeScript } from "./build.ts";

/** ts-patch calls the transformer for each file, and a program has to be checked only once. */
const checkedPrograms = new WeakSet<TS.Program>();

/**
 * The settings of the last build, by tsconfig path. `--watch` builds incrementally in memory, without a .tsbuildinfo.
 */
const lastFingerprints = new Map<unknown, string>();

export const settingsDigest = (settings: Settings): string =>
  createHash("sha256").update(settings.fingerprint).digest("hex");

const stampOf = (settings: Settings): string => `${settingsDigest(settings)}\n`;

/** The first line of the stamp file is the digest. `assertsite tsc --build` keeps its own data below that line. */
export const stampPath = (buildInfo: string): string => `${buildInfo}.assertsite`;

function stampMatches(buildInfo: string, settings: Settings): boolean {
  return existsSync(stampPath(buildInfo)) && readFileSync(stampPath(buildInfo), "utf8").startsWith(stampOf(settings));
}

/** Records that all the output that `buildInfo` describes was built with these settings. */
export function writeStamp(buildInfo: string, settings: Settings): void {
  if (stampMatches(buildInfo, settings)) return;
  mkdirSync(dirname(buildInfo), { recursive: true });
  writeFileSync(stampPath(buildInfo), stampOf(settings));
}

/** TypeScript 6.0 adds the internal method `getBuildInfo` to the programs that it builds incrementally. */
const isIncremental = (program: TS.Program): boolean => Boolean((program as { getBuildInfo?: unknown }).getBuildInfo);

/** For Nest's CLI. It has transformers of its own, which would be missing if the files were emitted again from here. */
export function refuseIfSettingsChanged(program: TS.Program, settings: Settings, ts: TypeScript): void {
  const buildInfo = isIncremental(program) && ts.getTsBuildInfoEmitOutputFilePath(program.getCompilerOptions());
  if (!buildInfo) return;
  if (existsSync(buildInfo) && !stampMatches(buildInfo, settings)) {
    throw new InputError(staleIncrementalBuild.otherSettings(settings.mode, buildInfo));
  }
  writeStamp(buildInfo, settings);
}

/** For ts-patch. If the settings have changed since the last build, emits every file of the program. */
export function rebuildIfSettingsChanged(program: TS.Program, settings: Settings, ts: TypeScript): void {
  if (checkedPrograms.has(program) || !isIncremental(program)) return;
  checkedPrograms.add(program);
  const options = program.getCompilerOptions();
  // Angular, which sets `genDir`, emits every file anyway and keeps the output in memory. Emitting here would write to
  // disk.
  if (options.noEmit || options.emitDeclarationOnly || options.genDir) return;

  const buildInfo = ts.getTsBuildInfoEmitOutputFilePath(options);
  const lastFingerprint = lastFingerprints.get(options.configFilePath) ?? settings.fingerprint;
  if (
    lastFingerprint !== settings.fingerprint ||
    (buildInfo && existsSync(buildInfo) && !stampMatches(buildInfo, settings))
  ) {
    printWarnings([staleCache.emittingAgain(settings.mode)]);
    const sources = program.getSourceFiles().filter((file) => !file.isDeclarationFile);
    const skipped = sources.filter((file) => program.emit(file).emitSkipped);
    // With `noEmitOnError` the old files are still there, and the next build has to try again.
    if (options.noEmitOnError && skipped.length > 0) return;
  }
  lastFingerprints.set(options.configFilePath, settings.fingerprint);
  if (buildInfo) writeStamp(buildInfo, settings);
}
