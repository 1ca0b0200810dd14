// Decodes the parts of a site string that only a debug report uses: the compared pairs, and the element that decided an
// `every` or a `some`. They are not in read-site.ts, because that file is part of every bundle that uses `observe`.
import type { Findings } from "../findings.ts";
import type { ComparedOperands, Operand } from "../types.ts";
import { isRowShown, operandOf, parseSite, readRows, readSite } from "./read-site.ts";
import type { ValueLayout } from "./site-code.ts";

/** The operands of the check with this `id` that have been decoded so far. */
export interface CollectedOperands {
  id: string;
  values: Operand[];
  compared: ComparedOperands[];
}

/** Adds the element that decided a call of `every` or `some`, and the operands inside the callback, to `collected`. */
export type AddDecidingElement = (arrayLabel: string, collected: CollectedOperands) => void;

/** Adds to `collected` each row, pair and search of `layout` whose gate is open. */
export function collectOperands(layout: ValueLayout, args: unknown[], collected: CollectedOperands): void {
  const { pairs = [], searches = [] } = layout;
  collected.values.push(...readRows(layout, args));
  for (const [left, right, isStructural] of pairs) {
    if (!isRowShown(left, layout, args)) continue;
    collected.compared.push([{ ...operandOf(left, args), isStructural }, operandOf(right, args)]);
  }
  for (const row of searches) {
    if (!isRowShown(row, layout, args)) continue;
    (operandOf(row, args).value as AddDecidingElement | undefined)?.(row[0], collected);
  }
}

/** Like `readSite`, with all that a report needs. `collect` decodes the values. */
export function readDebugSite(siteString: string, args: unknown[], collect = collectOperands): Findings {
  const collected: CollectedOperands = { id: parseSite(siteString).site.id, values: [], compared: [] };
  const findings = readSite(siteString, args, (layout) => {
    collect(layout, args, collected);
    return collected.values;
  });
  const { compared } = collected;
  return { ...findings, hints: { ...findings.hints, compared, comparison: "identity", recorded: args } };
}
