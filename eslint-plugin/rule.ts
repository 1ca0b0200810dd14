// Makes the rule for one diagnostic. The first rule that visits a file analyses it, and the others reuse the result.
import { resolve } from "node:path";
import type { DiagnosticDescription } from "../core/diagnostics/define.ts";
import { formatProblem, InputError, type Problem, type Settings } from "../core/index.ts";
import { checkFile, type CheckedWarning } from "../core/queries/check.ts";
import { printable } from "../runtime/report/text.ts";
import { lintedInputs } from "./inputs.ts";
import { settingsForFile } from "./settings.ts";
import type { LintContext, LintReport, LintRule } from "./types.ts";

type FileProblem = Problem & Partial<CheckedWarning>;

/** The key is the linter's tree, which is new each time that a file is linted. oxlint 1.99 reuses `sourceCode`. */
const problemsByProgram = new WeakMap<object, FileProblem[]>();

export function createRule({ code, summary }: DiagnosticDescription): LintRule {
  return {
    meta: { type: "problem", docs: { description: summary }, hasSuggestions: true, schema: [] },
    create: (context: LintContext) => ({
      Program(program) {
        if (!problemsByProgram.has(program)) problemsByProgram.set(program, findProblems(context));
        for (const problem of problemsByProgram.get(program)!) {
          if (problem.code === code) context.report(toReport(problem));
        }
      },
    }),
  };
}

/** An exception would end the whole run of the linter, so each mistake of the user's becomes a report. */
function findProblems(context: LintContext): FileProblem[] {
  // A block of code from a processor is not a file that a build sees. It may be an example in a Markdown file.
  if (context.filename !== context.physicalFilename) return [];
  const path = resolve(context.cwd, context.filename);

  let settings: Settings;
  try {
    settings = settingsForFile(path, context.cwd);
  } catch (error) {
    // No rule can work with a broken configuration. It has no rule of its own, so the rule that came first reports it.
    for (const problem of problemsIn(error)) context.report(toReport({ message: formatProblem(problem) }));
    return [];
  }

  try {
    return lintedInputs(path, context).flatMap((input) => checkFile(input, settings));
  } catch (error) {
    return problemsIn(error);
  }
}

/** Any other error than an `InputError` is a bug in assertsite, and is thrown again. */
function problemsIn(error: unknown): Problem[] {
  if (error instanceof InputError) return error.problems;
  throw error;
}

/** A problem without a position is reported at the start of the file. */
function toReport(problem: Omit<FileProblem, "code">): LintReport {
  const { message, line = 1, column = 1, endLine = line, endColumn = column, suggest } = problem;
  return {
    message: printable(message),
    loc: { start: { line, column: column - 1 }, end: { line: endLine, column: endColumn - 1 } },
    suggest: (suggest?.() ?? []).map(({ title, edits }) => ({
      desc: title,
      fix: () => edits.map(({ start, end, text }) => ({ range: [start, end], text })),
    })),
  };
}
