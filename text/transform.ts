// Runs the core on the text of a script or a component, and applies the result to that text.
import {
  ComponentFile,
  listSites,
  planFile,
  type Input,
  type ListedSite,
  type Settings,
  type Warning,
} from "../core/index.ts";
import { applyPlan } from "./apply.ts";
import { applyToParts } from "./components/apply.ts";
import { findComponentParts } from "./components/parts.ts";
import { toTransformedText, type TransformedText } from "./mapped.ts";

/** Returns `undefined` when there is nothing to change. */
export function transformText(
  path: string,
  text: string,
  settings: Settings,
  warn: (warnings: Warning[]) => void,
): TransformedText | undefined {
  if (!settings.modules.mayBeMentionedIn(text)) return undefined;
  const planned = inputsOf(path, text).map((input) => ({ part: input.part, plan: planFile(input, settings) }));
  warn(planned.flatMap(({ plan }) => plan.warnings));
  if (planned.every(({ plan }) => plan.edits.length === 0)) return undefined;

  const plannedParts = planned.flatMap(({ part, plan }) => (part ? { part, plan } : []));
  if (plannedParts.length > 0) return toTransformedText(applyToParts(plannedParts, text), text);
  const { plan } = planned[0]!;
  return toTransformedText(applyPlan(plan, text), text, plan.comments);
}

/**
 * The inputs for the core. A script is one input. A component has an input for each of its parts, and a last one without
 * a part, which represents the rest of the file.
 */
export function inputsOf(path: string, text: string): Input[] {
  const found = findComponentParts(path, text);
  const component = found && new ComponentFile(found, text);
  return [...(found?.parts ?? []), undefined].map((part) => ({ path, text, component, part }));
}

/** The call sites of a script or a component, in source order. */
export function listText(path: string, text: string, settings: Settings): ListedSite[] {
  return inputsOf(path, text).flatMap((input) => listSites(input, settings).sites);
}
