// The one place that decides what becomes of a call site. The build and every command use this answer, so they
// cannot disagree.
import type { Node } from "@babel/types";
import type { Analysis } from "../analyse/analyse.ts";
import type { CallSite } from "../analyse/call-sites.ts";
import type { Settings } from "../settings/settings.ts";
import type { Path } from "../syntax/tree.ts";
import { createDecisionContext, type DecisionContext } from "./context.ts";
import { chooseDebugForm } from "./debug-form.ts";
import { discardedArguments, type Decision, type Form } from "./form.ts";
import { chooseObservedForm } from "./observed-form.ts";
import { chooseReleaseForm } from "./release-form.ts";

export function chooseForm(call: CallSite, context: DecisionContext): Form {
  if (context.settings.mode === "debug") return chooseDebugForm(call, context);
  const releaseForm = chooseReleaseForm(call, context);
  return context.isObserved ? chooseObservedForm(call, releaseForm, context) : releaseForm;
}

/** The decision for each site of a file, in source order. */
export function chooseForms(analysis: Analysis, settings: Settings): Decision[] {
  const context = createDecisionContext(analysis, settings);
  const discarded = new Set<Node>();
  const isInsideDiscarded = (path: Path | undefined): boolean =>
    path !== undefined && (discarded.has(path.node) || isInsideDiscarded(path.parent));

  // An outer call comes before the calls in its arguments, so it is known by then whether they stay.
  return analysis.calls.map((call) => {
    const form = chooseForm(call, context);
    const isDiscarded = discarded.size > 0 && isInsideDiscarded(call.path);
    for (const { node } of discardedArguments(call, form)) discarded.add(node);
    return { call, form, isDiscarded };
  });
}
