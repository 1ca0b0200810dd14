import type { Site } from "../runtime/types.ts";
import type { Analysis } from "./analysis/analyse.ts";
import { createEffectFinder, firstCause } from "./analysis/effects.ts";
import { isRemoved } from "./analysis/removal.ts";
import { messageOf } from "./analysis/sites.ts";

export interface ListedSite extends Site {
  id: string;
  /** Which of assertsite's functions is called, or `"adopted"`. */
  kind: string;
  message?: string;
  /** Whether a release build would remove it, but for work that it holds. */
  effects: boolean;
}

export function list({ calls, file, scopes }: Analysis): ListedSite[] {
  const effectsOf = createEffectFinder(file, scopes, calls);
  return calls.map((call) => ({
    id: call.id,
    kind: call.check.kind,
    ...call.site,
    message: messageOf(call, file),
    effects: isRemoved(call, file) && firstCause(effectsOf(call)) !== undefined,
  }));
}
