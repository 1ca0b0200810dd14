// Turns the side effects that were found in removable checks into `side-effect` and `possible-side-effect` warnings.
import type { Analysis } from "../analyse/analyse.ts";
import type { CallSite } from "../analyse/call-sites.ts";
import { reportedEffectsOf, type Decision, type ReportedEffect } from "../decide/form.ts";
import type { Settings } from "../settings/settings.ts";
import { dottedName } from "../syntax/expressions.ts";
import type { SourceFile } from "../syntax/source-file.ts";
import { child, contains, isCall, unwrap, type Path } from "../syntax/tree.ts";
import { possibleSideEffect, sideEffect } from "./catalogue/source.ts";
import { excerpt, type Warning } from "./problems.ts";

/** What one warning is about. */
interface EffectGroup {
  call: CallSite;
  effects: ReportedEffect[];
  /** The later calls that have one of the same effects, and get no warning of their own for it. */
  otherCalls: Set<CallSite>;
}

/** Gives at most one warning for each call. */
export function sideEffectWarnings(
  decisions: Decision[],
  { file, ignoreComments }: Analysis,
  settings: Settings,
): Warning[] {
  if (settings.effects === "drop") return [];
  // One warning can cover later calls too, so the ignored calls are left out before the grouping.
  const isIgnored = ({ call, form }: Decision): boolean =>
    ignoreComments.ignores(diagnosticFor(reportedEffectsOf(form)).description.code, call.path.node);
  const groups = groupEffects(decisions.filter((decision) => !isIgnored(decision)));
  return groups.map((group) => warningFor(group, file, settings.effects === "error"));
}

const diagnosticFor = (effects: ReportedEffect[]): typeof sideEffect =>
  effects.some(({ kind }) => kind === "side-effect") ? sideEffect : possibleSideEffect;

/**
 * A function that is called in many checks is reported only at the first, since one entry in `pure` ends the warning
 * for all of them.
 */
function groupEffects(decisions: Decision[]): EffectGroup[] {
  const groups: EffectGroup[] = [];
  const byCause = new Map<unknown, EffectGroup>();
  for (const { call, form } of decisions) {
    const own: EffectGroup = { call, effects: [], otherCalls: new Set() };
    for (const effect of reportedEffectsOf(form)) {
      const name = pureNameFor(effect, call);
      const cause = name === undefined ? effect.path.node : `${effect.kind} ${effect.outcome} ${name}`;
      const group = byCause.get(cause) ?? own;
      byCause.set(cause, group);
      if (group === own) own.effects.push(effect);
      else group.otherCalls.add(call);
    }
    if (own.effects.length > 0) groups.push(own);
  }
  return groups;
}

function warningFor({ call, effects, otherCalls }: EffectGroup, file: SourceFile, isStrict: boolean): Warning {
  const known = effects.filter(({ kind }) => kind === "side-effect");
  const knownFirst = [...known, ...effects.filter((effect) => !known.includes(effect))];
  const effect = knownFirst[0]!;
  const { path, origin } = effect;
  const message = diagnosticFor(effects).inCheck({
    expression: excerpt(file.textOf(path)),
    cause: isCausedElsewhere(effect, call)
      ? { expression: excerpt(file.textOf(origin)), line: origin.node.loc!.start.line }
      : undefined,
    isAwait: path.node.type === "AwaitExpression",
    outcome: isStrict && known.length > 0 ? "forbidden" : effect.outcome,
    otherCount: otherCalls.size,
    pureNames: [...new Set(knownFirst.flatMap((each) => pureNameFor(each, call) ?? []))],
  });
  return { ...file.rangeOf(call.path.node), ...message };
}

/** Whether the effect happens in the body of a function outside the check. */
const isCausedElsewhere = ({ origin }: ReportedEffect, call: CallSite): boolean =>
  !contains(call.path.node, origin.node);

/** The entry for the `pure` option that would end the warning. None is offered for a plain change such as `queue.pop()`. */
function pureNameFor(effect: ReportedEffect, call: CallSite): string | undefined {
  return effect.kind === "unknown" || isCausedElsewhere(effect, call) ? calledName(effect.path) : undefined;
}

/** The name of the function that an expression calls, or of a callback that is passed by its name. */
function calledName(path: Path): string | undefined {
  if (path.node.type === "AwaitExpression") {
    const awaited = unwrap(child(path, "argument"));
    return isCall(awaited.node) ? calledName(awaited) : undefined;
  }
  const key = ["callee", "tag"].find((candidate) => candidate in path.node);
  return dottedName(key ? child(path, key) : path);
}
