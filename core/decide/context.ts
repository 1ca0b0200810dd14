// What `chooseForm` may look at, apart from the call site itself.
import type { Analysis } from "../analyse/analyse.ts";
import { createEffectFinder, type EffectFinder } from "../effects/index.ts";
import type { Settings } from "../settings/settings.ts";

export interface DecisionContext {
  analysis: Analysis;
  settings: Settings;
  /** Whether this is a release build, and the `observe` option covers the file. */
  isObserved: boolean;
  /** The side-effect analysis. It is set up at its first use, since a debug build does not need it. */
  effects(): EffectFinder;
}

export function createDecisionContext(analysis: Analysis, settings: Settings): DecisionContext {
  let effects: EffectFinder | undefined;
  return {
    analysis,
    settings,
    isObserved: settings.mode === "release" && settings.observes(analysis.file.name),
    effects: () => (effects ??= createEffectFinder(analysis, settings.pure)),
  };
}
