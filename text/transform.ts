import type { MagicString, SourceMap } from "magic-string";
import { planFile, type Settings, type Warning } from "../core/index.ts";
import { applyPlan } from "./apply.ts";

export interface Transformed {
  code: string;
  /** Makes the source map. `source` is the name that it gives the original. */
  map(source: string): SourceMap;
}

export function withMap(edited: MagicString, text: string): Transformed {
  return {
    code: edited.toString(),
    map: (source) =>
      Object.assign(edited.generateMap({ hires: "boundary" }), { sources: [source], sourcesContent: [text] }),
  };
}

/** Transforms a file as text. Returns nothing when there is nothing to change. */
export function transformText(
  path: string,
  text: string,
  settings: Settings,
  warn: (warnings: Warning[]) => void,
): Transformed | undefined {
  const plan = planFile({ path, text }, settings);
  warn(plan.warnings);
  return plan.edits.length > 0 ? withMap(applyPlan(plan, text), text) : undefined;
}
