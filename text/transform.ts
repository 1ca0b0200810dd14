import { SourceMap, type default as MagicString } from "magic-string";
import { listFile, planFile, type Input, type ListedSite, type Settings, type Warning } from "../core/index.ts";
import { applyPlan } from "./apply.ts";
import { applyToParts } from "./components/apply.ts";
import { componentOf } from "./components/parts.ts";

export interface Transformed {
  code: string;
  /** Makes the source map. `source` is the name that it gives the original. */
  map(source: string): {
    version: number;
    sources: string[];
    sourcesContent: string[];
    names: string[];
    mappings: string;
  };
}

/** Astro's map leads only to the start of each line, so ours must lead on from there even where new text stands. */
function mapFromLineStarts(edited: MagicString): SourceMap {
  const decoded = edited.generateDecodedMap({ hires: "boundary" });
  for (const [first] of decoded.mappings) if (first) first[0] = 0;
  return new SourceMap(decoded);
}

export function withMap(edited: MagicString, text: string): Transformed {
  return {
    code: edited.toString(),
    map(source) {
      const map = source.endsWith(".astro") ? mapFromLineStarts(edited) : edited.generateMap({ hires: "boundary" });
      return Object.assign(map, { sources: [source], sourcesContent: [text] });
    },
  };
}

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
  return withMap(parts.length > 0 ? applyToParts(parts, text) : applyPlan(planned[0]!.plan, text), text);
}

/** What the core is handed for a file: a script as it is, and a component part by part and then the rest of it. */
export function inputsOf(path: string, text: string): Input[] {
  const component = componentOf(path, text);
  return [...(component?.parts ?? []), undefined].map((part) => ({ path, text, component, part }));
}

/** The sites of a script or of a component, in source order. */
export function listText(path: string, text: string, settings: Settings): ListedSite[] {
  return inputsOf(path, text).flatMap((input) => listFile(input, settings));
}
