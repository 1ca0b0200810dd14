// Prints a command's warnings and errors on standard error, in colour if that is a terminal.
import { formatProblem, type InputError, type Problem } from "../core/index.ts";
import { coloursFor } from "./colour.ts";

const PREFIX = "assertsite:";

/** Prints problems that do not stop the command. */
export function printProblems(problems: Problem[]): void {
  const { yellow } = coloursFor(process.stderr);
  for (const problem of problems) console.warn(`${yellow(PREFIX)} ${formatProblem(problem)}`);
}

export function printError(error: InputError): void {
  console.error(error.message.replace(PREFIX, coloursFor(process.stderr).red));
}
