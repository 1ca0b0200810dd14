// What no release build holds of a file, so that output can be held against its source.
import type { Node } from "@babel/types";
import type { Site } from "../runtime/types.ts";
import type { Analysis } from "./analysis/analyse.ts";
import { functionAround } from "./analysis/locals.ts";
import { createOutcomes } from "./effects/outcome.ts";
import type { Input } from "./input.ts";
import { NON_NULL } from "./settings/checks.ts";
import type { Settings } from "./settings/settings.ts";
import { child, inner, isMember } from "./syntax/tree.ts";
import { findWithWarnings, type Found } from "./warnings.ts";

export interface Range {
  start: number;
  end: number;
}

/** A call whose check a release build drops. */
export interface DroppedSite extends Site {
  id: string;
  /** As `list` gives it. */
  kind: string;
  call: Range;
  /** The last name of the callee. What replaces the call may be mapped to where that starts. */
  name: Range;
  /** The arguments that go with it. */
  gone: Range[];
  /** Its function, or else the file. */
  around: Range;
}

const rangeOf = ({ start, end }: Node): Range => ({ start: start!, end: end! });

function dropped(analysis: Analysis, settings: Settings): DroppedSite[] {
  const outcomeOf = createOutcomes(analysis, settings);
  return analysis.calls.flatMap((call) => {
    const { id, site, check, path, args } = call;
    const { dropsCheck, kept } = outcomeOf(call);
    if (!dropsCheck || check.kind === NON_NULL) return [];
    const { node: callee } = inner(child(path, "callee"));
    return {
      id,
      kind: check.kind,
      ...site,
      call: rangeOf(path.node),
      name: rangeOf(isMember(callee) ? callee.property : callee),
      gone: args.filter((argument) => !kept.includes(argument)).map(({ node }) => rangeOf(node)),
      around: rangeOf((functionAround(path) ?? analysis.file.root).node),
    };
  });
}

export const findDropped = (input: Input, settings: Settings): Found<DroppedSite> =>
  findWithWarnings(input, settings, (analysis) => dropped(analysis, settings));
