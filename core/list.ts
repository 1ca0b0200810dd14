import type { Site } from "../runtime/types.ts";
import type { Analysis } from "./analysis/analyse.ts";
import { messageOf } from "./analysis/sites.ts";
import { createOutcomes } from "./effects/outcome.ts";
import type { Settings } from "./settings/settings.ts";

export interface ListedSite extends Site {
  id: string;
  /** Which of assertsite's functions is called, or `"adopted"`. */
  kind: string;
  message?: string;
  /** Whether a release build removes it, and an argument does work or may do. */
  effects: boolean;
}

export function list(analysis: Analysis, settings: Settings): ListedSite[] {
  const { calls, file } = analysis;
  const outcomeOf = createOutcomes(analysis, settings);
  return calls.map((call) => ({
    id: call.id,
    kind: call.check.kind,
    ...call.site,
    message: messageOf(call, file),
    effects: outcomeOf(call).doubts.length > 0,
  }));
}
