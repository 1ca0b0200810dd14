// Why the same switches gave two results: chance, or something that one run left for the next.
import { posix } from "node:path";
import { globSync } from "tinyglobby";
import { printable } from "../../runtime/report/text.ts";
import { some } from "./words.ts";

interface Attempt {
  output: string;
  present: Set<string>;
}

/** The files and folders under the working folder. */
export function presentPaths(): Set<string> {
  const ignore = ["**/node_modules/**", "**/.git/**"];
  const paths = globSync("**", { ignore, dot: true, onlyFiles: false, followSymbolicLinks: false });
  return new Set(paths.map((path) => path.replace(/\/$/, "")));
}

const WAY_OUT = "Remove that, and have the tests or the command clear it before they start.";

/** `isLasting`: it passed first, and has failed twice since. */
export function explainChange(passed: Attempt, failed: Attempt, isLasting: boolean): string {
  const added = new Set([...failed.present].filter((path) => !passed.present.has(path)));
  const left = [...added].filter((path) => !added.has(posix.dirname(path))).sort();
  // Most suites leave something harmless, such as a coverage report.
  const lines = failed.output.split("\n").filter((line) => /exist|not ?empty/i.test(line));
  const blamed = left.filter((path) => lines.some((line) => line.includes(posix.basename(path))));
  if (blamed.length > 0) return `An earlier run left ${printable(some(blamed))} behind. ${WAY_OUT}`;
  if (!isLasting) return "Mend the flaky test, or leave it out of the command.";
  const what =
    left.length > 0 ? `These are new: ${printable(some(left))}.` : "It may be a temporary file or a database.";
  return `It now fails each time, so an earlier run has probably left something behind. ${what} ${WAY_OUT}`;
}
