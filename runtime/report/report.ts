// Writes the report of a failure: the text that becomes the error's message. A report has a headline and a body:
//
//     not enough stock                  the headline
//       src/cart.ts:5:3 in take         the body: the site,
//       qty <= stock.get(sku)           its condition,
//         qty            = 3            and one row for each value
//         stock.get(sku) = 2
//
// The rows may be followed by the first difference between two compared operands, and by the check's `detail`.
import { attempt } from "../platform/attempt.ts";
import { isEnvironment } from "../platform/node.ts";
import type { Failure, FailureWithHints, Operand, Site, TraceEntry } from "../types.ts";
import { describeDifference } from "./describe-difference.ts";
import { learnPasswords } from "./dom-markup.ts";
import { invalidSettingLines } from "./limits.ts";
import { isObject } from "./reflect.ts";
import { renderWithoutSecrets, type SecretTracker } from "./secrets.ts";
import { createPrinter, type ValuePrinter } from "./show.ts";
import { clip, labelOf, placeOf, printable, width } from "./text.ts";

/** A failure, a trace entry, or just some of their fields. */
type ReportSubject = Partial<FailureWithHints>;

export interface ReportParts {
  headline: string;
  /** Everything after the headline, including the line break before the site. */
  body: string;
}

function siteLines(site: Site, { limits }: ValuePrinter): string[] {
  const expression = clip(site.expression, limits.textLength).replace(/\n\s*/g, "\n    ");
  return [`  ${placeOf(site)}`, ...(expression ? [`  ${expression}`] : [])];
}

/**
 * Returns a test for operands that were computed from the whole environment, such as `Object.values(env)` or
 * `{ ...process.env }`. They may hold secrets without the names that would identify them, so they are hidden entirely.
 */
function derivedFromEnvironmentTest(values: Operand[], { isEnabled }: SecretTracker): (operand: Operand) => boolean {
  const aliases = values.filter(({ value }) => isEnvironment(value)).map(({ expression }) => expression);
  const usesAsWhole = [...aliases, "process.env"].flatMap((name) => [
    `(${name})`,
    `(${name},`,
    `...${name} `,
    `...${name},`,
  ]);
  return ({ expression, value }) =>
    isEnabled &&
    (typeof value === "string" || (isObject(value) && !isEnvironment(value))) &&
    (expression === "process.env" || usesAsWhole.some((use) => expression.includes(use)));
}

/** Whether a row only says that a call was the condition and failed, as `list.includes(x) = false` does. */
const onlyRestatesFailure = ({ expression, value }: Operand, site?: Site): boolean =>
  typeof value === "boolean" &&
  expression.endsWith(")") &&
  (value ? `!${expression}` : expression) === site?.expression;

function bodyLines({ site, values = [], detail, hints }: ReportSubject, printer: ValuePrinter): string[] {
  const { secrets } = printer;
  const isDerivedFromEnvironment = derivedFromEnvironmentTest(values, secrets);
  const rows = values.length > 1 ? values.filter((row) => !onlyRestatesFailure(row, site)) : values;
  const labelWidth = Math.max(...rows.map(({ expression }) => width(labelOf(expression))));
  const rowLines = rows.map((row) => {
    const label = labelOf(row.expression);
    const text = isDerivedFromEnvironment(row)
      ? secrets.hide()
      : printer.show(row.value, secrets.ofExpression(row.expression));
    return `    ${label}${" ".repeat(labelWidth - width(label))} = ${text}`;
  });
  const compared = (hints?.compared ?? []).filter((operands) => !operands.some(isDerivedFromEnvironment));
  return [
    ...(site ? siteLines(site, printer) : []),
    ...rowLines,
    ...compared.flatMap((operands) => attempt(() => describeDifference(printer, operands, hints?.comparison)) ?? []),
    ...(detail === undefined ? [] : [`  detail: ${printer.show(detail)}`]),
    ...invalidSettingLines(),
  ];
}

/**
 * Teaches a new printer the secrets among the values of a failure, so that it recognises them in other text. Returns
 * false if that is not possible, because a value was computed from the whole environment.
 */
export function learnSecrets({ values, hints }: FailureWithHints, { secrets, show }: ValuePrinter): boolean {
  learnPasswords(hints?.recorded ?? [], secrets);
  for (const { expression, value } of values) show(value, secrets.ofExpression(expression));
  secrets.hasHidden = false;
  return !values.some(derivedFromEnvironmentTest(values, secrets));
}

export function reportParts(subject: ReportSubject): ReportParts {
  const { id, site, message, hints } = subject;
  const printer = createPrinter(hints?.redact);
  const { secrets, limits } = printer;
  learnPasswords(hints?.recorded ?? [], secrets);
  const { lines, headline } = renderWithoutSecrets(secrets, () => ({
    lines: bodyLines(subject, printer),
    headline: secrets.censor(hints?.headline || message || "Assertion failed", limits.textLength),
  }));
  // A failure from a release build has no site, so the id goes at the end of the first line.
  const body = [id && !site ? ` [assertsite:${id}]` : "", ...lines].join("\n");
  return {
    headline: clip(printable(headline), limits.textLength),
    body: clip(printable(body), 3 * limits.textLength),
  };
}

/**
 * Returns the report of a failure or a trace. Its size is limited, secrets are hidden, and it is safe for a terminal.
 */
export function report(failure: Failure | TraceEntry): string {
  const { headline, body } = reportParts(failure);
  return headline + body;
}
