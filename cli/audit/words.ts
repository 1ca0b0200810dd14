import { stripVTControlCharacters } from "node:util";
import { clip, printable } from "../../runtime/report/text.ts";

export const count = (amount: number, noun: string): string => `${amount} ${noun}${amount === 1 ? "" : "s"}`;

export const seconds = (milliseconds: number): string => `${(milliseconds / 1000).toFixed(1)} s`;

/** The first few of some names, for a sentence. */
export function some(names: string[]): string {
  const others = names.length - 3;
  return names.slice(0, 3).join(", ") + (others > 0 ? ` and ${others} more` : "");
}

const OUTPUT_LINES = 60;

/** What a failed run printed: its end, or the first failure for a runner that prints TAP and so does not sum up. */
export function quoteOutput(output: string): string {
  const lines = stripVTControlCharacters(output).trimEnd().split(/\r?\n/);
  const failure = lines.findIndex((line) => /^\s*not ok \d/.test(line));
  const start = Math.max(0, Math.min(lines.length - OUTPUT_LINES, failure === -1 ? Infinity : failure - 20));
  const shown = lines.slice(start, start + OUTPUT_LINES);
  return shown.map((line) => `  | ${printable(clip(line, 300))}`).join("\n");
}
