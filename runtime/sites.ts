// Reads a site's string and its values back into what a failure is made of.
import type { EmittedSite, EmittedValues } from "./failure.ts";
import { hub } from "./hub.ts";
import type { Layout, Row, SiteCode, SiteDetails, SiteKind, Slot } from "./site-code.ts";
import type { Hints, Operand } from "./types.ts";

/** What `createFailure` takes. */
export type Reading = [
  site: EmittedSite,
  values: EmittedValues,
  message: unknown,
  detail: unknown,
  fatal: boolean,
  hints?: Hints,
];

/** A site that fails once tends to fail often. There are only as many as the program's text holds. */
const parsed: Record<string, SiteCode> = {};
const parse = (text: string): SiteCode => (parsed[text] ??= JSON.parse(text) as SiteCode);

export const kindOf = (text: string): SiteKind => parse(text)[6];

export const detailsOf = (text: string): SiteDetails => parse(text)[7];

export const valueIn = (args: unknown[], slot: Slot): unknown => (typeof slot == "number" ? args[slot] : slot[0]);

/** Each file of a build that has the option `redact` calls this once, and its sites hold only the key. */
export function redacting(key: string, names: string[]): void {
  (hub.redactions ??= {})[key] = names;
}

/** What has been read of a site's values so far. */
export type Collected = [id: string, values: EmittedValues, compared: [Operand, Operand][]];

/** Adds the element that decided a search, and its callback's operands. `label` is that of the list. */
export type Explain = (label: string, into: Collected) => void;

export function collect(
  { rows = [], gates = [], pairs = [], searches = [] }: Layout,
  args: unknown[],
  into: Collected,
): void {
  function isOpen(number?: number): unknown {
    if (!number) return true;
    const [slot, test, around] = gates[number - 1]!;
    const value = valueIn(args, slot);
    if (!isOpen(around)) return false;
    if (test == "nullish") return value == null;
    return test == "truthy" ? value : !value || (test == "vague" && (value === true || value === -1));
  }
  const operandOf = ([expression, slot]: Row): Operand => ({ expression, value: valueIn(args, slot) });

  const [, values, compared] = into;
  for (const [label, slot, gate] of rows) if (isOpen(gate)) values.push([label, valueIn(args, slot)]);
  for (const pair of pairs) if (isOpen(pair[0][2])) compared.push(pair.map(operandOf) as [Operand, Operand]);
  for (const [label, slot, gate] of searches)
    if (isOpen(gate)) (valueIn(args, slot) as Explain | undefined)?.(label, into);
}

export function readSite(text: string, args: unknown[]): Reading {
  const [id, file, line, column, enclosing, expression, kind, details] = parse(text);
  const site = { id, file, line, column, ...(enclosing && { function: enclosing }), expression };
  const values: EmittedValues = [];
  const compared: [Operand, Operand][] = [];
  const redact = (details.redact && hub.redactions?.[details.redact]) as Hints["redact"];
  // A circular import can call into a file before it has said what to hide.
  if (redact || !details.redact) collect(details, args, [id, values, compared]);

  const slot = details.message;
  let notes = typeof slot == "number" ? args.slice(slot) : (slot ?? []);
  if (details.template) notes = [details.template.map((part) => `${valueIn(args, part)}`).join("")];
  return [site, values, notes[0], notes[1], kind == "fatal", { redact, compared }];
}
