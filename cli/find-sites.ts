// Collects the call sites of a whole project, for `list` and `explain`.
import { readText } from "../config/read-text.ts";
import { findUnmatchedOptions } from "../config/unmatched-options.ts";
import { InputError, listSites, type ListedSite, type Warning } from "../core/index.ts";
import { inputsOf } from "../text/transform.ts";
import { configFor, settingsFor, type Flags } from "./flags.ts";
import { printError, printProblems } from "./output.ts";
import { helperWarnings, sourcesOf } from "./sources.ts";

export interface ProjectSites {
  sites: ListedSite[];
  warnings: Warning[];
  /** False if a file could not be read or parsed. Its error has been printed, and the other files are still listed. */
  isComplete: boolean;
}

/** The sites under `paths`, or under the root if there are none. */
export function findSites(paths: string[], flags: Flags): ProjectSites {
  const tsconfig = configFor(flags);
  const settings = settingsFor(flags, tsconfig);
  const files = sourcesOf(settings, tsconfig.outDir, paths);

  let isComplete = true;
  const results = files.flatMap(({ name, path }) => {
    try {
      return inputsOf(name, readText(path)).map((input) => listSites(input, settings));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      printError(error);
      isComplete = false;
      return [];
    }
  });

  const hasSeenAllFiles = paths.length === 0 && isComplete;
  printProblems(findUnmatchedOptions(settings, hasSeenAllFiles));
  return {
    sites: results.flatMap(({ sites }) => sites),
    warnings: [...results.flatMap(({ warnings }) => warnings), ...helperWarnings(files, settings)],
    isComplete,
  };
}
