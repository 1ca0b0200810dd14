// Reads a site's string and its values back into what a failure is made of.
import type { Findings } from "../findings.ts";
import type { Operand } from "../types.ts";
import type { Layout, Row, SiteCode, SiteDetails, SiteKind, Slot, Test } from "./site-code.ts";

export interface ParsedSite {
  site: NonNullable<Findings["site"]>;
  kind: SiteKind;
  details: SiteDetails;
}

/** A site that fails once tends to fail often. There are only as many as the program's text holds. */
const parsed = /* @__PURE__ */ new Map<string, ParsedSite>();

export function parseSite(text: string): ParsedSite {
  if (!parsed.has(text)) {
    const [id, file, line, column, enclosing, expression, kind, details] = JSON.parse(text) as SiteCode;
    parsed.set(text, {
      site: { id, file, line, column, ...(enclosing && { function: enclosing }), expression },
      kind,
      details,
    });
  }
  return parsed.get(text)!;
}

export const valueIn = (args: unknown[], slot: Slot): unknown => (typeof slot === "number" ? args[slot] : slot[0]);

/** The names of each build's `redact` option, by the key that its sites hold. All copies of the runtime share them. */
const redactions = (): Map<string, string[]> =>
  ((globalThis as Record<symbol, Map<string, string[]>>)[Symbol.for("assertsite.redact")] ??= new Map());

/** Each file of a build that has the option `redact` calls this once. */
export function redacting(key: string, names: string[]): void {
  redactions().set(key, names);
}

/** What has been read of a site's values so far. */
export interface Collected {
  id: string;
  values: Operand[];
  compared: [Operand, Operand][];
}

/** Adds the element that decided a search, and its callback's operands. `label` is that of the list. */
export type Explain = (label: string, into: Collected) => void;

const TESTS: Record<Test, (value: unknown) => boolean> = {
  truthy: (value) => !!value,
  falsy: (value) => !value,
  nullish: (value) => value === undefined || value === null,
  vague: (value) => !value || value === true || value === -1,
};

export function collect(layout: Layout, args: unknown[], into: Collected): void {
  const { rows = [], gates = [], pairs = [], searches = [] } = layout;
  function isOpen(gate: number | undefined): boolean {
    if (!gate) return true;
    const [slot, test, around] = gates[gate - 1]!;
    return isOpen(around) && TESTS[test](valueIn(args, slot));
  }
  const counts = ([, , gate]: Row): boolean => isOpen(gate);
  const operandOf = ([expression, slot]: Row): Operand => ({ expression, value: valueIn(args, slot) });

  for (const row of rows) if (counts(row)) into.values.push(operandOf(row));
  for (const [left, right] of pairs) if (counts(left)) into.compared.push([operandOf(left), operandOf(right)]);
  for (const row of searches) if (counts(row)) (operandOf(row).value as Explain | undefined)?.(row[0], into);
}

/** The message, and for one of our own checks the detail. */
function notesIn({ message, template }: SiteDetails, args: unknown[]): unknown[] {
  if (template) return [template.map((part) => `${valueIn(args, part)}`).join("")];
  return typeof message === "number" ? args.slice(message) : (message ?? []);
}

export function readSite(text: string, args: unknown[]): Findings {
  const { site, kind, details } = parseSite(text);
  const collected: Collected = { id: site.id, values: [], compared: [] };
  const redact = typeof details.redact === "string" ? redactions().get(details.redact) : details.redact;
  // A circular import can call into a file before it has said what to hide.
  const isTold = redact !== undefined || details.redact === undefined;
  if (isTold) collect(details, args, collected);
  const [message, detail] = notesIn(details, args);
  const { values, compared } = collected;
  return {
    site,
    values,
    message,
    detail,
    fatal: kind === "fatal",
    hints: { redact, compared, comparison: "identity" },
  };
}
