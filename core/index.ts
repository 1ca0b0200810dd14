// What the integrations use of the core. `pipeline.ts` is the place to start reading.
export type { Input } from "./analyse/analyse-input.ts";
export { formatProblem, InputError, printWarnings, type Problem, type Warning } from "./diagnostics/problems.ts";
export { planFile } from "./pipeline.ts";
export * from "./plan.ts";
export { listSites, type ListedSite } from "./queries/list.ts";
export { ComponentFile } from "./components/survey.ts";
export { quote } from "./quote.ts";
export { RUNTIME } from "./settings/modules.ts";
export { checkOptions, suggest } from "./settings/check-options.ts";
export type { Options } from "./settings/options.ts";
export { COMPONENT_FILE } from "./settings/file-types.ts";
export { createSettings, type BuildEnvironment, type Settings } from "./settings/settings.ts";
export { eachChild, hasOffset, touches } from "./syntax/tree.ts";
