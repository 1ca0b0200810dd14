// Works out the result of `stats()` for one observer.
//
// Each site counts its own runs and failures, once for all observers, because that is all the work that a hot function
// can afford. An observer's figures are the difference between two readings of those counters.
import { watch } from "./watch.ts";

/** How often one site has run and failed while an observer was attached. */
export type SiteStats = { id: string; runs: number; failures: number };

/** The counts of all sites at one moment, by id. */
export type Reading = Map<string, SiteStats>;

/** Adds up the counters that share an id, as happens when a file is edited and loaded again. */
export function readCounters(): Reading {
  const reading: Reading = new Map();
  watch.sites?.forEach(({ id, runs, failures }) => {
    const total = reading.get(id) ?? { id, runs: 0, failures: 0 };
    total.runs += runs;
    total.failures += failures;
    reading.set(id, total);
  });
  return reading;
}

/** Returns the counts of the sites that have run between two readings. */
export function statsBetween(start: Reading, end: Reading): SiteStats[] {
  return [...end.values()]
    .map(({ id, runs, failures }) => ({
      id,
      runs: runs - (start.get(id)?.runs ?? 0),
      failures: failures - (start.get(id)?.failures ?? 0),
    }))
    .filter(({ runs }) => runs > 0);
}
