import { report } from "./report.ts";
import type { Failure, Listener } from "./types.ts";

const FULL_REPORTS = 3;

/** How many sites a listener remembers. */
export const MAX_SITES = 1000;

/** What tells one site from another. Code that was not transformed has only its message, less the numbers in it. */
export const siteKey = ({ id, message = "" }: Failure): string => id ?? message.slice(0, 99).replace(/\d/g, "");

/** Writes failures and traces to the console and continues. A site gets three reports, then a count at 10, 100, … */
export function logListener(): Listener {
  const counts = new Map<string, number>();
  return {
    name: "log",
    fail(failure) {
      let key = siteKey(failure);
      const isTracked = counts.has(key) || counts.size < MAX_SITES;
      if (!isTracked) key = "0";
      const count = (counts.get(key) ?? 0) + 1;
      counts.set(key, count);
      if (count <= FULL_REPORTS) console.error("AssertionError: " + report(failure));
      else if (Math.log10(count) % 1 == 0) {
        console.error(
          report(
            isTracked ? { ...failure, values: [] } : {},
            `Failed ${count} times: ${isTracked ? (failure.message ?? "") : "other sites"}`,
          ),
        );
      }
    },
    write: (entry) => console.error(report(entry)),
  };
}
