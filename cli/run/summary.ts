// The text that `run` prints when the command has ended:
//
//     2 checks failed:
//       src/cache.ts:31:12 in lookup   entries.get(key)   43 times
//       src/queue.ts:8:3 in take       size > 0           once
//     The command ran 212 of the 337 checks in the files it loaded.
import type { Settings } from "../../core/index.ts";
import type { FirstFailure } from "../../runtime/audit/log.ts";
import { labelOf, placeOf, printable, width } from "../../runtime/report/text.ts";
import { count } from "../words.ts";
import type { Colours } from "../colour.ts";
import type { RunLog } from "../launch/run-log.ts";

export interface FailedCheck extends FirstFailure {
  failureCount: number;
}

/** What `--fix` did about one `x!`. */
export interface NonNullFix {
  check: FailedCheck;
  /** Why the comment could not be written, if it could not. */
  obstacle?: string;
}

function describePlace({ site, id }: FailedCheck): string {
  if (site) return printable(placeOf(site));
  return id ? `[assertsite:${printable(id)}]` : "code that was not transformed";
}

/** The checks that failed, sorted by file and line. */
export function failedChecksOf({ firstFailures, failureCounts }: RunLog, settings: Settings): FailedCheck[] {
  const checks = [...firstFailures].map(([key, failure]): FailedCheck => {
    const { site, path } = failure;
    // An integration names a file from its own root. The summary names every file from the root of the run.
    const renamedSite = site && path ? { ...site, file: settings.sitePrefix + settings.nameOf(path) } : site;
    return { ...failure, site: renamedSite, failureCount: failureCounts.get(key) ?? 1 };
  });
  return checks.sort((a, b) => describePlace(a).localeCompare(describePlace(b), "en", { numeric: true }));
}

function padColumn(cells: string[]): string[] {
  const columnWidth = cells.reduce((widest, cell) => Math.max(widest, width(cell)), 0);
  return cells.map((cell) => cell + " ".repeat(columnWidth - width(cell)));
}

function tableOf(checks: FailedCheck[]): string[] {
  const places = padColumn(checks.map(describePlace));
  const expressions = padColumn(checks.map(({ site }) => labelOf(site?.expression ?? "")));
  return checks.map(({ failureCount }, index) => {
    const times = failureCount === 1 ? "once" : `${failureCount} times`;
    return `  ${places[index]}   ${expressions[index]}   ${times}`;
  });
}

/** The reports come first, so that the table is still on the screen when there are many. */
export function formatSummary(checks: FailedCheck[], log: RunLog, { red }: Colours): string {
  const checkCount = [...log.checkCounts.values()].reduce((sum, inFile) => sum + inFile, 0);
  // In watch mode, a check that has run may since have been edited out of its file.
  const ranCount = Math.min(log.runCounts.size, checkCount);
  return [
    "",
    ...checks.flatMap(({ report }) => (report === undefined ? [] : [report, ""])),
    checks.length === 0 ? "No checks failed." : red(`${count(checks.length, "check")} failed:`),
    ...tableOf(checks),
    `The command ran ${ranCount} of the ${count(checkCount, "check")} in the files it loaded.`,
  ].join("\n");
}

export function formatFixes(fixes: NonNullFix[]): string {
  const lines = fixes.flatMap(({ check, obstacle }) =>
    obstacle ? [`${describePlace(check)} was not fixed, because ${obstacle}.`] : [],
  );
  const fixedCount = fixes.length - lines.length;
  if (fixedCount > 0) lines.unshift(`Added ${count(fixedCount, "ignore comment")}. Each marks an x! that was wrong.`);
  return lines.join("\n");
}
