// An incremental build emits only the files that changed, and does not see a new NODE_ENV or new plugin options
// as a change. One edit later, its output would be part debug and part release. So the settings of each build
// are noted beside its .tsbuildinfo, and when they differ every file is emitted again.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import type TS from "typescript";
import { InputError, type Settings } from "../core/index.ts";
import type { TypeScript } from "./build.ts";

const checked = new WeakSet<TS.Program>();

/** By tsconfig. `--watch` keeps what it knows in memory, even without `incremental`. */
const watched = new Map<unknown, string>();

export const settingsDigest = (settings: Settings): string =>
  createHash("sha256").update(settings.fingerprint).digest("hex");

const stampOf = (settings: Settings): string => `${settingsDigest(settings)}\n`;

/** Its first line stands for the settings. `assertsite tsc --build` keeps more below that. */
export const stampPath = (buildInfo: string): string => `${buildInfo}.assertsite`;

function hasStamp(buildInfo: string, settings: Settings): boolean {
  return existsSync(stampPath(buildInfo)) && readFileSync(stampPath(buildInfo), "utf8").startsWith(stampOf(settings));
}

/** Notes that all the output that `buildInfo` stands for was made with these settings. */
export function writeStamp(buildInfo: string, settings: Settings): void {
  if (hasStamp(buildInfo, settings)) return;
  mkdirSync(dirname(buildInfo), { recursive: true });
  writeFileSync(stampPath(buildInfo), stampOf(settings));
}

/** TypeScript gives this method to the programs that it builds incrementally. */
const isIncremental = (program: TS.Program): boolean => Boolean((program as { getBuildInfo?: unknown }).getBuildInfo);

/** For a tool with transformers of its own, which a file that we emitted again would lack. */
export function refuseIfSettingsChanged(program: TS.Program, settings: Settings, ts: TypeScript): void {
  const buildInfo = isIncremental(program) && ts.getTsBuildInfoEmitOutputFilePath(program.getCompilerOptions());
  if (!buildInfo) return;
  if (existsSync(buildInfo) && !hasStamp(buildInfo, settings)) {
    throw new InputError(
      `the last build had other settings, and TypeScript would keep its output in this ${settings.mode} build. ` +
        `Delete ${buildInfo}, or turn off incremental.`,
    );
  }
  writeStamp(buildInfo, settings);
}

export function rebuildIfSettingsChanged(program: TS.Program, settings: Settings, ts: TypeScript): void {
  if (checked.has(program) || !isIncremental(program)) return;
  checked.add(program);
  const options = program.getCompilerOptions();
  // Angular, which sets `genDir`, keeps its output in memory and emits every file anyway. Ours would land on disk.
  if (options.noEmit || options.emitDeclarationOnly || options.genDir) return;

  const buildInfo = ts.getTsBuildInfoEmitOutputFilePath(options);
  const lastWatched = watched.get(options.configFilePath) ?? settings.fingerprint;
  if (lastWatched !== settings.fingerprint || (buildInfo && existsSync(buildInfo) && !hasStamp(buildInfo, settings))) {
    console.warn(
      `assertsite: the last build had other settings, so every file is emitted again, for ${settings.mode}.`,
    );
    const sources = program.getSourceFiles().filter((file) => !file.isDeclarationFile);
    const skipped = sources.filter((file) => program.emit(file).emitSkipped);
    // With `noEmitOnError` the old files are still there, and the next build has to try again.
    if (options.noEmitOnError && skipped.length > 0) return;
  }
  watched.set(options.configFilePath, settings.fingerprint);
  if (buildInfo) writeStamp(buildInfo, settings);
}
