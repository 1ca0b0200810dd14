// From a file's text to the plan of its edits: every pass, in order.
import { analyseInput, explainStackOverflow, type Input } from "./analyse/analyse-input.ts";
import { chooseForms } from "./decide/choose-form.ts";
import { diagnose, throwIfForbidden } from "./diagnostics/diagnose.ts";
import { addAuditSwitches } from "./emit/audit-switches.ts";
import { inlineDebugFlags } from "./emit/debug-flags.ts";
import { Draft } from "./emit/draft.ts";
import { emitCallSites } from "./emit/emit-call-sites.ts";
import { findOrphanedImports, importRuntime, keepModuleSyntax, removeUnusedImports } from "./emit/imports.ts";
import { redactMessages } from "./emit/redact-messages.ts";
import { registerMarkedChecks } from "./emit/run-marks.ts";
import { emptyPlan, type Plan } from "./plan.ts";
import { auditSites } from "./queries/audited-sites.ts";
import type { Settings } from "./settings/settings.ts";
import { validatePlan } from "./validate-plan.ts";

/** Works out what to do to a file. The result depends only on the file and the settings. */
export function planFile(input: Input, settings: Settings): Plan {
  return explainStackOverflow(input, settings, () => runPasses(input, settings));
}

function runPasses(input: Input, settings: Settings): Plan {
  const isDebug = settings.mode === "debug";

  // 1. Parse the file and find its call sites. A file that mentions no assert is not even parsed.
  const { analysis, warnings: inputWarnings } = analyseInput(input, settings);
  if (!analysis) return emptyPlan(inputWarnings);
  const { file, scopes, uses } = analysis;

  // 2. Choose the form of each site.
  const decisions = chooseForms(analysis, settings);

  // 3. Find the warnings for the user.
  const warnings = [...inputWarnings, ...diagnose(analysis, decisions, settings)];
  throwIfForbidden(warnings, settings);
  if (decisions.length === 0 && uses.debugFlags.length === 0) return emptyPlan(warnings);

  // 4. Write the new code. What a later pass puts around a node goes outside what an earlier pass put there. So
  //    redaction is innermost, and the temporaries of a call site are declared around the audit's switch.
  const draft = new Draft(file);
  const redacted = redactMessages(analysis, draft, settings.redact);
  if (isDebug && settings.audit) addAuditSwitches(auditSites(analysis, settings), uses, draft, settings.audit);
  emitCallSites(decisions, analysis, draft, redacted);
  if (settings.isRun) registerMarkedChecks(decisions, analysis, draft, settings.root);
  inlineDebugFlags(uses.debugFlags, isDebug, draft);

  // 5. Fix up the imports, now that it is known which are still used. A coverage tool counts a `require` as a
  //    statement, so removing one would change the user's figures.
  if (!(isDebug && settings.isCovered)) removeUnusedImports(uses.bindings, draft, scopes);
  const prologue = importRuntime(draft, analysis.moduleSystem);
  const epilogue = keepModuleSyntax(draft, scopes);
  const orphans = isDebug ? [] : findOrphanedImports(draft, scopes);

  const plan = { edits: draft.toEdits(), prologue, epilogue, orphans, comments: file.comments, warnings };
  // The project's own tests set this variable.
  if (process.env.ASSERTSITE_VALIDATE_PLANS) validatePlan(plan, file);
  return plan;
}
