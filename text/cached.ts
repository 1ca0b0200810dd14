// `transformText` for hosts whose tool has no cache. The parser and the core are loaded only when a file needs them.
import { isOwnFile, ownModule } from "../config/own-files.ts";
import type { Settings, Warning } from "../core/index.ts";
import { isLoading, lazy } from "../core/load.ts";
import type { Transformed } from "./mapped.ts";
import { stored } from "./store.ts";

export const uncached = lazy<typeof import("./transform.ts")>(ownModule("text/transform.ts", "require"));

/** All that comes of transforming a file. */
interface Result {
  edited?: { code: string; mappings: string };
  warnings: Warning[];
  /** See `Usage.adoptionsUsedBy`. */
  used: number[];
}

function resultOf(path: string, text: string, settings: Settings, isMapped: boolean): Result {
  const result: Omit<Result, "used"> = { warnings: [] };
  const used = settings.usage.adoptionsUsedBy(() => {
    const made = uncached().transformText(path, text, settings, (warnings) => (result.warnings = warnings));
    result.edited = made && { code: made.code, mappings: isMapped ? made.map(path).mappings : "" };
  });
  return { ...result, used };
}

/** A source map takes an eighth of the time, so a host that will not ask for one says so. */
export function transformCached(
  path: string,
  text: string,
  settings: Settings,
  warn: (warnings: Warning[]) => void,
  isMapped = true,
): Transformed | undefined {
  const { modules, audit } = settings;
  if (!modules.mayBeMentionedIn(text) || isLoading() || isOwnFile(path)) return undefined;
  const file = settings.nameOf(path);
  const mentions = settings.covers(file) || settings.isIncludeOverridden(file) ? modules.mentionedIn(text, file) : [];
  if (mentions.length === 0) return undefined;

  // Where an import leads may depend on files that no fingerprint holds, so that is worked out each time.
  const found = mentions.map(({ offset, module }) => [offset, module?.key, module?.isUnconfirmed]);
  const name = JSON.stringify([path, file]);
  const make = (): Result => resultOf(path, text, settings, isMapped);
  // Each audit has settings of its own, whose entries would never be used again.
  const { edited, warnings, used } = audit
    ? make()
    : stored(settings, name, [JSON.stringify([found, isMapped]), text], make);
  settings.usage.addAdoptions(used);
  warn(settings.usage.withNoticeOnce(warnings));
  if (!edited) return undefined;
  const { code, mappings } = edited;
  return { code, map: (source) => ({ version: 3, sources: [source], sourcesContent: [text], names: [], mappings }) };
}
