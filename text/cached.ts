// `transformText` with a cache on disk, for the integrations whose tool has no cache of its own. The parser and the core
// are loaded only when a file is missing from the cache.
import { logFile, logUnchanged } from "../config/log.ts";
import { isOwnFile, ownModule } from "../config/own-files.ts";
import type { Settings, Warning } from "../core/index.ts";
import { isLoadingOwnDependency, lazy } from "../core/load.ts";
import type { MapDetail, Transformed } from "./mapped.ts";
import { readOrCompute } from "./store.ts";

export const loadTextTransform = lazy<typeof import("./transform.ts")>(ownModule("text/transform.ts", "require"));

/** Everything that transforming a file produces, so that a cache hit has the same effects as a miss. */
interface CachedTransform {
  /** Absent if the file has nothing to change. */
  output?: { code: string; mappings: string };
  warnings: Warning[];
  /** See `Usage.adoptionsUsedBy`. */
  usedAdoptions: number[];
}

function runTransform(path: string, text: string, settings: Settings, mapDetail: MapDetail | "none"): CachedTransform {
  let output: CachedTransform["output"];
  const warnings: Warning[] = [];
  const usedAdoptions = settings.usage.adoptionsUsedBy(() => {
    const transformed = loadTextTransform().transformText(path, text, settings, (found) => {
      for (const warning of found) warnings.push(warning);
    });
    if (!transformed) return;
    const mappings = mapDetail === "none" ? "" : transformed.map(path, mapDetail).mappings;
    output = { code: transformed.code, mappings };
  });
  return { output, warnings, usedAdoptions };
}

/**
 * Returns `undefined` when there is nothing to change. The source map is stored along with the code, so its detail is
 * chosen here. A map takes an eighth of the time, so an integration that will not ask for one passes "none".
 */
export function transformCached(
  path: string,
  text: string,
  settings: Settings,
  warn: (warnings: Warning[]) => void,
  mapDetail: MapDetail | "none" = "full",
): Transformed | undefined {
  if (isLoadingOwnDependency() || isOwnFile(path)) return undefined;
  const { transformed, warnings, isFromCache } = lookUpOrTransform(path, text, settings, mapDetail);
  warn(settings.usage.withNoticeOnce(warnings));
  if (transformed) logFile(settings, path, isFromCache ? "from-cache" : "transformed");
  else logUnchanged(settings, path, text, warnings);
  return transformed;
}

/** What `transformCached` would return, without its warnings and its line in the log. */
export function previewTransform(path: string, text: string, settings: Settings): Transformed | undefined {
  return lookUpOrTransform(path, text, settings, "full").transformed;
}

function lookUpOrTransform(
  path: string,
  text: string,
  settings: Settings,
  mapDetail: MapDetail | "none",
): { transformed?: Transformed; warnings: Warning[]; isFromCache?: boolean } {
  const { modules, usage } = settings;
  if (!modules.mayBeMentionedIn(text)) return { warnings: [] };
  const file = settings.nameOf(path);
  if (!settings.covers(file) && !settings.isIncludeOverridden(file)) return { warnings: [] };
  const mentions = modules.mentionedIn(text, file);
  if (mentions.length === 0) return { warnings: [] };

  // What an import resolves to can depend on files that the settings' fingerprint does not cover. So the imports are
  // resolved every time, and the cache entry is valid only for the same results.
  const resolvedImports = mentions.map(({ offset, module }) => [offset, module?.key, module?.isUnconfirmed]);
  const key = { name: JSON.stringify([path, file, mapDetail]), inputs: [JSON.stringify(resolvedImports), text] };
  let isFromCache = true;
  function compute(): CachedTransform {
    isFromCache = false;
    return runTransform(path, text, settings, mapDetail);
  }
  // Each audit has settings of its own, so its entries would never be used again.
  const { output, warnings, usedAdoptions } = settings.audit ? compute() : readOrCompute(settings, key, compute);

  usage.addAdoptions(usedAdoptions);
  if (!output) return { warnings };
  const { code, mappings } = output;
  const map: Transformed["map"] = (source) => ({
    version: 3,
    sources: [source],
    sourcesContent: [text],
    names: [],
    mappings,
  });
  return { transformed: { code, map }, warnings, isFromCache };
}
