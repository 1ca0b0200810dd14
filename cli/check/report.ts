// What `assertsite check` prints: text for people, or JSON for programs.
import { readText } from "../../config/read-text.ts";
import { formatProblem, type Problem, type SourceRange } from "../../core/diagnostics/problems.ts";
import { unicodeEscape } from "../../runtime/report/text.ts";
import { coloursFor } from "../colour.ts";
import type { ProjectSourceFile } from "../sources.ts";
import { codeFrame, splitLines } from "./code-frame.ts";

/** Programs read this format, so a field can be added but never changed. */
const FORMAT_VERSION = 1;

/** Every diagnostic has every field. What does not apply is `null`, such as the position of a problem with an option. */
export function formatJson(problems: Problem[]): string {
  const diagnostics = problems.map(({ code, file, line, column, endLine, endColumn, message }) => {
    return { code, file, line, column, endLine, endColumn, message };
  });
  const json = JSON.stringify({ version: FORMAT_VERSION, diagnostics }, (_key, value: unknown) => value ?? null, 2);
  // `JSON.stringify` leaves some characters unescaped that a terminal treats as commands. None of them is in ASCII's
  // printable range.
  return json.replace(/[^\n -~]/g, unicodeEscape);
}

const hasRange = (problem: Problem): problem is Problem & SourceRange => problem.endLine !== undefined;

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** `files` are all the files that were checked. */
export function formatText(problems: Problem[], files: ProjectSourceFile[]): string {
  const { bold, green, red } = coloursFor(process.stdout);
  const checked = `Checked ${counted(files.length, "file")}`;
  if (problems.length === 0) return green(`${checked}, and found no problems.`);

  const namesWithFrames = new Set(problems.filter(hasRange).map(({ file }) => file));
  const linesByName = new Map(
    files.filter(({ name }) => namesWithFrames.has(name)).map(({ name, path }) => [name, splitLines(readText(path))]),
  );
  const blocks = problems.map((problem) => {
    const heading = bold(formatProblem(problem));
    return hasRange(problem) ? `${heading}\n${codeFrame(linesByName.get(problem.file)!, problem)}` : heading;
  });
  return [...blocks, red(`${checked}, and found ${counted(problems.length, "problem")}.`)].join("\n\n");
}
