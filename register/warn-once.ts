// Prints the Node hook's warnings without repeats. A file can be transformed more than once, for example when a test
// runner clears the module cache and loads the file again.
import { formatProblem, printWarnings, type Problem, type Settings } from "../core/index.ts";

const printed = new Set<string>();

export function warnOnce(warnings: Problem[]): void {
  printWarnings(warnings.filter((warning) => !printed.has(formatProblem(warning))));
  for (const warning of warnings) printed.add(formatProblem(warning));
}

/** Prints a warning that is about a whole file. It points at the start of the file. */
export function warnAboutFile(path: string, warning: Problem, settings: Settings): void {
  warnOnce([{ ...warning, file: settings.nameOf(path), line: 1, column: 1 }]);
}
