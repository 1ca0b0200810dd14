// `assertsite run --fix`: writes the ignore comment for each `x!` that failed.
import type { Launch } from "../../config/launch.ts";
import { ignoreNonNulls } from "../../core/queries/ignore-non-nulls.ts";
import { inputsOf } from "../../text/transform.ts";
import { editSource, type ObstacleWording } from "../edit-source.ts";
import { coveredFiles, type CoveredFile } from "./covered-files.ts";
import type { FailedCheck, NonNullFix } from "./summary.ts";

const NOT_FOUND = "it is not in the file as it is on the disk. Write the comment by hand";

const OBSTACLES: ObstacleWording = {
  writtenMeanwhile: "its file was written during the run",
  cannotBeRead: NOT_FOUND,
  cannotBeWritten: "its file cannot be written",
};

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
  const [file] = readings;
  if (!file) return () => NOT_FOUND;
  const result = editSource(file, startTime, OBSTACLES, (text) => {
    const inputs = inputsOf(file.path, text);
    const fixes = readings.flatMap(({ settings }) => inputs.flatMap((input) => ignoreNonNulls(input, settings, ids)));
    const edits = [...new Map(fixes.map(({ edit }) => [edit.start, edit])).values()];
    return { edits, fixedIds: new Set(fixes.map(({ id }) => id)) };
  });
  if ("obstacle" in result) return () => result.obstacle;
  return (id) => (result.fixedIds.has(id) ? undefined : NOT_FOUND);
}
