// The helpers that all queries share. A query tells a command what a release build would do with a file, whatever the
// current mode is.
import { analyseInput, explainStackOverflow, type Input } from "../analyse/analyse-input.ts";
import type { Analysis } from "../analyse/analyse.ts";
import { notTransformedWarnings } from "../diagnostics/not-transformed.ts";
import type { Warning } from "../diagnostics/problems.ts";
import type { Settings } from "../settings/settings.ts";

export interface QueryResult<Item> {
  sites: Item[];
  /** About the asserts that a release build cannot follow, and that are therefore missing from `sites`. */
  warnings: Warning[];
}

/** The same settings, for a release build. */
export const asRelease = (settings: Settings): Settings => ({ ...settings, mode: "release" });

/** The same settings, but finding each `x!` if that is adopted, or finding none. */
export const withNonNulls = (settings: Settings, isWanted: boolean): Settings => ({
  ...settings,
  modules: settings.modules.withNonNulls(isWanted),
});

/** Analyses a file, and asks `query` about it. A file without asserts has no sites, and `query` is not called. */
export function queryFile<Item>(
  input: Input,
  settings: Settings,
  query: (analysis: Analysis) => Item[],
): QueryResult<Item> {
  return explainStackOverflow(input, settings, () => {
    const { analysis, warnings } = analyseInput(input, asRelease(settings));
    if (!analysis) return { sites: [], warnings };
    return { sites: query(analysis), warnings: [...warnings, ...notTransformedWarnings(analysis, settings)] };
  });
}
