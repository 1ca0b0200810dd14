// Finds everything that a build has to tell the user about an analysed file.
import type { Analysis } from "../analyse/analyse.ts";
import { isKeepComment } from "../analyse/keep-comment.ts";
import type { CallSite } from "../analyse/call-sites.ts";
import { withoutObserving, type Decision } from "../decide/form.ts";
import type { Settings } from "../settings/settings.ts";
import type { SourceFile } from "../syntax/source-file.ts";
import { defaultAdoption, misplacedKeepComment, sideEffect } from "./catalogue/source.ts";
import { mistakenConditionWarnings } from "./mistaken-conditions.ts";
import { notObservedWarnings } from "./not-observed.ts";
import { notTransformedWarnings } from "./not-transformed.ts";
import { InputError, type Warning } from "./problems.ts";
import { sideEffectWarnings } from "./side-effects.ts";

/**
 * The warnings that no ignore comment silences. A debug build warns only about mistaken conditions, such as
 * `assert("text")`. A release build gives those warnings too, and all the others in `releaseWarnings`.
 */
export function diagnose(analysis: Analysis, decisions: Decision[], settings: Settings): Warning[] {
  const warnings =
    settings.mode === "debug" ? mistakenConditionWarnings(analysis) : releaseWarnings(analysis, decisions, settings);
  return warnings.filter((warning) => !analysis.ignoreComments.silences(warning));
}

/** The option `effects: "error"` makes each `side-effect` warning an error that stops the build. */
export function throwIfForbidden(warnings: Warning[], { effects }: Settings): void {
  const errors = effects === "error" ? warnings.filter(({ code }) => code === sideEffect.description.code) : [];
  if (errors.length > 0) throw new InputError(errors);
}

function releaseWarnings(analysis: Analysis, decisions: Decision[], settings: Settings): Warning[] {
  const { file } = analysis;
  const emitted = decisions.filter(({ isDiscarded }) => !isDiscarded);
  const removed = emitted.filter(({ form }) => withoutObserving(form).kind === "removed").map(({ call }) => call);
  return [
    ...notTransformedWarnings(analysis, settings),
    ...mistakenConditionWarnings(analysis),
    ...defaultAdoptionWarnings(removed, file, settings),
    ...misplacedKeepCommentWarnings(removed, file),
    ...sideEffectWarnings(emitted, analysis, settings),
    ...notObservedWarnings(emitted, file),
  ];
}

/**
 * Warns that node:assert calls are removed although the user has not set `adopt`. Some of those calls may validate
 * input, and no rule can tell them from internal checks.
 */
function defaultAdoptionWarnings(removed: CallSite[], file: SourceFile, { isAdoptGiven }: Settings): Warning[] {
  const first = isAdoptGiven ? undefined : removed.find(({ check }) => check.family === "node");
  return first ? [{ ...file.rangeOf(first.path.node), ...defaultAdoption.firstRemoval() }] : [];
}

/** A linter's comment may follow the code that it is about, so users will try that with the keep comment too. */
function misplacedKeepCommentWarnings(removed: CallSite[], file: SourceFile): Warning[] {
  const comments = file.comments.filter((comment) => comment.type === "CommentLine" && isKeepComment(comment));
  const lines = new Set(comments.map(({ loc }) => loc!.start.line));
  return removed
    .filter(({ path }) => lines.has(path.node.loc!.end.line))
    .map(({ path }) => ({ ...file.rangeOf(path.node), ...misplacedKeepComment.afterCall() }));
}
