// `logListener`, which prints each failure and lets the program continue.
import { report, reportParts } from "../report/report.ts";
import type { Failure, Listener } from "../types.ts";

/** The most sites that a listener keeps state for. This bounds its memory. */
export const MAX_TRACKED_SITES = 1000;

/** How many failures of one site are printed in full. */
const FULL_REPORTS_PER_SITE = 3;

/**
 * Identifies the site of a failure. Code that was not transformed has no id, so its message is used. Digits are
 * removed, so that "bad row 1" and "bad row 2" count as the same site.
 */
export const siteKey = ({ id, message = "" }: Failure): string => id ?? message.slice(0, 99).replace(/\d/g, "");

function describeRepeatedFailure(count: number, failure: Partial<Failure>): string {
  const { id, site, message } = failure;
  return `Failed ${count} times: ${message ? reportParts(failure).headline : ""}${reportParts({ id, site }).body}`;
}

/**
 * Creates a listener that prints failures and traces to the console, and continues. It prints the first three failures
 * of each site in full. After that it prints only a count, at the 10th, 100th, 1000th … failure.
 */
export function logListener(): Listener {
  // All the sites beyond the limit share one count, under the key `false`.
  const failureCounts = new Map<string | false, number>();
  return {
    name: "log",
    fail(failure) {
      const isTracked = failureCounts.has(siteKey(failure)) || failureCounts.size < MAX_TRACKED_SITES;
      const key = isTracked && siteKey(failure);
      const count = (failureCounts.get(key) ?? 0) + 1;
      failureCounts.set(key, count);
      if (count <= FULL_REPORTS_PER_SITE) {
        console.error(`AssertionError: ${report(failure)}`);
      } else if (Number.isInteger(Math.log10(count))) {
        console.error(describeRepeatedFailure(count, isTracked ? failure : { message: "other sites" }));
      }
    },
    write: (entry) => console.error(report(entry)),
  };
}
