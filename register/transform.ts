import { readFileSync } from "node:fs";
import { printWarnings, formatProblem, type Options, type Settings, type Problem } from "../core/index.ts";
import { isLoading } from "../core/load.ts";
import { withRealFs } from "../runtime/platform/real-fs.ts";
import { composeMaps, ownMap, withInlineMap } from "../text/source-maps.ts";
import { transformCached, uncached } from "../text/cached.ts";
import { coverageNote } from "./coverage.ts";

/** All that another thread needs to make the same settings. */
export interface Setup {
  options?: Options;
  root: string;
}

/** Files whose source has been through the transform, so that what is made of it afterwards is left alone. */
export const seen: Set<string> = new Set();

export const TYPESCRIPT: RegExp = /\.([cm]?ts|tsx)$/;

const printed = new Set<string>();

/** A file may pass by more than once, as when a runner throws away what was loaded and reads it again. */
export function warnOnce(warnings: Problem[]): void {
  printWarnings(warnings.filter((warning) => !printed.has(formatProblem(warning))));
  for (const warning of warnings) printed.add(formatProblem(warning));
}

/** The new text with its source map, or nothing when there is nothing to change. */
export function transformModule(path: string, text: string, settings: Settings): string | undefined {
  const result = withRealFs(() => transformCached(path, text, settings, warnOnce));
  if (!result) return undefined;
  const map = result.map(path);
  return withInlineMap(result.code, {
    ...withRealFs(() => composeMaps(map, ownMap(path, text))),
    ...(settings.isCovered && coverageNote(text, result.code, map)),
  });
}

const withoutMark = (text: string): string => text.replace(/^\uFEFF/, "");

/**
 * The file as it was written, if `text` is something else that another hook has made of it. A site in such text would
 * be a place that the user cannot open.
 */
export function sourceBehind(path: string, text: string, settings: Settings): string | undefined {
  if (isLoading()) return undefined;
  // Compiled TypeScript has no trace of a check that went with its types.
  if (!TYPESCRIPT.test(path) && !settings.modules.mayBeMentionedIn(text)) return undefined;
  if (!settings.covers(settings.nameOf(path))) return undefined;
  try {
    // A read of text may be waited for, and be given ours.
    const written = withRealFs(() => readFileSync(path)).toString();
    return withoutMark(written) === withoutMark(text) ? undefined : written;
  } catch {
    // A hook has made the file up, so its text is all the source there is.
    return undefined;
  }
}

export function warnOfCompiled(path: string, compiled: string, written: string, settings: Settings): void {
  // Any other source may be in a language that only its hook can read.
  const text = TYPESCRIPT.test(path) ? written : compiled;
  if (!withRealFs(() => uncached().transformText(path, text, settings, () => {}))) return;
  const loss = settings.mode === "release" ? "its asserts stay in" : "its asserts have no sites";
  const message = `another hook compiles this file before assertsite can read it, so ${loss}. Call assertsite/transform from that hook, or build first.`;
  warnOnce([{ file: settings.nameOf(path), line: 1, column: 1, message }]);
}
