import type { Analysis } from "../analysis/analyse.ts";
import { dropsCheck, isRemoved } from "../analysis/removal.ts";
import type { Call } from "../analysis/sites.ts";
import { localOriginOf } from "../analysis/stand-alone.ts";
import type { Settings } from "../settings/settings.ts";
import { suspends, type Path } from "../syntax/tree.ts";
import { createEffectFinder, type Cause, type Effect } from "./finder.ts";

/** Something that the user has to be told of, and what became of the argument that holds it. */
export interface Doubt extends Cause {
  isKept: boolean;
  /** Whether it is in a callback, which keeps the whole call. */
  isInCallback?: boolean;
}

/** What a release build does with a call. */
export interface Outcome {
  isRemoved: boolean;
  /** Whether nothing is checked. A `verify`, a `defined` or an `x!` is not removed, and still loses its check. */
  dropsCheck: boolean;
  /** The arguments that are evaluated though nothing checks them, in order. */
  kept: Path[];
  doubts: Doubt[];
  /** Whether an observed build can make the check that release drops. */
  isObservable(): boolean;
}

/** An adopted call was written to run always, and one of our own to vanish. That settles who gets the benefit of the doubt. */
function isKept({ check }: Call, { causes }: Effect, settings: Settings): boolean {
  if (causes.some(({ isMeant }) => isMeant)) return true;
  if (settings.effects === "drop") return false;
  return check.kind === "adopted" || causes.some(({ kind }) => kind === "work");
}

/** Once work keeps an argument, the rest of it makes no difference. */
function doubtsIn({ causes }: Effect, isArgumentKept: boolean): Doubt[] {
  const work = causes.find(({ kind, isMeant }) => kind === "work" && !isMeant);
  const told = work ? [work] : causes.some(({ isMeant }) => isMeant) ? [] : causes;
  return told.map((cause) => ({ ...cause, isKept: isArgumentKept }));
}

export function createOutcomes(analysis: Analysis, settings: Settings): (call: Call) => Outcome {
  const { effectsOf, callbackEffectsOf, isHarmless } = createEffectFinder(analysis, settings.pure);
  const { file, debugOnly, loader } = analysis;

  function isObservable(call: Call, { dropsCheck, kept }: Outcome): boolean {
    if (!dropsCheck || !loader || call.check.kind === "trace" || debugOnly.holds(call.path)) return false;
    // A function that is sent elsewhere as text would not find the switch.
    if (localOriginOf(call, analysis)) return false;
    // What is spread cannot be sorted, and what waits cannot be moved into a function.
    if (call.args.some(({ node }) => node.type === "SpreadElement")) return false;
    return call.args.every(
      (argument) => kept.includes(argument) || (!suspends(argument) && isHarmless(call, argument)),
    );
  }

  return (call) => {
    const outcome: Outcome = {
      isRemoved: isRemoved(call, file),
      dropsCheck: dropsCheck(call, file),
      kept: [],
      doubts: [],
      isObservable: () => isObservable(call, outcome),
    };
    const causes = outcome.isRemoved ? callbackEffectsOf(call) : [];
    const callbacks = { argument: call.path, causes };
    if (causes.length > 0 && isKept(call, callbacks, settings)) {
      const doubts = doubtsIn(callbacks, true).map((doubt) => ({ ...doubt, isInCallback: true }));
      return Object.assign(outcome, { isRemoved: false, dropsCheck: false, doubts });
    }
    // `unreachable` throws whatever its argument is, so that is evaluated only for what it may do.
    if (call.check.kind === "unreachable") outcome.kept = effectsOf(call).map(({ argument }) => argument);
    else if (outcome.dropsCheck && !outcome.isRemoved) {
      outcome.kept = call.args[0]?.node.type === "SpreadElement" ? call.args : call.args.slice(0, 1);
    }
    for (const effect of outcome.isRemoved ? effectsOf(call) : []) {
      const isArgumentKept = isKept(call, effect, settings);
      if (isArgumentKept) outcome.kept.push(effect.argument);
      outcome.doubts.push(...doubtsIn(effect, isArgumentKept));
    }
    return outcome;
  };
}
