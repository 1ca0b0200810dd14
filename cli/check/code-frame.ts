// Shows the lines around a problem, and marks the problem's first line:
//
//       2 | export function next(queue) {
//     > 3 |   assert(queue.shift());
//         |   ^^^^^^^^^^^^^^^^^^^^^
//       4 | }
import type { SourceRange } from "../../core/diagnostics/problems.ts";
import { lazy } from "../../core/load.ts";
import { printable } from "../../runtime/report/text.ts";

/** @babel/code-frame 7 has no types of its own. */
interface CodeFrameLibrary {
  codeFrameColumns(
    text: string,
    range: Record<"start" | "end", { line: number; column: number }>,
    options: { startLine: number; linesAbove: number; linesBelow: number },
  ): string;
}

const babelCodeFrame = lazy<CodeFrameLibrary>("@babel/code-frame");

const CONTEXT_LINES = 1;

/** A longer line is cut. In a minified file, one line may hold the whole program. */
const MAX_WIDTH = 160;

/** Splits at each line end that JavaScript has, as the parser does when it counts lines. */
export const splitLines = (text: string): string[] => text.split(/\r\n|[\n\r\u2028\u2029]/);

export function codeFrame(lines: string[], { line, column, endLine, endColumn }: SourceRange): string {
  const left = column > MAX_WIDTH ? column - MAX_WIDTH / 2 : 0;
  const visiblePart = (text: string, end = Infinity): string =>
    printable(text.slice(left, Math.min(end, left + MAX_WIDTH)));

  // An escaped control character is wider than the character, so the columns are measured in the escaped text.
  const markedLine = lines[line - 1] ?? "";
  const visibleColumn = (original: number): number => visiblePart(markedLine, original - 1).length + 1;
  const start = { line, column: visibleColumn(column) };
  const end = { line, column: visibleColumn(endLine === line ? endColumn : Infinity) };

  const startLine = Math.max(1, line - CONTEXT_LINES);
  const shown = lines.slice(startLine - 1, line + CONTEXT_LINES).map((text) => visiblePart(text));
  const options = { startLine, linesAbove: CONTEXT_LINES, linesBelow: CONTEXT_LINES };
  return babelCodeFrame().codeFrameColumns(shown.join("\n"), { start, end }, options);
}
