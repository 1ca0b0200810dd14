import type { Analysis } from "../analysis/analyse.ts";
import { createEffectFinder, type Effect } from "../analysis/effects.ts";
import { isRemoved } from "../analysis/removal.ts";
import type { Call } from "../analysis/sites.ts";
import type { Settings } from "../settings/settings.ts";
import type { Path } from "../syntax/tree.ts";

/** What a release build does with a call. */
export interface Outcome {
  isRemoved: boolean;
  /** The arguments of a removed call that are still evaluated, in order. */
  kept: Path[];
  /** What the arguments of a removed call may do, whether they are kept or not. */
  effects: Effect[];
}

export function createOutcomes({ file, scopes, calls }: Analysis, settings: Settings): (call: Call) => Outcome {
  const effectsOf = createEffectFinder(file, scopes, calls);
  return (call) => {
    if (!isRemoved(call, file)) return { isRemoved: false, kept: [], effects: [] };
    const effects = effectsOf(call);
    const kept = effects.filter(({ cause }) => settings.effects !== "drop" || !cause).map(({ argument }) => argument);
    return { isRemoved: true, kept, effects };
  };
}
