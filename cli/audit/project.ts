import { recordedIntegrations } from "../../config/launch.ts";
import { loadSettings, unmatchedWarnings } from "../../config/index.ts";
import { readText } from "../../config/read-text.ts";
import { auditFile, type AuditedSite } from "../../core/queries/audit.ts";
import { InputError, printWarnings, type Settings, type Warning } from "../../core/index.ts";
import { inputsOf } from "../../text/transform.ts";
import { helperWarnings, sourcesOf } from "../sources.ts";

/** A file that has asserts, and the settings under which it has them. */
export interface Source {
  path: string;
  settings: Settings;
  sites: AuditedSite[];
  /** About the asserts that cannot be followed, and so are no sites. */
  warnings: Warning[];
}

const isUnder = ({ nameOf }: Settings, path: string): boolean => !nameOf(path).startsWith("../");

/** A file that cannot be read is reported, and is no reason to stop: had a test loaded it, that would have failed. */
export function readFiles(paths: string[], settings: Settings): Source[] {
  return paths.flatMap((path) => {
    try {
      const found = inputsOf(path, readText(path)).map((input) => auditFile(input, settings));
      const sites = found.flatMap((part) => part.sites);
      const warnings = found.flatMap((part) => part.warnings);
      return sites.length + warnings.length > 0 ? [{ path, settings, sites, warnings }] : [];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      console.error(error.message);
      return [];
    }
  });
}

/** The project's sources. Under the root of a host that the tests have used, the options of that host count. */
export function readSources(own: Settings, outDir: string | undefined, folder: string): Source[] {
  const hosts = recordedIntegrations(folder).map(({ options, root }) => loadSettings(options, { root }));
  const pathsOf = (settings: Settings): string[] => sourcesOf(settings, outDir).map(({ path }) => path);
  const others = pathsOf(own).filter((path) => !hosts.some((host) => isUnder(host, path)));
  const sources = [...hosts.flatMap((host) => readFiles(pathsOf(host), host)), ...readFiles(others, own)];

  const deciding = hosts.length > 0 ? hosts : [own];
  const warnings = deciding.flatMap((settings) => unmatchedWarnings(settings, true));
  for (const warning of new Set(warnings)) console.error(`assertsite: ${warning}`);

  printWarnings(deciding.flatMap((settings) => helperWarnings(sourcesOf(settings, outDir), settings)));

  // Where two hosts take a file, the one that finds more in it knows of more that could be needed.
  const fewestFirst = sources.toSorted((a, b) => a.sites.length - b.sites.length);
  return [...new Map(fewestFirst.map((source) => [source.path, source])).values()];
}
