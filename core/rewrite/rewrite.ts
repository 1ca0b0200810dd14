import { alwaysTrueWarnings } from "../analysis/always-true.ts";
import type { Analysis } from "../analysis/analyse.ts";
import type { Settings } from "../settings/settings.ts";
import { emptyPlan, type Plan } from "../plan.ts";
import { leftoverWarnings } from "../warnings.ts";
import { addSwitches } from "../audit/switches.ts";
import { rewriteForDebug } from "./debug.ts";
import { Draft } from "./draft.ts";
import { inlineFlags } from "./flags.ts";
import { findOrphans, importRuntime, keepModule, removeUnusedBindings } from "./imports.ts";
import { rewriteForRelease } from "./release.ts";
import { hideSecretHoles } from "./secret-holes.ts";

export function rewrite(analysis: Analysis, settings: Settings): Plan {
  const { file, scopes, uses, loader } = analysis;
  const isDebug = settings.mode === "debug";
  let warnings = [...(isDebug ? [] : leftoverWarnings(uses, file, settings)), ...alwaysTrueWarnings(analysis)];
  if (uses.calls.length + uses.flags.length === 0) return emptyPlan(warnings);

  const draft = new Draft(file);
  draft.redacted = hideSecretHoles(analysis, draft, settings);
  if (isDebug && settings.audit) addSwitches(analysis, draft, settings);
  if (isDebug) rewriteForDebug(analysis, draft, settings);
  else warnings = warnings.concat(rewriteForRelease(analysis, draft, settings));
  inlineFlags(uses.flags, isDebug, draft);
  // A coverage tool counts a `require` as a statement.
  if (!(isDebug && settings.isCovered)) removeUnusedBindings(uses.bindings, draft, scopes);
  const prologue = importRuntime(draft, loader);
  return {
    edits: draft.edits(),
    prologue,
    epilogue: keepModule(draft, scopes),
    orphans: isDebug ? [] : findOrphans(draft, scopes),
    warnings,
  };
}
