// Explains why `run` has nothing to report, if the command neither loaded nor built a file that has checks.
import type { Launch } from "../../config/launch.ts";
import { readText } from "../../config/read-text.ts";
import { nothingInstrumented } from "../../core/diagnostics/catalogue/audit-and-run.ts";
import type { Settings } from "../../core/index.ts";
import { attempt } from "../../runtime/platform/attempt.ts";
import { listText } from "../../text/transform.ts";
import type { LaunchedProject } from "../launch/index.ts";
import { printProblems } from "../output.ts";
import { sourcesOf } from "../sources.ts";
import { coveredFiles } from "./covered-files.ts";

function hasCallSites(path: string, settings: Settings): boolean {
  return attempt(() => listText(path, readText(path), settings).length > 0) ?? false;
}

export function warnIfNothingInstrumented({ flags, config, settings }: LaunchedProject, launch: Launch): void {
  if (coveredFiles(launch).some((file) => hasCallSites(file.path, file.settings))) return;
  const missedFile = sourcesOf(settings, config.outDir).find(({ path }) => hasCallSites(path, settings));
  const problem = missedFile
    ? nothingInstrumented.notLoaded(missedFile.name)
    : nothingInstrumented.noneInSources(Boolean(flags.values["non-null"]));
  printProblems([problem]);
}
