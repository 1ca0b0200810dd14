import { show } from "./show.ts";
import { clip, printable, width } from "./text.ts";
import type { Failure } from "./types.ts";

const MAX_TEXT = 4000;
const MAX_LABEL = 60;
const MAX_EVIDENCE = 12000;

/** The lines under a report's headline: the site, its expression, the values and the detail. */
export function evidence({ id, site, values, detail }: Partial<Failure>): string {
  let text = id && !site ? ` [assertsite:${id}]` : "";
  if (site) {
    text += `\n  ${site.file}:${site.line}:${site.column}${site.function ? " in " + site.function : ""}`;
    if (site.expression) text += "\n  " + clip(site.expression, MAX_TEXT).replace(/\n\s*/g, "\n    ");
  }
  const rows = (values ?? []).map(({ expression, value }) => {
    return [clip(expression.replace(/\s+/g, " "), MAX_LABEL), show(value)] as const;
  });
  const column = Math.max(...rows.map(([label]) => width(label)));
  for (const [label, value] of rows) text += `\n    ${label}${" ".repeat(column - width(label))} = ${value}`;
  if (detail !== undefined) text += "\n  detail: " + show(detail);
  return clip(printable(text), MAX_EVIDENCE);
}

/** A failure, or a trace entry, as text that is bounded in size and safe for a terminal. */
export const report = (failure: Partial<Failure>, headline = failure.message): string =>
  clip(printable(clip(headline || "Assertion failed", MAX_TEXT)), MAX_TEXT) + evidence(failure);
