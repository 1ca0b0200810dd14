import { clip, printable } from "../runtime/report/text.ts";

/** Something wrong with the user's options or files, as opposed to a fault of ours. */
export class InputError extends Error {
  constructor(message: string) {
    super(`assertsite: ${printable(message)}`);
  }
}

export interface Location {
  file: string;
  line: number;
  column: number;
}

/** Something the user should know about a build that goes on. */
export interface Warning extends Location {
  message: string;
}

export function describe({ file, line, column, message }: Warning): string {
  return printable(`${file}:${line}:${column}: ${message}`);
}

/** For hosts that have no channel for warnings, or that would fail the build on one. */
export function printWarnings(warnings: Warning[]): void {
  for (const warning of warnings) console.warn(`assertsite: ${describe(warning)}`);
}

/** A user's code, short enough to stand inside a sentence. */
export function excerpt(code: string): string {
  return `\`${clip(code.replace(/\s+/g, " "), 80)}\``;
}
