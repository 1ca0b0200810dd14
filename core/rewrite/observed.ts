// What the option `observe` adds to a release build. It records as a debug build does, and goes by release's verdicts.
import type { Analysis } from "../analysis/analyse.ts";
import type { Call } from "../analysis/sites.ts";
import { localOriginOf } from "../analysis/stand-alone.ts";
import type { Outcome } from "../effects/outcome.ts";
import type { Expression } from "../plan.ts";
import type { Settings } from "../settings/settings.ts";
import { createBuild } from "./debug.ts";
import { Check } from "./debug/check.ts";
import type { Draft } from "./draft.ts";
import { observeDropped } from "./observed/dropped.ts";
import { observeKeptCall, siteOfFatal } from "./observed/kept.ts";

export interface Observing {
  /** Rewrites a check that release drops, if it can be observed, and returns whether it could. */
  tryDropped(call: Call, outcome: Outcome): boolean;
  /** For a call that release leaves as it is. */
  keep(call: Call): void;
  siteOfFatal(call: Call): Expression | undefined;
  finish(): void;
}

export function createObserving(analysis: Analysis, draft: Draft, settings: Settings): Observing {
  const build = createBuild(analysis, draft, settings);
  const runtime = (): Expression => draft.runtime;
  return {
    tryDropped(call, outcome) {
      const isObservable = outcome.isObservable();
      if (isObservable) observeDropped(call, outcome.kept, build, runtime);
      return isObservable;
    },
    keep(call) {
      // What a helper rests on is heard of at the helper's call.
      if (analysis.behindAdopted.has(call.path.node) || analysis.debugOnly.holds(call.path)) return;
      if (!analysis.loader || localOriginOf(call, analysis)) return;
      observeKeptCall(new Check(call, build, runtime));
    },
    siteOfFatal: (call) =>
      settings.messages === "drop" ? undefined : siteOfFatal(new Check(call, build, runtime), call),
    finish: () => build.frames.finish(),
  };
}
