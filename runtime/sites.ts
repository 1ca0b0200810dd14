// Reads a site's string and its values back into what a failure is made of.
import type { EmittedSite, EmittedValues } from "./failure.ts";
import type { Decision } from "./searches.ts";
import type { CallbackCode, Layout, Row, SiteCode, SiteDetails, SiteKind, Slot } from "./site-code.ts";
import type { Hints, Operand } from "./types.ts";

export interface Reading {
  site: EmittedSite;
  kind: SiteKind;
  details: SiteDetails;
  values: EmittedValues;
  hints: Hints;
  message?: unknown;
  detail?: unknown;
}

/** A site that fails once tends to fail often. There are only as many strings as the program's text holds. */
const parsed = /* @__PURE__ */ new Map<string, unknown>();
const parse = <Code>(text: string): Code => (parsed.get(text) ?? parsed.set(text, JSON.parse(text)).get(text)) as Code;

export const detailsOf = (text: string): SiteDetails => parse<SiteCode>(text)[7];

export const valueIn = (args: unknown[], slot: Slot): unknown => (typeof slot == "number" ? args[slot] : slot[0]);

/** On `globalThis`, since a file may load the ESM build and a function in it the CommonJS one. */
const redactions = (): Record<string, string[]> =>
  ((globalThis as Record<symbol, Record<string, string[]>>)[Symbol.for("assertsite.redact")] ??= {});

/** Each file of a build that has the option `redact` calls this once, and its sites hold only the key. */
export function redacting(key: string, names: string[]): void {
  redactions()[key] = names;
}

const TESTS = {
  truthy: (value: unknown) => value,
  falsy: (value: unknown) => !value,
  nullish: (value: unknown) => value == null,
  vague: (value: unknown) => !value || value === true || value === -1,
};

function collect(id: string, layout: Layout, args: unknown[], values: EmittedValues, compared: Operand[][]): void {
  const { rows = [], gates = [], pairs = [], searches = [] } = layout;
  function isOpen(number?: number): boolean {
    if (!number) return true;
    const [slot, test, around] = gates[number - 1]!;
    return isOpen(around) && !!TESTS[test](valueIn(args, slot));
  }
  const operandOf = ([expression, slot]: Row): Operand => ({ expression, value: valueIn(args, slot) });

  for (const [label, slot, gate] of rows) values.push(isOpen(gate) && [label, valueIn(args, slot)]);
  for (const pair of pairs) {
    const [left, right] = pair.map(operandOf) as [Operand, Operand];
    if (isOpen(pair[0][2]) && left.value !== right.value) compared.push([left, right]);
  }
  for (const [label, slot, gate] of searches) {
    const { element, operands } = (isOpen(gate) && (valueIn(args, slot) as Decision | undefined)) || {};
    if (element) values.push([`${label}[${element.index}]`, element.value]);
    const [owner, inner] = operands ? parse<CallbackCode>(operands.code) : [];
    if (owner == id) collect(id, inner!, operands!.args, values, compared);
  }
}

export function readSite(text: string, args: unknown[]): Reading {
  const [id, file, line, column, enclosing, expression, kind, details] = parse<SiteCode>(text);
  const site = { id, file, line, column, ...(enclosing && { function: enclosing }), expression };
  const values: EmittedValues = [];
  const compared: [Operand, Operand][] = [];
  const redact = details.redact && redactions()[details.redact];
  // A circular import can call into a file before it has said what to hide.
  if (redact || !details.redact) collect(id, details, args, values, compared);

  const slot = details.message;
  let notes = typeof slot == "number" ? args.slice(slot) : (slot ?? []);
  if (details.isDeferred) notes = (notes[0] as () => unknown[])();
  const hints = { redact: redact as Hints["redact"], compared };
  return { site, kind, details, values, hints, message: notes[0], detail: notes[1] };
}
