// Works out the result of `stats()` for one observer.
//
// Each site counts its own runs and failures, once for all observers, because that is all the work that a hot function
// can afford. An observer's figures are the difference between two readings of those counters.
import { watch } from "./watch.ts";

/** How often one site has run and failed while an observer was attached. */
export type SiteStats = { id: string; runs: number; failures: number };

/**
 * Returns the counts of the sites that have run between two readings. By default `end` is the present, so
 * `statsBetween([])` takes a reading. Counters that share an id are added up, as after a file is edited and loaded again.
 */
export function statsBetween(start: SiteStats[], end?: SiteStats[]): SiteStats[] {
  const totals = new Map<string, SiteStats>();
  function add({ id, runs, failures }: SiteStats, sign: number): void {
    const total = totals.get(id) ?? { id, runs: 0, failures: 0 };
    total.runs += sign * runs;
    total.failures += sign * failures;
    totals.set(id, total);
  }
  for (const counter of end ?? watch.sites?.values() ?? []) add(counter, 1);
  for (const counter of start) add(counter, -1);
  return [...totals.values()].filter(({ runs }) => runs > 0);
}
