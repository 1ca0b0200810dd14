// `assertsite run --fix`: writes the ignore comment for each `x!` that failed.
import { readFileSync, writeFileSync } from "node:fs";
import type { Launch } from "../../config/launch.ts";
import { readText } from "../../config/read-text.ts";
import { InputError } from "../../core/index.ts";
import { ignoreNonNulls } from "../../core/queries/ignore-non-nulls.ts";
import { isDependency } from "../../core/settings/dependencies.ts";
import { inputsOf } from "../../text/transform.ts";
import { editBytes } from "../audit/edit-bytes.ts";
import { wasWrittenSince } from "../audit/fix.ts";
import { coveredFiles, type CoveredFile } from "./covered-files.ts";
import type { FailedCheck, NonNullFix } from "./summary.ts";

const NOT_FOUND = "it is not in the file as it is on the disk. Write the comment by hand";

/** Edits the sources, and returns a result for each `x!` among `checks`. `startTime` is when the command began. */
export function ignoreFailedNonNulls(checks: FailedCheck[], launch: Launch, startTime: number): NonNullFix[] {
  const nonNulls = checks.filter(({ category }) => category === "x!");
  const files = nonNulls.length > 0 ? coveredFiles(launch) : [];
  return [...new Set(nonNulls.map(({ path }) => path!))].flatMap((path) => {
    const checksInFile = nonNulls.filter((check) => check.path === path);
    const readings = files.filter((file) => file.settings.nameOf(file.path) === file.settings.nameOf(path));
    const obstacleFor = fixFile(readings, new Set(checksInFile.map(({ id }) => id!)), startTime);
    return checksInFile.map((check) => ({ check, obstacle: obstacleFor(check.id!) }));
  });
}

/**
 * Edits one file, and returns a function that says why the `x!` with an id was not fixed, if it was not. `readings` has
 * the file once for each integration, because an id depends on the integration's root.
 */
function fixFile(readings: CoveredFile[], ids: Set<string>, startTime: number): (id: string) => string | undefined {
  if (!readings[0]) return () => NOT_FOUND;
  const { path, settings } = readings[0];
  // The next install would undo the fix. And with pnpm, every project on the machine shares the file.
  if (isDependency(settings.nameOf(path))) return () => 'it is in a dependency. Take that out of "include"';
  try {
    // If the command generates this file, it would undo the fix. If the user has saved it, the `x!` may be another one.
    if (wasWrittenSince(path, startTime)) return () => "its file was written during the run";

    const text = readText(path);
    const inputs = inputsOf(path, text);
    const fixes = readings.flatMap((reading) =>
      inputs.flatMap((input) => ignoreNonNulls(input, reading.settings, ids)),
    );
    const edits = [...new Map(fixes.map(({ edit }) => [edit.start, edit])).values()];
    if (edits.length > 0) writeFileSync(path, editBytes(readFileSync(path), text, edits));
    return (id) => (fixes.some((fix) => fix.id === id) ? undefined : NOT_FOUND);
  } catch (error) {
    if (error instanceof InputError) return () => NOT_FOUND;
    const { code } = error as NodeJS.ErrnoException;
    if (!code) throw error;
    return () => `its file cannot be written (${code})`;
  }
}
