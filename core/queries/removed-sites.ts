// The code of a file that must not appear in a release build. `assertsite scan` looks for it in the built output.
import type { Node } from "@babel/types";
import type { Site } from "../../runtime/types.ts";
import type { Input } from "../analyse/analyse-input.ts";
import type { Analysis } from "../analyse/analyse.ts";
import { enclosingFunctionOf } from "../analyse/stable-variables.ts";
import { chooseForms } from "../decide/choose-form.ts";
import { discardedArguments, dropsCheck, withoutObserving } from "../decide/form.ts";
import type { Settings } from "../settings/settings.ts";
import type { OffsetRange } from "../syntax/source-file.ts";
import { isMember, unwrap } from "../syntax/tree.ts";
import { asRelease, queryFile, type QueryResult } from "./query-file.ts";

/** A call whose check a release build drops. */
export interface DroppedSite extends Site {
  id: string;
  /** The same as in `ListedSite`. */
  kind: string;
  call: OffsetRange;
  /** The last name in the callee. A source map may point there from the code that replaces the call. */
  name: OffsetRange;
  /** The arguments that are dropped with the check. */
  gone: OffsetRange[];
  /** The enclosing function, or else the whole file. */
  around: OffsetRange;
}

const offsetsOf = ({ start, end }: Node): OffsetRange => ({ start: start!, end: end! });

function droppedSites(analysis: Analysis, settings: Settings): DroppedSite[] {
  return chooseForms(analysis, asRelease(settings)).flatMap(({ call, form }) => {
    const releaseForm = withoutObserving(form);
    // An `x!` leaves no trace in the output, whether it was checked or not.
    if (!dropsCheck(releaseForm) || !call.callee) return [];
    const { node: callee } = unwrap(call.callee);
    return {
      id: call.id,
      kind: call.check.kind,
      ...call.site,
      call: offsetsOf(call.path.node),
      name: offsetsOf(isMember(callee) ? callee.property : callee),
      gone: discardedArguments(call, releaseForm).map(({ node }) => offsetsOf(node)),
      around: offsetsOf((enclosingFunctionOf(call.path) ?? analysis.file.root).node),
    };
  });
}

export const findDropped = (input: Input, settings: Settings): QueryResult<DroppedSite> =>
  queryFile(input, settings, (analysis) => droppedSites(analysis, settings));
