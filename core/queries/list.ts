// The sites of a file, as `assertsite list` prints and saves them.
import type { Site } from "../../runtime/types.ts";
import type { Input } from "../analyse/analyse-input.ts";
import { messageTextOf } from "../analyse/call-sites.ts";
import { chooseForms } from "../decide/choose-form.ts";
import { reportedEffectsOf, type Decision } from "../decide/form.ts";
import type { Settings } from "../settings/settings.ts";
import type { SourceFile } from "../syntax/source-file.ts";
import { asRelease, queryFile, withNonNulls, type QueryResult } from "./query-file.ts";

/** Users save these, so a field can be added but never changed. */
export interface ListedSite extends Site {
  id: string;
  /** The name of the built-in check, or `"adopted"`, or `"x!"`. */
  kind: string;
  message?: string;
  /** Whether the check could be removed, and an argument has a side effect or may have one. */
  effects: boolean;
  /** Present if a release build with these options observes the check. */
  observed?: true;
}

/** `decision` must be that of a release build. */
export function asListedSite({ call, form, isDiscarded }: Decision, file: SourceFile): ListedSite {
  return {
    id: call.id,
    kind: call.check.kind,
    ...call.site,
    message: messageTextOf(call, file),
    effects: reportedEffectsOf(form).length > 0,
    ...(form.kind === "observed" && !isDiscarded && { observed: true }),
  };
}

/** A file's sites, in source order. */
export function listSites(input: Input, settings: Settings): QueryResult<ListedSite> {
  return queryFile(input, withNonNulls(settings, true), (analysis) =>
    chooseForms(analysis, asRelease(settings)).map((decision) => asListedSite(decision, analysis.file)),
  );
}
