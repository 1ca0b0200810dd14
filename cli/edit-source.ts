// Edits one of the user's source files for `audit --fix` and `run --fix`, unless that would be unsafe or would not last.
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { readText } from "../config/read-text.ts";
import { InputError, type Settings } from "../core/index.ts";
import type { TextEdit } from "../core/queries/rename-calls.ts";
import { isDependency } from "../core/settings/dependencies.ts";
import { editBytes } from "./edit-bytes.ts";

/** How a command words the reasons for which a file was not edited. Each follows "not fixed, because". */
export interface ObstacleWording {
  writtenMeanwhile: string;
  cannotBeRead: string;
  cannotBeWritten: string;
}

/** A time in the future does not count. It comes from a wrong clock, and not from a recent write. */
function wasWrittenSince(path: string, time: number): boolean {
  const { mtimeMs } = statSync(path);
  return mtimeMs > time && mtimeMs < Date.now() + 1;
}

/**
 * Gives the file's text to `planEdits`, and writes the edits in its result. Returns that result, or else the reason why
 * the file was not edited. `startTime` is when the user's command began.
 */
export function editSource<Planned extends { edits: TextEdit[] }>(
  { path, settings }: { path: string; settings: Settings },
  startTime: number,
  wording: ObstacleWording,
  planEdits: (text: string) => Planned,
): Planned | { obstacle: string } {
  // The next install would undo the fix. And with pnpm, every project on the machine shares the file.
  if (isDependency(settings.nameOf(path))) return { obstacle: 'it is in a dependency. Take that out of "include"' };
  try {
    // If the command builds this file, the next build would undo the fix. If the user has saved it, its sites have moved.
    if (wasWrittenSince(path, startTime)) return { obstacle: wording.writtenMeanwhile };

    const text = readText(path);
    const planned = planEdits(text);
    if (planned.edits.length > 0) writeFileSync(path, editBytes(readFileSync(path), text, planned.edits));
    return planned;
  } catch (error) {
    if (error instanceof InputError) return { obstacle: wording.cannotBeRead };
    const { code } = error as NodeJS.ErrnoException;
    if (!code) throw error;
    return { obstacle: `${wording.cannotBeWritten} (${code})` };
  }
}
