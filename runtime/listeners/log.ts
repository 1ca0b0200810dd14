import { partsOf, report } from "../report/report.ts";
import type { Failure, Listener } from "../types.ts";

/** How many sites a listener remembers. */
export const MAX_SITES = 1000;

/** What tells one site from another. Code that was not transformed has only its message, less the numbers in it. */
export const siteKey = ({ id, message = "" }: Failure): string => id ?? message.slice(0, 99).replace(/\d/g, "");

function tally(count: number, failure: Partial<Failure>): string {
  const { id, site, message } = failure;
  return `Failed ${count} times: ${message ? partsOf(failure).headline : ""}${partsOf({ id, site }).evidence}`;
}

/** Writes failures and traces to the console and continues. A site gets three reports, then a count at 10, 100, … */
export function logListener(): Listener {
  const FULL_REPORTS = 3;
  const counts = new Map<string | false, number>();
  return {
    name: "log",
    fail(failure) {
      const isTracked = counts.has(siteKey(failure)) || counts.size < MAX_SITES;
      // All sites past the limit are counted together, under a key that no site has.
      const key = isTracked && siteKey(failure);
      const count = (counts.get(key) ?? 0) + 1;
      counts.set(key, count);
      if (count <= FULL_REPORTS) console.error(`AssertionError: ${report(failure)}`);
      else if (Number.isInteger(Math.log10(count)))
        console.error(tally(count, isTracked ? failure : { message: "other sites" }));
    },
    write: (entry) => console.error(report(entry)),
  };
}
