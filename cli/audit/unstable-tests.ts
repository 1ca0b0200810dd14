// Explains why two runs with the same checks gave different results. Either a test is flaky, or one run has left
// something behind for the next: a test that fails because a check is off may well skip its clean-up.
import { posix } from "node:path";
import { globSync } from "tinyglobby";
import { auditUnstableTests } from "../../core/diagnostics/catalogue/audit-and-run.ts";
import { NoVerdictError } from "./no-verdict.ts";
import { some } from "../words.ts";

/** The files and folders under the working folder. */
export function listProjectPaths(): Set<string> {
  const ignore = ["**/node_modules/**", "**/.git/**"];
  const paths = globSync("**", { ignore, dot: true, onlyFiles: false, followSymbolicLinks: false });
  return new Set(paths.map((path) => path.replace(/\/$/, "")));
}

interface DifferingRuns {
  title: string;
  passed: { pathsAtStart: Set<string> };
  failed: { pathsAtStart: Set<string>; output: string };
  /** Whether the command passed first, and has failed twice since. */
  keepsFailing: boolean;
}

export function unstableTestsError({ title, passed, failed, keepsFailing }: DifferingRuns): NoVerdictError {
  const newPaths = new Set([...failed.pathsAtStart].filter((path) => !passed.pathsAtStart.has(path)));
  const leftovers = [...newPaths].filter((path) => !newPaths.has(posix.dirname(path))).sort();

  // Most suites leave something harmless, such as a coverage report. So only a path that an error mentions is blamed.
  const errorLines = failed.output.split("\n").filter((line) => /exist|not ?empty/i.test(line));
  const blamed = leftovers.filter((path) => errorLines.some((line) => line.includes(posix.basename(path))));
  if (blamed.length > 0)
    return new NoVerdictError(auditUnstableTests.knownLeftovers(title, some(blamed)), failed.output);
  if (!keepsFailing) return new NoVerdictError(auditUnstableTests.flaky(title), failed.output);
  const files = leftovers.length > 0 ? some(leftovers) : undefined;
  return new NoVerdictError(auditUnstableTests.probableLeftovers(title, files), failed.output);
}
