// Detects that another hook has compiled a file before assertsite's hook saw it. Such text must not be transformed,
// because its sites would name lines and columns that the user's file does not have.
import { readFileSync } from "node:fs";
import { compiledByAnotherHook } from "../core/diagnostics/catalogue/node-hook.ts";
import type { Settings } from "../core/index.ts";
import { isLoadingOwnDependency } from "../core/load.ts";
import { TYPESCRIPT_FILE } from "../core/settings/file-types.ts";
import { withRealFs } from "../runtime/platform/real-fs.ts";
import { loadTextTransform } from "../text/cached.ts";
import { warnAboutFile } from "./warn-once.ts";

const withoutByteOrderMark = (text: string): string => text.replace(/^\uFEFF/, "");

/**
 * Returns the file's source if `text` differs from it. Returns `undefined` if `text` is the source, and also if the
 * transform would skip the file anyway.
 */
export function sourceIfCompiled(path: string, text: string, settings: Settings): string | undefined {
  if (isLoadingOwnDependency()) return undefined;
  // Compiled TypeScript may show no trace of its checks: `x!` is removed along with the types.
  if (!TYPESCRIPT_FILE.test(path) && !settings.modules.mayBeMentionedIn(text)) return undefined;
  if (!settings.covers(settings.nameOf(path))) return undefined;
  try {
    // The file is read as bytes, because `transformNextRead` may be waiting for a read of it as text.
    const source = withRealFs(() => readFileSync(path)).toString();
    return withoutByteOrderMark(source) === withoutByteOrderMark(text) ? undefined : source;
  } catch {
    // A hook has generated the module, so `text` is the only source that it has.
    return undefined;
  }
}

/** Warns that the file is not transformed, unless the transform would have changed nothing. */
export function warnOfCompiledText(path: string, compiled: string, source: string, settings: Settings): void {
  // A source that is not TypeScript may be in a language that only the other hook can parse.
  const text = TYPESCRIPT_FILE.test(path) ? source : compiled;
  const wouldChange = withRealFs(() => loadTextTransform().transformText(path, text, settings, () => {}));
  if (wouldChange) warnAboutFile(path, compiledByAnotherHook.inMode(settings.mode), settings);
}
