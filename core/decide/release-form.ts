// What a release build does with a call site, before the `observe` option is considered.
import type { CallSite } from "../analyse/call-sites.ts";
import type { Effect } from "../effects/index.ts";
import { isSpread } from "../syntax/expressions.ts";
import type { DecisionContext } from "./context.ts";
import type { FatalForm, KeptForm, ReleaseForm, RemovedForm, ReportedEffect } from "./form.ts";
import { findKeepReason } from "./keep-rules.ts";

export function chooseReleaseForm(call: CallSite, context: DecisionContext): ReleaseForm {
  const { check, args } = call;
  if (check.release === "keep-throwing") return fatalForm(call, context);

  const reason = findKeepReason(call, context.analysis);
  if (reason) return { kind: "kept", reason, effects: [] };
  if (check.release === "keep-value") {
    return { kind: "unchecked", evaluated: isSpread(args[0]) ? args : call.checked };
  }
  return keptForCallback(call, context) ?? removedForm(call, context);
}

function fatalForm(call: CallSite, { settings, effects }: DecisionContext): FatalForm {
  const isUnreachable = call.check.test === "always-fails";
  return {
    kind: "fatal",
    // `unreachable(value)` throws whatever the value is, so the value is evaluated only for its side effects.
    evaluatesFirstArgument: !isUnreachable || effects().effectsOf(call).length > 0,
    noteCount: settings.messages === "drop" ? 0 : isUnreachable ? 1 : 2,
  };
}

/** Only the helper knows when and how it calls a callback, so a callback that has to run keeps the whole call. */
function keptForCallback(call: CallSite, context: DecisionContext): KeptForm | undefined {
  const effects = context.effects().callbackEffectsOf(call);
  if (effects.length === 0 || !mustRun(effects, call, context)) return undefined;
  return { kind: "kept", reason: "callback-has-effects", effects: worthReporting(effects, "call-kept") };
}

function removedForm(call: CallSite, context: DecisionContext): RemovedForm {
  const form: RemovedForm = { kind: "removed", evaluated: [], effects: [] };
  for (const { argument, effects } of context.effects().effectsOf(call)) {
    const isEvaluated = mustRun(effects, call, context);
    if (isEvaluated) form.evaluated.push(argument);
    form.effects.push(...worthReporting(effects, isEvaluated ? "evaluated" : "dropped"));
  }
  return form;
}

/**
 * Whether code with these effects has to stay. Code that cannot be analysed stays in an adopted call, which was written
 * to run in every build. It goes with a built-in check, which was written to be removed.
 */
function mustRun(effects: Effect[], { check }: CallSite, { settings }: DecisionContext): boolean {
  if (effects.some(({ isIntended }) => isIntended)) return true;
  if (settings.effects === "drop") return false;
  return check.isWrittenToRun || effects.some(({ kind }) => kind === "side-effect");
}

/** One known side effect explains why the code stays, so it is the only one reported. An intended one needs no warning. */
function worthReporting(effects: Effect[], outcome: ReportedEffect["outcome"]): ReportedEffect[] {
  const known = effects.find(({ kind, isIntended }) => kind === "side-effect" && !isIntended);
  if (known) return [{ ...known, outcome }];
  return effects.some(({ isIntended }) => isIntended) ? [] : effects.map((effect) => ({ ...effect, outcome }));
}
