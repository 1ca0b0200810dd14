import type { Analysis } from "../analyse/analyse.ts";
import type { CallSite } from "../analyse/call-sites.ts";
import type { Path } from "../syntax/tree.ts";
import { factsByName } from "./builtins.ts";
import { useCallee } from "./callees.ts";
import { usePassed } from "./callers.ts";
import { invoke, UNSEEN } from "./calls.ts";
import { partsOfCheck, readCallbacks, readCode } from "./code.ts";
import { isDebugState } from "./debug-state.ts";
import { Summaries, type Fact, type Sink } from "./facts.ts";
import { Members } from "./members.ts";
import { useObject } from "./objects.ts";
import { createPromises } from "./promises.ts";
import type { Reader, Replacements } from "./reader.ts";
import { findReplacements } from "./replacements.ts";
import { unwrapValue, alternativesOf } from "../syntax/expressions.ts";
import { surveyOf, type Survey } from "./survey.ts";
import { Values } from "./values.ts";

/** An expression in an argument that is not harmless. */
export interface Effect {
  kind: "side-effect" | "unknown";
  path: Path;
  /** What makes it so: the expression itself, or one in a body that it leads to. */
  origin: Path;
  /** Whether the author has said that it must run, with `verify` or the keep comment. */
  isIntended: boolean;
}

/** An argument of a check that is always evaluated, and is not harmless. */
export interface ArgumentEffects {
  argument: Path;
  /** In source order. */
  effects: Effect[];
}

function createReader({ file, scopes, resolver, calls, debugOnly }: Analysis, pure: string[]): Reader {
  const members = new Members(scopes, resolver);
  let survey: Survey | undefined;
  let replacements: Replacements | undefined;
  const reader: Reader = {
    file,
    scopes,
    checks: new Map(calls.filter(({ callee }) => callee).map((call) => [call.path.node, call])),
    debugOnly,
    summaries: new Summaries(),
    resolver,
    members,
    values: new Values(scopes, resolver, members),
    survey: () => (survey ??= surveyOf(file.root)),
    replacements: () => (replacements ??= findReplacements(reader)),
    isPromisedPure: createPromises(file, pure),
    use(path, use, sink) {
      const value = unwrapValue(path);
      if (isDebugState(reader, value)) return;
      const choices = alternativesOf(value);
      if (choices) for (const choice of choices) reader.use(choice, use, sink);
      else if (use === "call" || use === "construct") useCallee(reader, value, use, sink);
      else useObject(reader, value, use, sink);
    },
  };
  return reader;
}

/** The locals and parameters of the function around a check all outlive its argument. */
function kindOf({ kind, owner, name }: Fact): Effect["kind"] | undefined {
  if (kind === "advance" || kind === "absent" || owner === "fresh") return undefined;
  if (kind === "change") return "side-effect";
  if (kind !== "call") return "unknown";
  const [verdict] = factsByName(name ?? "", kind);
  return verdict!.kind === "offer" ? undefined : kindOf(verdict!);
}

export interface EffectFinder {
  /** What the arguments do that are always evaluated. */
  effectsOf(call: CallSite): ArgumentEffects[];
  /** What the callbacks do that an adopted helper is given. */
  callbackEffectsOf(call: CallSite): Effect[];
  /** Whether a release build could evaluate an argument that it drops, and call it as a message, with no consequence. */
  isPure(call: CallSite, argument: Path): boolean;
}

/** Bodies are read only when a check leads to them, and once for the file. */
export function createEffectFinder(analysis: Analysis, pure: string[]): EffectFinder {
  const reader = createReader(analysis, pure);
  const isPromised = ({ path }: CallSite): boolean => analysis.file.isMarkedPure(path.node);

  function noting(effects: Effect[]): Sink {
    return function note(fact) {
      const kind = kindOf(fact);
      if (kind) effects.push({ kind, path: fact.at!, origin: fact.origin!, isIntended: fact.isMeant ?? false });
      else usePassed(reader, fact, note);
    };
  }

  function effectsOf(call: CallSite): ArgumentEffects[] {
    if (isPromised(call) || analysis.debugOnly.contains(call.path)) return [];
    const results: ArgumentEffects[] = [];
    const parts = partsOfCheck(reader, call, (argument) => {
      results.push({ argument, effects: [] });
      return noting(results.at(-1)!.effects);
    });
    for (const part of parts) readCode(reader, [part], part[0].node);
    reader.summaries.settle();
    for (const { effects } of results)
      effects.sort((a, b) => a.path.node.start! - b.path.node.start! || a.path.node.end! - b.path.node.end!);
    return results.filter(({ effects }) => effects.length > 0);
  }

  function callbackEffectsOf(call: CallSite): Effect[] {
    if (isPromised(call) || analysis.debugOnly.contains(call.path)) return [];
    const effects: Effect[] = [];
    readCallbacks(reader, call, noting(effects));
    reader.summaries.settle();
    return effects.sort((a, b) => a.path.node.start! - b.path.node.start! || a.path.node.end! - b.path.node.end!);
  }

  function isPure(call: CallSite, argument: Path): boolean {
    const effects: Effect[] = [];
    const note = noting(effects);
    let isAbsent = false;
    const sink: Sink = (fact) => (fact.kind === "absent" ? (isAbsent = true) : note(fact));
    readCode(reader, [[argument, sink]], argument.node);
    // The runtime calls a message that is a function, and a helper may call any that it is given.
    const mayBeCalled = call.check.isWrittenToRun || argument === call.args[call.messageIndex];
    if (mayBeCalled && reader.values.mayBeFunction(argument)) invoke(reader, argument, "call", UNSEEN, sink);
    reader.summaries.settle();
    return !isAbsent && (effects.length === 0 || isPromised(call));
  }

  return { effectsOf, callbackEffectsOf, isPure };
}
