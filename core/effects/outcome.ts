import type { Analysis } from "../analysis/analyse.ts";
import { isRemoved } from "../analysis/removal.ts";
import type { Call } from "../analysis/sites.ts";
import type { Settings } from "../settings/settings.ts";
import type { Path } from "../syntax/tree.ts";
import { createEffectFinder, type Cause, type Effect } from "./finder.ts";

/** Something that the user has to be told of, and what became of the argument that holds it. */
export interface Doubt extends Cause {
  isKept: boolean;
}

/** What a release build does with a call. */
export interface Outcome {
  isRemoved: boolean;
  /** The arguments that are evaluated though nothing checks them, in order. */
  kept: Path[];
  doubts: Doubt[];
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
  const effectsOf = createEffectFinder(analysis, settings.pure);
  return (call) => {
    const outcome: Outcome = { isRemoved: isRemoved(call, analysis.file), kept: [], doubts: [] };
    // `unreachable` throws whatever its argument is, so that is evaluated only for what it may do.
    if (call.check.kind === "unreachable") outcome.kept = effectsOf(call).map(({ argument }) => argument);
    for (const effect of outcome.isRemoved ? effectsOf(call) : []) {
      const isArgumentKept = isKept(call, effect, settings);
      if (isArgumentKept) outcome.kept.push(effect.argument);
      outcome.doubts.push(...doubtsIn(effect, isArgumentKept));
    }
    return outcome;
  };
}
