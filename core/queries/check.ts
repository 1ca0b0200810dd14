// Every diagnostic for one file, as `assertsite check` and the ESLint plugin report them. Nothing is built.
import { analyseInput, explainStackOverflow, type Input } from "../analyse/analyse-input.ts";
import { chooseForms } from "../decide/choose-form.ts";
import { assertOnlyValueWarnings } from "../diagnostics/assert-only-values.ts";
import { diagnose } from "../diagnostics/diagnose.ts";
import type { Warning } from "../diagnostics/problems.ts";
import { createSuggester, type Suggestion } from "../diagnostics/suggestions.ts";
import { createEffectFinder } from "../effects/index.ts";
import type { Settings } from "../settings/settings.ts";
import { asRelease, withNonNulls } from "./query-file.ts";

export interface CheckedWarning extends Warning {
  /** Works out the edits that an editor can offer for this warning. Absent if the file was not parsed. */
  suggest?(): Suggestion[];
}

/**
 * Returns the warnings in source order. A release build gives all the warnings of a debug build, and more. Throws an
 * `InputError` if the file cannot be analysed.
 */
export function checkFile(input: Input, givenSettings: Settings): CheckedWarning[] {
  // No diagnostic is about an `x!`, so a file that has no other check need not be parsed.
  const settings = withNonNulls(asRelease(givenSettings), false);
  return explainStackOverflow(input, settings, () => {
    const { analysis, warnings: inputWarnings } = analyseInput(input, settings);
    if (!analysis) return inputWarnings;
    const decisions = chooseForms(analysis, settings);
    const wastedValues = assertOnlyValueWarnings(analysis, decisions, createEffectFinder(analysis, settings.pure));
    const warnings = [
      ...inputWarnings,
      ...diagnose(analysis, decisions, settings),
      ...wastedValues.filter((warning) => !analysis.ignoreComments.silences(warning)),
    ];
    const suggestionsFor = createSuggester(analysis);
    return warnings
      .sort((a, b) => a.line - b.line || a.column - b.column)
      .map((warning) => ({ ...warning, suggest: () => suggestionsFor(warning) }));
  });
}
