// Decodes a site string and the values that follow it (see site-code.ts) into the parts of a failure.
import type { Findings } from "../findings.ts";
import type { Operand } from "../types.ts";
import type { GateTest, SiteCode, SiteDetails, SiteKind, Slot, ValueLayout, ValueRow } from "./site-code.ts";

export interface ParsedSite {
  site: NonNullable<Findings["site"]>;
  kind: SiteKind;
  details: SiteDetails;
}

/**
 * A site that fails once tends to fail often. The cache needs no limit, since a program has a fixed number of sites.
 */
const parsedSites = /* @__PURE__ */ new Map<string, ParsedSite>();

export function parseSite(siteString: string): ParsedSite {
  if (!parsedSites.has(siteString)) {
    const [id, file, line, column, enclosingFunction, expression, kind, details] = JSON.parse(siteString) as SiteCode;
    parsedSites.set(siteString, {
      site: { id, file, line, column, ...(enclosingFunction && { function: enclosingFunction }), expression },
      kind,
      details,
    });
  }
  return parsedSites.get(siteString)!;
}

export const readSlot = (args: unknown[], slot: Slot): unknown => (typeof slot === "number" ? args[slot] : slot[0]);

/** Maps the key in a site string to the names of a `redact` option. All copies of the runtime share this map. */
const redactOptionsByKey = (): Map<string, string[]> =>
  ((globalThis as Record<symbol, Map<string, string[]>>)[Symbol.for("assertsite.redact")] ??= new Map());

/**
 * Registers the names of the `redact` option, so that each site string only needs a short key. A file that was built
 * with that option starts with this call:
 *
 *     redacting("206a6c07", ["ssn"]);
 */
export function redacting(key: string, names: string[]): void {
  redactOptionsByKey().set(key, names);
}

const GATE_TESTS: Record<GateTest, (value: unknown) => boolean> = {
  truthy: (value) => !!value,
  falsy: (value) => !value,
  nullish: (value) => value === undefined || value === null,
  vague: (value) => !value || value === true || value === -1,
};

/** Whether the row's gate is open, and so are the gates that enclose it. */
export function isRowShown([, , rowGate]: ValueRow, { gates }: ValueLayout, args: unknown[]): boolean {
  function isGateOpen(gateNumber: number | undefined): boolean {
    if (!gateNumber) return true;
    const [slot, test, enclosingGate] = gates![gateNumber - 1]!;
    return isGateOpen(enclosingGate) && GATE_TESTS[test](readSlot(args, slot));
  }
  return isGateOpen(rowGate);
}

export const operandOf = ([expression, slot]: ValueRow, args: unknown[]): Operand => ({
  expression,
  value: readSlot(args, slot),
});

export const readRows = (layout: ValueLayout, args: unknown[]): Operand[] =>
  (layout.rows ?? []).filter((row) => isRowShown(row, layout, args)).map((row) => operandOf(row, args));

/** Returns `[message, detail]`. The second element is a `detail` only for a built-in check. */
function readMessageAndDetail({ message, template }: SiteDetails, args: unknown[]): unknown[] {
  if (template) return [template.map((part) => `${readSlot(args, part)}`).join("")];
  return typeof message === "number" ? args.slice(message) : (message ?? []);
}

/** `args` are the arguments that followed the site string in the emitted call. `readValues` decodes them. */
export function readSite(siteString: string, args: unknown[], readValues = readRows): Findings {
  const { site, kind, details } = parseSite(siteString);
  const redact = typeof details.redact === "string" ? redactOptionsByKey().get(details.redact) : details.redact;
  // With a circular import, a file's function can run before the file has called `redacting`. We do not know yet which
  // names are secret, so we report no values at all.
  const areSecretNamesKnown = redact !== undefined || details.redact === undefined;
  const values = areSecretNamesKnown ? readValues(details, args) : [];
  const [message, detail] = readMessageAndDetail(details, args);
  return { site, values, message, detail, fatal: kind === "fatal", hints: { redact } };
}
