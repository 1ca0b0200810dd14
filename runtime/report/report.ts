import { attempt } from "../platform/attempt.ts";
import { isEnvironment } from "../platform/node.ts";
import type { Failure, Operand, Site, TraceEntry, WithHints } from "../types.ts";
import { difference } from "./difference.ts";
import { noteOnLimits } from "./limits.ts";
import { isObject } from "./reflect.ts";
import { onceKnown, type Secrets } from "./secrets.ts";
import { createPrinter, type Printer } from "./show.ts";
import { clip, labelOf, placeOf, printable, width } from "./text.ts";

type Reported = Partial<WithHints>;

export interface ReportParts {
  headline: string;
  /** What follows it: the site, its expression, the values, their differences and the detail. */
  evidence: string;
}

function siteLines(site: Site, { limits }: Printer): string[] {
  const expression = clip(site.expression, limits.text).replace(/\n\s*/g, "\n    ");
  return [`  ${placeOf(site)}`, ...(expression ? [`  ${expression}`] : [])];
}

/** A test for what was made of the whole environment, such as `Object.values(env)`. */
function madeOfEnvironment(values: Operand[], { isOn }: Secrets): (operand: Operand) => boolean {
  const labels = values.filter(({ value }) => isEnvironment(value)).map(({ expression }) => expression);
  const uses = [...labels, "process.env"].flatMap((label) => [
    `(${label})`,
    `(${label},`,
    `...${label} `,
    `...${label},`,
  ]);
  return ({ expression, value }) =>
    isOn &&
    (typeof value === "string" || (isObject(value) && !isEnvironment(value))) &&
    (expression === "process.env" || uses.some((use) => expression.includes(use)));
}

/** That the condition is false is known already. */
const repeatsVerdict = ({ expression, value }: Operand, site?: Site): boolean =>
  typeof value === "boolean" && (value ? `!${expression}` : expression) === site?.expression;

function linesOf({ site, values = [], detail, hints }: Reported, printer: Printer): string[] {
  const { secrets } = printer;
  const isOfEnvironment = madeOfEnvironment(values, secrets);
  const rows = values.length > 1 ? values.filter((row) => !repeatsVerdict(row, site)) : values;
  const column = Math.max(...rows.map(({ expression }) => width(labelOf(expression))));
  const rowLines = rows.map((row) => {
    const label = labelOf(row.expression);
    const text = isOfEnvironment(row) ? secrets.hide() : printer.show(row.value, secrets.ofExpression(row.expression));
    return `    ${label}${" ".repeat(column - width(label))} = ${text}`;
  });
  const compared = (hints?.compared ?? []).filter((operands) => !operands.some(isOfEnvironment));
  return [
    ...(site ? siteLines(site, printer) : []),
    ...rowLines,
    ...compared.flatMap((operands) => attempt(() => difference(printer, operands, hints?.comparison)) ?? []),
    ...(detail === undefined ? [] : [`  detail: ${printer.show(detail)}`]),
    ...noteOnLimits(),
  ];
}

/**
 * Teaches `printer` the secrets among the values of a failure, so that it recognises them in other text. Returns false
 * if that is not possible, because a value was computed from the whole environment.
 */
export function learnSecrets({ values }: Failure, { secrets, show }: Printer): boolean {
  for (const { expression, value } of values) show(value, secrets.ofExpression(expression));
  secrets.hasHidden = false;
  return !values.some(madeOfEnvironment(values, secrets));
}

export function partsOf(failure: Reported): ReportParts {
  const { id, site, message, hints } = failure;
  const printer = createPrinter(hints?.redact);
  const { secrets, limits } = printer;
  const { lines, headline } = onceKnown(secrets, () => ({
    lines: linesOf(failure, printer),
    headline: secrets.censor(hints?.headline || message || "Assertion failed", limits.text),
  }));
  const evidence = [id && !site ? ` [assertsite:${id}]` : "", ...lines].join("\n");
  return {
    headline: clip(printable(headline), limits.text),
    evidence: clip(printable(evidence), 3 * limits.text),
  };
}

/** The text that a failure's error has. It is bounded in size, holds no secret and is safe for a terminal. */
export function report(failure: Failure | TraceEntry): string {
  const { headline, evidence } = partsOf(failure);
  return headline + evidence;
}
