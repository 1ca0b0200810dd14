// Warnings and errors as users receive them, and how they are printed. Their texts are in `catalogue/`.
import { clip, printable } from "../../runtime/report/text.ts";
import type { DiagnosticMessage } from "./define.ts";

/** A position in a file. Lines and columns count from 1. */
export interface SourcePosition {
  file: string;
  line: number;
  column: number;
}

/** A stretch of a file. The end is the position just after its last character. */
export interface SourceRange extends SourcePosition {
  endLine: number;
  endColumn: number;
}

/** A problem in the source code that does not stop the build. */
export interface Warning extends SourceRange {
  /** The stable name of this kind of problem, such as `"side-effect"`. */
  code: string;
  /** What happened and what to do about it. The wording may improve from release to release. */
  message: string;
}

/** A message, with its position if it is about one place in a file. */
export type Problem = DiagnosticMessage & Partial<SourceRange>;

/** For example: `src/cart.ts:5:3: what happened. What to do. [side-effect]` */
export function formatProblem({ file, line, column, message, code }: Problem): string {
  const position = [file, line, column].filter((part) => part !== undefined).join(":");
  return printable(`${position && `${position}: `}${message} [${code}]`);
}

/** A mistake in the user's options, files or command line, as opposed to a bug in assertsite. */
export class InputError extends Error {
  /** The code of the first problem. */
  readonly code: string;
  readonly problems: Problem[];

  constructor(oneOrMore: Problem | Problem[]) {
    const problems = [oneOrMore].flat();
    super(`assertsite: ${problems.map(formatProblem).join("\n")}`);
    this.problems = problems;
    this.code = problems[0]!.code;
    // Node prints the enumerable properties of an uncaught error, and the message has said all this already.
    Object.defineProperty(this, "problems", { enumerable: false });
  }
}

/** For integrations whose tool has no channel for warnings, or would fail the build on one. */
export function printWarnings(warnings: Problem[]): void {
  for (const warning of warnings) console.warn(`assertsite: ${formatProblem(warning)}`);
}

/** Quotes the user's code for use inside a sentence: on one line, cut short, and between backticks. */
export function excerpt(code: string): string {
  return `\`${clip(code.replace(/\s+/g, " "), 80)}\``;
}
