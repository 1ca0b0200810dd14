import { differences } from "./difference.ts";
import { censor, found, isSecretExpression, withSecrets } from "./secrets.ts";
import { show } from "./show.ts";
import { clip, labelOf, printable, width } from "./text.ts";
import type { WithHints } from "./types.ts";

const MAX_TEXT = 4000;

type Reported = Partial<WithHints>;

function linesOf({ id, site, values = [], detail, hints }: Reported): string {
  let text = id && !site ? ` [assertsite:${id}]` : "";
  if (site) {
    text += `\n  ${site.file}:${site.line}:${site.column}${site.function ? " in " + site.function : ""}`;
    if (site.expression) text += "\n  " + clip(site.expression, MAX_TEXT).replace(/\n\s*/g, "\n    ");
  }
  // That the condition is false is known already.
  const rows = values.filter(
    ({ expression, value }) => !values[1] || value !== !!value || (value ? "!" : "") + expression != site?.expression,
  );
  const column = Math.max(...rows.map(({ expression }) => width(labelOf(expression))));
  for (const { expression, value } of rows) {
    const label = labelOf(expression);
    text += `\n    ${label}${" ".repeat(column - width(label))} = ${show(value, isSecretExpression(expression))}`;
  }
  text += differences(hints?.compared);
  if (detail !== undefined) text += "\n  detail: " + show(detail);
  return clip(printable(text), 3 * MAX_TEXT);
}

/** The two parts of a report. */
export const partsOf = (failure: Reported): [headline: string, evidence: string] =>
  withSecrets(failure.hints, () => {
    let lines = linesOf(failure);
    // A secret may have been shown before it was met under its name.
    if (found.length) lines = linesOf(failure);
    return [clip(printable(censor(failure.message || "Assertion failed")), MAX_TEXT), lines];
  });

/** The lines under a report's headline: the site, its expression, the values, their differences and the detail. */
export const evidence = (failure: Reported): string => partsOf(failure)[1];

/** A failure, or a trace entry, as text that is bounded in size, holds no secret and is safe for a terminal. */
export const report = (failure: Reported): string => partsOf(failure).join("");
