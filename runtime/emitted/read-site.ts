// Decodes a site string and the values that follow it (see site-code.ts) into the parts of a failure.
import type { Findings } from "../findings.ts";
import type { ComparedOperands, Operand } from "../types.ts";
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

/** The operands of the check with this `id` that have been decoded so far. */
export interface CollectedOperands {
  id: string;
  values: Operand[];
  compared: ComparedOperands[];
}

/** Adds the element that decided a call of `every` or `some`, and the operands inside the callback, to `collected`. */
export type AddDecidingElement = (arrayLabel: string, collected: CollectedOperands) => void;

const GATE_TESTS: Record<GateTest, (value: unknown) => boolean> = {
  truthy: (value) => !!value,
  falsy: (value) => !value,
  nullish: (value) => value === undefined || value === null,
  vague: (value) => !value || value === true || value === -1,
};

/** Adds to `collected` each row of `layout` whose gate is open. */
export function collectOperands(layout: ValueLayout, args: unknown[], collected: CollectedOperands): void {
  const { rows = [], gates = [], pairs = [], searches = [] } = layout;
  function isGateOpen(gateNumber: number | undefined): boolean {
    if (!gateNumber) return true;
    const [slot, test, enclosingGate] = gates[gateNumber - 1]!;
    return isGateOpen(enclosingGate) && GATE_TESTS[test](readSlot(args, slot));
  }
  const isShown = ([, , gateNumber]: ValueRow): boolean => isGateOpen(gateNumber);
  const toOperand = ([expression, slot]: ValueRow): Operand => ({ expression, value: readSlot(args, slot) });

  for (const row of rows) if (isShown(row)) collected.values.push(toOperand(row));
  for (const [left, right, isStructural] of pairs) {
    if (isShown(left)) collected.compared.push([{ ...toOperand(left), isStructural }, toOperand(right)]);
  }
  for (const row of searches) {
    if (isShown(row)) (toOperand(row).value as AddDecidingElement | undefined)?.(row[0], collected);
  }
}

/** Returns `[message, detail]`. The second element is a `detail` only for a built-in check. */
function readMessageAndDetail({ message, template }: SiteDetails, args: unknown[]): unknown[] {
  if (template) return [template.map((part) => `${readSlot(args, part)}`).join("")];
  return typeof message === "number" ? args.slice(message) : (message ?? []);
}

/** `args` are the arguments that followed the site string in the emitted call. `collect` decodes them. */
export function readSite(siteString: string, args: unknown[], collect = collectOperands): Findings {
  const { site, kind, details } = parseSite(siteString);
  const collected: CollectedOperands = { id: site.id, values: [], compared: [] };
  const redact = typeof details.redact === "string" ? redactOptionsByKey().get(details.redact) : details.redact;
  // With a circular import, a file's function can run before the file has called `redacting`. We do not know yet which
  // names are secret, so we report no values at all.
  const areSecretNamesKnown = redact !== undefined || details.redact === undefined;
  if (areSecretNamesKnown) collect(details, args, collected);
  const [message, detail] = readMessageAndDetail(details, args);
  const { values, compared } = collected;
  return {
    site,
    values,
    message,
    detail,
    fatal: kind === "fatal",
    hints: { redact, compared, recorded: args, comparison: "identity" },
  };
}
