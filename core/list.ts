import type { Node } from "@babel/types";
import type { Site } from "../runtime/types.ts";
import type { Analysis } from "./analysis/analyse.ts";
import { messageOf } from "./analysis/sites.ts";
import { createOutcomes } from "./effects/outcome.ts";
import type { Settings } from "./settings/settings.ts";
import { contains } from "./syntax/tree.ts";

export interface ListedSite extends Site {
  id: string;
  /** Which of assertsite's functions is called, or `"adopted"`. */
  kind: string;
  message?: string;
  /** Whether a release build removes it, and an argument does work or may do. */
  effects: boolean;
  /** Present if a release build with these options observes it. */
  observed?: true;
}

export function list(analysis: Analysis, settings: Settings): ListedSite[] {
  const { calls, file } = analysis;
  const outcomeOf = createOutcomes(analysis, settings);
  const isObserved = settings.observes(file.name);
  /** The arguments that no release build holds, and so neither the checks in them. */
  const gone: Node[] = [];
  return calls.map((call) => {
    const outcome = outcomeOf(call);
    const observed = isObserved && !gone.some((node) => contains(node, call.path.node)) && outcome.isObservable();
    if (isObserved && outcome.dropsCheck && !observed) {
      gone.push(...call.args.filter((argument) => !outcome.kept.includes(argument)).map(({ node }) => node));
    }
    return {
      id: call.id,
      kind: call.check.kind,
      ...call.site,
      message: messageOf(call, file),
      effects: outcome.doubts.length > 0,
      ...(observed && { observed }),
    };
  });
}
