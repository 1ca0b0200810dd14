// With ASSERTSITE_LOG=1, every integration prints what it does with each file on standard error:
//
//     assertsite: release mode, root /app, config file /app/assertsite.config.json
//     assertsite: src/cart.ts: transformed
//     assertsite: scripts/seed.ts: skipped: the "include" option does not match it
//
// When the log is off, each function returns at once. The reason for a skip is worked out only when it is printed.
import { basename } from "node:path";
import type { Settings, Warning } from "../core/index.ts";
import { findSkipReason, type SkipReason } from "../core/settings/skip-reason.ts";
import { environment } from "../runtime/platform/node.ts";
import { withRealFs } from "../runtime/platform/real-fs.ts";
import { printable } from "../runtime/report/text.ts";
import { CONFIG_FILE } from "./config-file.ts";

/** What can happen to a file. Only an integration knows the outcomes that are not a `SkipReason`. */
export type FileOutcome =
  | SkipReason
  | "transformed"
  | "from-cache"
  | "from-tool-cache"
  | "imported-as-data"
  | "not-a-source-file"
  | "loaded-by-other-plugin";

const OUTCOME_TEXTS: Record<FileOutcome, string> = {
  transformed: "transformed",
  "from-cache": "taken from the cache",
  "from-tool-cache": "taken from the build tool's cache",
  "not-included": 'skipped: the "include" option does not match it',
  excluded: 'skipped: the "exclude" option matches it',
  dependency: 'skipped: it is in node_modules, and the "include" option does not name its package',
  "no-assert-import": "skipped: it imports no assert from assertsite or an adopted module",
  "already-transformed": "skipped: it is already transformed",
  "not-transformable": "skipped: its code cannot be transformed here, as the warning explains",
  "nothing-to-change": "skipped: it has no check that this mode changes",
  "imported-as-data": "skipped: it is imported as text or as an asset",
  "not-a-source-file": "skipped: it is not the source of a script or a component",
  "loaded-by-other-plugin": "skipped: another plugin loads it",
};

export const isLogging = (): boolean => environment("ASSERTSITE_LOG") === "1";

function print(line: string): void {
  process.stderr.write(`assertsite: ${printable(line)}\n`);
}

/** One process may run several builds. The line about the settings is printed again whenever it changes. */
let lastSettingsLine: string | undefined;

/** Logs the mode and the config file. `logFile` does this too, but a build may end without logging any file. */
export function logSettings({ mode, root, configFiles }: Settings): void {
  if (!isLogging()) return;
  const configFile = configFiles.find((path) => basename(path) === CONFIG_FILE);
  const otherFiles = configFiles.filter((path) => path !== configFile);
  const parts = [`${mode} mode`, `root ${root}`, configFile ? `config file ${configFile}` : `no ${CONFIG_FILE}`];
  if (otherFiles.length > 0) parts.push(`also read ${otherFiles.join(", ")}`);
  const line = parts.join(", ");
  if (line !== lastSettingsLine) print(line);
  lastSettingsLine = line;
}

export function logFile(settings: Settings, path: string, outcome: FileOutcome): void {
  if (!isLogging()) return;
  logSettings(settings);
  print(`${withRealFs(() => settings.nameOf(path))}: ${OUTCOME_TEXTS[outcome]}`);
}

/** Logs a file that the transform left unchanged, with the reason. `warnings` are those that it gave for the file. */
export function logUnchanged(settings: Settings, path: string, text: string, warnings: Warning[] = []): void {
  if (!isLogging()) return;
  const reason = withRealFs(() => findSkipReason(path, text, settings, warnings));
  logFile(settings, path, reason);
}

/** Logs the result of `transformText`, which is absent if the file was left unchanged. */
export function logResult(
  settings: Settings,
  path: string,
  text: string,
  result: object | undefined,
  warnings: Warning[],
): void {
  if (result) logFile(settings, path, "transformed");
  else logUnchanged(settings, path, text, warnings);
}
