import { listSites, planFile, type Input, type ListedSite, type Settings, type Warning } from "../core/index.ts";
import { applyPlan } from "./apply.ts";
import { applyToParts } from "./components/apply.ts";
import { componentOf } from "./components/parts.ts";
import { withMap, type Transformed } from "./mapped.ts";

/** Transforms a file as text. Returns nothing when there is nothing to change. */
export function transformText(
  path: string,
  text: string,
  settings: Settings,
  warn: (warnings: Warning[]) => void,
): Transformed | undefined {
  if (!settings.modules.mayBeMentionedIn(text)) return undefined;
  const planned = inputsOf(path, text).map((input) => ({ ...input, plan: planFile(input, settings) }));
  warn(planned.flatMap(({ plan }) => plan.warnings));
  if (planned.every(({ plan }) => plan.edits.length === 0)) return undefined;
  const parts = planned.flatMap(({ part, plan }) => (part ? { part, plan } : []));
  const { plan } = planned[0]!;
  return parts.length > 0
    ? withMap(applyToParts(parts, text), text)
    : withMap(applyPlan(plan, text), text, plan.comments);
}

/** What the core is handed for a file: a script as it is, and a component part by part and then the rest of it. */
export function inputsOf(path: string, text: string): Input[] {
  const component = componentOf(path, text);
  return [...(component?.parts ?? []), undefined].map((part) => ({ path, text, component, part }));
}

/** The sites of a script or of a component, in source order. */
export function listText(path: string, text: string, settings: Settings): ListedSite[] {
  return inputsOf(path, text).flatMap((input) => listSites(input, settings).sites);
}
