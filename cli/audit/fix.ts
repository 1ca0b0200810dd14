// `assertsite audit --fix`: edits the sources so that a release build keeps what the tests need.
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { readText } from "../../config/read-text.ts";
import { fixFile, type Need } from "../../core/queries/audit.ts";
import { isDependency } from "../../core/settings/dependencies.ts";
import { inputsOf } from "../../text/transform.ts";
import { editBytes } from "./edit-bytes.ts";
import type { JudgedSite } from "./judged-sites.ts";
import type { AuditedSource } from "./sources.ts";

/** What `--fix` did about a site, or why it did nothing. */
export interface FixResult {
  isFixed: boolean;
  note: string;
}

const notFixed = (reason: string): FixResult => ({ isFixed: false, note: `not fixed, because ${reason}` });

/** Edits the sources, and returns a result for each needed site, by key. `startTime` is when the audit began. */
export function fixSources(sources: AuditedSource[], sites: JudgedSite[], startTime: number): Map<string, FixResult> {
  const needs = new Map<string, Need>();
  const results = new Map<string, FixResult>();
  for (const { key, need } of sites) {
    if (!need) continue;
    needs.set(key, need);
    results.set(key, notFixed("it is not in the sources that `list` finds. Fix the call in its source"));
  }

  for (const source of sources) {
    const neededKeys = source.sites.map(({ key }) => key).filter((key) => needs.has(key));
    if (neededKeys.length === 0) continue;
    const resultFor = fixSource(source, needs, startTime);
    for (const key of neededKeys) results.set(key, resultFor(key));
  }
  return results;
}

/** Edits one file, and returns a function that gives the result for each of its needed sites. */
function fixSource(source: AuditedSource, needs: Map<string, Need>, startTime: number): (key: string) => FixResult {
  const { path, settings } = source;
  // The next install would undo the fix. And with pnpm, every project on the machine shares the file.
  if (isDependency(settings.nameOf(path))) return () => notFixed('it is in a dependency. Take that out of "include"');
  try {
    // If the command builds this file, the next build would undo the fix. If the user has saved it, its sites have moved.
    if (wasWrittenSince(path, startTime)) return () => notFixed("this file was written during the audit");

    const text = readText(path);
    const fixes = inputsOf(path, text).map((input) => fixFile(input, settings, needs));
    const edits = fixes.flatMap((fix) => fix.edits);
    if (edits.length > 0) writeFileSync(path, editBytes(readFileSync(path), text, edits));

    const notes = new Map(fixes.flatMap(({ done }) => [...done]));
    return (key) => {
      const note = notes.get(key);
      return note ? { isFixed: true, note } : notFixed("its value is used. Check the value with invariant first");
    };
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (!code) throw error;
    return () => notFixed(`the file cannot be written (${code})`);
  }
}

/** A time in the future does not count. It comes from a wrong clock, and not from a recent write. */
export function wasWrittenSince(path: string, time: number): boolean {
  const { mtimeMs } = statSync(path);
  return mtimeMs > time && mtimeMs < Date.now() + 1;
}
