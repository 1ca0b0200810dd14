// Finds the `adopt` entries, and the globs in `include` and `observe`, that match nothing. They are usually typos.
import { resolve } from "node:path";
import { unmatchedOption } from "../core/diagnostics/catalogue/configuration.ts";
import type { DiagnosticMessage } from "../core/diagnostics/define.ts";
import { formatProblem, type Settings } from "../core/index.ts";
import { namesDependency } from "../core/settings/dependencies.ts";
import type { GlobEntry } from "../core/settings/file-choice.ts";
import { isPath } from "../core/settings/paths.ts";
import { findScript } from "./folders.ts";
import { globs } from "./libraries.ts";

/**
 * `hasSeenAllFiles` says that every file to which the options apply has been transformed with these settings. Without
 * that, an unused entry proves nothing, and only what matches no file on disk is reported.
 */
export function findUnmatchedOptions(settings: Settings, hasSeenAllFiles: boolean): DiagnosticMessage[] {
  const { root, usage } = settings;
  const warnings: DiagnosticMessage[] = [];
  for (const { module, names } of usage.unusedAdoptions()) {
    const isMissingFile = isPath(module) && !findScript(resolve(root, settings.nameOf(module)));
    if (isMissingFile) warnings.push(unmatchedOption.missingModule(module, root));
    else if (hasSeenAllFiles) warnings.push(unmatchedOption.neverCalled(module, names));
  }
  for (const entry of settings.globs) {
    if (usage.globs.has(entry) || matchesFileOnDisk(entry, settings)) continue;
    warnings.push(unmatchedOption.glob(entry.option, entry.glob, root));
  }
  return warnings;
}

/** The same warnings as lines of text, for a command. */
export function unmatchedWarnings(settings: Settings, hasSeenAllFiles = !settings.isShared): string[] {
  return findUnmatchedOptions(settings, hasSeenAllFiles).map(formatProblem);
}

/** The same warnings for the end of a bundler's build. If the config file is shared, another project may use an entry. */
export function unmatchedAfterBuild(settings: Settings, hasSeenWholeProject: boolean): DiagnosticMessage[] {
  return findUnmatchedOptions(settings, hasSeenWholeProject && !settings.isShared);
}

function matchesFileOnDisk(
  { glob, patterns, matches }: GlobEntry,
  { root, nameOf, hasDefaultExclude }: Settings,
): boolean {
  const ignore = hasDefaultExclude && !namesDependency(glob) ? ["**/node_modules/**"] : [];
  const files = globs().globSync(patterns, { cwd: root, dot: true, ignore, expandDirectories: false });
  // Integrations know a file by its real path, which a glob that goes through a symbolic link may not match.
  return files.some((file) => !namesDependency(glob) || matches(nameOf(file)));
}
