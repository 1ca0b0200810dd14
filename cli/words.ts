// Small pieces of English for the progress lines, messages and summaries of the commands.
import { stripVTControlCharacters } from "node:util";
import { clip, printable } from "../runtime/report/text.ts";

/** For example, "1 site" or "3 sites". */
export const count = (amount: number, noun: string): string => `${amount} ${noun}${amount === 1 ? "" : "s"}`;

export const seconds = (milliseconds: number): string => `${(milliseconds / 1000).toFixed(1)} s`;

/** Lists the first three names, as in "a.js, b.js, c.js and 2 more". */
export function some(names: string[]): string {
  const otherCount = names.length - 3;
  return names.slice(0, 3).join(", ") + (otherCount > 0 ? ` and ${otherCount} more` : "");
}

const QUOTED_LINES = 60;
const LINES_BEFORE_TAP_FAILURE = 20;

/** Quotes the end of a failed run's output. TAP has no summary at its end, so there the first failure is quoted. */
export function quoteOutput(output: string): string {
  const lines = stripVTControlCharacters(output).trimEnd().split(/\r?\n/);
  const firstTapFailure = lines.findIndex((line) => /^\s*not ok \d/.test(line));
  let start = lines.length - QUOTED_LINES;
  if (firstTapFailure !== -1) start = Math.min(start, firstTapFailure - LINES_BEFORE_TAP_FAILURE);
  const quoted = lines.slice(Math.max(0, start)).slice(0, QUOTED_LINES);
  return quoted.map((line) => `  | ${printable(clip(line, 300))}`).join("\n");
}
