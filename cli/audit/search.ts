// All that a run tells is whether the command passed. So the search first finds some sites with which it does, and
// then takes away all that it can. What is left is needed, whether a test needs one site or several together.
import type { Need } from "../../core/queries/audit.ts";
import type { Trials } from "./trials.ts";

/** The keys of the sites that may be needed, in three groups, the likeliest first. */
export type Suspects = [failed: string[], withCalls: string[], others: string[]];

/** What stays on throughout. */
interface Base {
  on: string[];
  debug?: boolean;
}

/**
 * The suspects that the command needs beside `base`, or nothing if it does not pass even with all of them.
 * A site is named only when two runs in a row have failed without it.
 */
export async function search(trials: Trials, suspects: Suspects, base: Base): Promise<Map<string, Need> | undefined> {
  const needs = new Map<string, Need>();
  let on: string[] = [];
  const without = (keys: string[]): Base => ({ ...base, on: [...base.on, ...on.filter((key) => !keys.includes(key))] });

  async function canDrop(keys: string[]): Promise<boolean> {
    if (!(await trials.passes(without(keys)))) return false;
    on = on.filter((key) => !keys.includes(key));
    return true;
  }

  async function narrow(keys: string[]): Promise<void> {
    if (keys.length === 0 || (await canDrop(keys))) return;
    if (keys.length > 1) {
      const middle = keys.length >> 1;
      await narrow(keys.slice(middle));
      return narrow(keys.slice(0, middle));
    }
    const evaluated = { ...without(keys), evaluate: keys[0] };
    const hasFailed = suspects[0].includes(keys[0]!);
    // Such a site is likely to be needed to throw, and then the run that shows it is also the second failure.
    if (!hasFailed || (await trials.passes(evaluated))) await trials.confirm(without(keys));
    const isWork = await trials.passes(evaluated);
    if (!isWork && !hasFailed) await trials.confirm(evaluated);
    needs.set(keys[0]!, isWork ? "work" : "throw");
  }

  if (await trials.passes(base)) return needs;
  await trials.confirm(base);

  let groups = 0;
  do {
    if (groups === suspects.length) return undefined;
    on = suspects.slice(0, ++groups).flat();
  } while (!(await trials.passes(without([]))));

  for (const group of suspects.slice(1, groups).reverse()) await narrow(group);
  // Most of those that failed are needed, so halving would only add runs. Of two that will each do, the first stays.
  for (const key of suspects[0].toReversed()) await narrow([key]);

  // Work may have been needed only by a check that has gone since.
  for (let before = Infinity; needs.size < before;) {
    before = needs.size;
    for (const [key, need] of needs) if (need === "work" && (await canDrop([key]))) needs.delete(key);
  }

  await trials.confirm(without([]));
  return needs;
}
