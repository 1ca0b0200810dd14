// Reads the call sites of the project's source files.
import { loadSettings, unmatchedWarnings } from "../../config/index.ts";
import { recordedIntegrations } from "../../config/launch.ts";
import { readText } from "../../config/read-text.ts";
import { InputError, type Settings } from "../../core/index.ts";
import { auditFile, type AuditedFile } from "../../core/queries/audit.ts";
import { inputsOf } from "../../text/transform.ts";
import type { LaunchedProject } from "../launch/index.ts";
import { printError, printProblems } from "../output.ts";
import { helperWarnings, sourcesOf } from "../sources.ts";

/** A source file, with the settings under which it was read. */
export interface AuditedSource extends AuditedFile {
  path: string;
  settings: Settings;
}

/** Throws an `InputError` if the file cannot be read or parsed. */
export function readSource(path: string, settings: Settings): AuditedSource {
  // A Vue, Svelte or Astro file can have several scripts.
  const scripts = inputsOf(path, readText(path)).map((input) => auditFile(input, settings));
  return {
    path,
    settings,
    sites: scripts.flatMap(({ sites }) => sites),
    readsDebug: scripts.some(({ readsDebug }) => readsDebug),
    warnings: scripts.flatMap(({ warnings }) => warnings),
  };
}

/** A file that cannot be parsed is reported and skipped. If a test had loaded that file, the test would have failed. */
export function readSources(paths: string[], settings: Settings): AuditedSource[] {
  return paths.flatMap((path) => {
    try {
      return [readSource(path, settings)];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      printError(error);
      return [];
    }
  });
}

/**
 * Reads all the sources, after the first run. Under the root of an integration that the tests have used, the options of
 * that integration apply.
 */
export function readProjectSources({ settings, config }: LaunchedProject, launchFolder: string): AuditedSource[] {
  const integrations = recordedIntegrations(launchFolder).map(({ options, root }) => loadSettings(options, { root }));
  const pathsUnder = (chosen: Settings): string[] => sourcesOf(chosen, config.outDir).map(({ path }) => path);
  const isUnderIntegration = (path: string): boolean =>
    integrations.some(({ nameOf }) => !nameOf(path).startsWith("../"));
  const otherPaths = pathsUnder(settings).filter((path) => !isUnderIntegration(path));
  const sources = [
    ...integrations.flatMap((integration) => readSources(pathsUnder(integration), integration)),
    ...readSources(otherPaths, settings),
  ];

  // If two integrations cover a file, the reading with more sites wins, because more of its sites could be needed.
  const fewestSitesFirst = sources.toSorted((a, b) => a.sites.length - b.sites.length);
  const chosenSources = [...new Map(fewestSitesFirst.map((source) => [source.path, source])).values()];
  printSourceWarnings(chosenSources, integrations.length > 0 ? integrations : [settings], config.outDir);
  return chosenSources;
}

/** Call this only after every source has been read. Until then, an `adopt` entry may seem to match nothing. */
export function printSourceWarnings(sources: AuditedSource[], settingsInUse: Settings[], outDir?: string): void {
  const unmatched = settingsInUse.flatMap((settings) => unmatchedWarnings(settings, true));
  for (const warning of new Set(unmatched)) console.error(`assertsite: ${warning}`);
  printProblems(settingsInUse.flatMap((settings) => helperWarnings(sourcesOf(settings, outDir), settings)));
  printProblems(sources.flatMap(({ warnings }) => warnings));
}
