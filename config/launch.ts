// How `assertsite run` and `assertsite audit` communicate with the integrations inside the command that they launch.
//
// Both sides have to agree on what the call sites are. So the command line's flags reach each integration through an
// environment variable. In the other direction, each integration records its own options (which may come from a Vite or
// Babel configuration) in the launch's temporary folder.
import { appendFileSync, readFileSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import type { BuildEnvironment, Options, Settings } from "../core/index.ts";
import { attempt } from "../runtime/platform/attempt.ts";
import { withRealFs } from "../runtime/platform/real-fs.ts";
import { isInside } from "./folders.ts";

/** The build that every integration of a launch makes, whatever its own `mode` is. */
export type LaunchBuild =
  | { mode: "debug"; run?: BuildEnvironment["run"] }
  | {
      mode: "release";
      run?: undefined;
      /** The path of a script that each process loads to attach an observer. */
      observerScript?: string;
      /** The folders in which the project's own integration writes its output. */
      outputFolders: string[];
      startTime: number;
    };

export interface Launch {
  /** A temporary folder that exists for as long as the command runs. */
  folder: string;
  build: LaunchBuild;
  /** The options from the command line, which override those of each integration. */
  flags: Options;
  /** The folder that the paths and globs in `flags` are relative to. */
  root: string;
}

/** The environment variable that holds the `Launch`, as JSON. */
export const LAUNCH_VARIABLE = "ASSERTSITE_LAUNCH";

/** The launch that this process belongs to, if any. */
export function currentLaunch(): Launch | undefined {
  const json = process.env[LAUNCH_VARIABLE];
  return json ? (JSON.parse(json) as Launch) : undefined;
}

/** The arguments with which `loadSettings` gives the settings of an integration again. */
export interface RecordedIntegration {
  options: Options;
  root: string;
}

/** A file that an integration was given, and that its `include` and `exclude` options cover. */
export interface RecordedFile extends RecordedIntegration {
  path: string;
}

const INTEGRATIONS_FILE = "integrations.jsonl";
const COVERED_FILES_FILE = "files.jsonl";

/** Errors are ignored, because a process may outlive the launch's folder. */
function appendRecord(path: string, record: RecordedIntegration): void {
  attempt(() => withRealFs(() => appendFileSync(path, `${JSON.stringify(record)}\n`)));
}

function readRecords<Recorded>(path: string): Recorded[] {
  const lines = attempt(() => withRealFs(() => readFileSync(path, "utf8")).split("\n")) ?? [];
  return [...new Set(lines)].flatMap((line) => attempt(() => JSON.parse(line) as Recorded) ?? []);
}

/** The options that decide what the call sites are, and what a release build does with them. */
const DECIDING_OPTIONS = [
  "root",
  "prefix",
  "include",
  "exclude",
  "adopt",
  "effects",
  "pure",
  "messages",
  "observe",
] as const;

/** Records an integration if its `ownOptions` make it differ from what the config file says. */
export function recordIntegration({ folder }: Launch, ownOptions: Options, integration: RecordedIntegration): void {
  if (DECIDING_OPTIONS.every((name) => ownOptions[name] === undefined)) return;
  appendRecord(join(folder, INTEGRATIONS_FILE), integration);
}

/**
 * Whether an integration has written this file as part of the launch's release build. The Node hook must not transform
 * such a file again: the compiler may have dropped a keep comment, and the hook would then remove the kept check.
 */
function isReleaseOutput(path: string, build: LaunchBuild): boolean {
  if (build.mode !== "release" || !build.outputFolders.some((folder) => isInside(path, folder))) return false;
  return attempt(() => statSync(path).mtimeMs >= build.startTime) ?? false;
}

/**
 * Returns settings that record each file that they cover. Every integration calls `covers` before it transforms a file.
 * The Node hook alone could not tell `run` which files were transformed, because a bundler only builds them.
 */
export function settingsForLaunch(launch: Launch, settings: Settings, integration: RecordedIntegration): Settings {
  const alreadyRecorded = new Set<string>();
  function covers(file: string): boolean {
    const path = resolve(settings.root, file);
    if (!settings.covers(file) || isReleaseOutput(path, launch.build)) return false;
    const record: RecordedFile = { ...integration, path };
    if (!alreadyRecorded.has(file)) appendRecord(join(launch.folder, COVERED_FILES_FILE), record);
    alreadyRecorded.add(file);
    return true;
  }
  // Both methods use the disk, and are called for each file that the program loads, even while it has stubbed `fs`.
  return {
    ...settings,
    covers: (file) => withRealFs(() => covers(file)),
    nameOf: (path) => withRealFs(() => settings.nameOf(path)),
  };
}

export const recordedIntegrations = (folder: string): RecordedIntegration[] =>
  readRecords(join(folder, INTEGRATIONS_FILE));

export const recordedFiles = (folder: string): RecordedFile[] => readRecords(join(folder, COVERED_FILES_FILE));
