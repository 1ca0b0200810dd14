// What a host may use of the core.
import type { Analysis } from "./analysis/analyse.ts";
import type { Warning } from "./problem.ts";
import type { Settings } from "./settings/settings.ts";
import { withAnalysis, type Input } from "./input.ts";
import { list, type ListedSite } from "./list.ts";
import { emptyPlan, type Plan } from "./plan.ts";
import { rewrite } from "./rewrite/rewrite.ts";
import { findWithWarnings, type Found } from "./warnings.ts";

export { RUNTIME } from "./settings/modules.ts";
export { checkOptions, suggest, type Options } from "./settings/options.ts";
export { createSettings, type Host, type Settings } from "./settings/settings.ts";
export { COMPONENT_FILE } from "./settings/paths.ts";
export type { Input } from "./input.ts";
export type { ListedSite } from "./list.ts";
export * from "./plan.ts";
export { describe, InputError, printWarnings, type Warning } from "./problem.ts";
export { quote } from "./quote.ts";
export { targetOf } from "./rewrite/code.ts";
export { eachChild, hasOffset, touches } from "./syntax/tree.ts";

/** What to do to a file. */
export function planFile(input: Input, settings: Settings): Plan {
  const plan = (analysis: Analysis, warnings: Warning[] = []): Plan => {
    const made = rewrite(analysis, settings);
    return { ...made, comments: analysis.file.comments, warnings: [...warnings, ...made.warnings] };
  };
  return withAnalysis(input, settings, plan, emptyPlan);
}

/** A file's sites, in source order. */
export function listWithWarnings(input: Input, settings: Settings): Found<ListedSite> {
  const modules = settings.modules.withNonNulls(true);
  return findWithWarnings(input, { ...settings, modules }, (analysis) => list(analysis, settings));
}

export const listFile = (input: Input, settings: Settings): ListedSite[] => listWithWarnings(input, settings).sites;
