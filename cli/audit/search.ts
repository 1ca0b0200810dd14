// Finds the sites that a failing trial needs in order to pass.
//
// A run tells only whether the command passed. So the search first switches on enough sites to make it pass, and then
// switches off again as many as it can. The remaining sites are needed, whether a test needs one or several together.
import type { Need } from "../../core/queries/audit.ts";
import type { Trial, Trials } from "./trials.ts";

/** The keys of the sites that may be needed, in three groups. The likeliest group comes first, to save runs. */
export type Suspects = [failed: string[], withCalls: string[], others: string[]];

/**
 * Returns the suspects that have to be added to `base` for the command to pass, or `undefined` if it fails even with
 * all of them. A site is named only when two consecutive runs have failed without it.
 */
export async function search(trials: Trials, suspects: Suspects, base: Trial): Promise<Map<string, Need> | undefined> {
  const [failedSuspects] = suspects;
  const needs = new Map<string, Need>();
  /** The suspects that are switched on. */
  let switchedOn: string[] = [];

  function trialWithout(keys: string[]): Trial {
    return { ...base, on: [...base.on, ...switchedOn.filter((key) => !keys.includes(key))] };
  }

  /** Leaves these sites off from now on, if the command passes without them. */
  async function trySwitchingOff(keys: string[]): Promise<boolean> {
    trials.showSitesInQuestion(switchedOn.length - needs.size);
    if (!(await trials.passes(trialWithout(keys)))) return false;
    switchedOn = switchedOn.filter((key) => !keys.includes(key));
    return true;
  }

  /** The command fails without this site. This finds out whether evaluating the site's arguments is enough. */
  async function findNeedOf(key: string): Promise<Need> {
    const switchedOff = trialWithout([key]);
    const onlyEvaluated = { ...switchedOff, evaluated: key };
    const hasFailed = failedSuspects.includes(key);
    // A site that has failed probably has to throw. The run that shows this also counts as the second failure.
    if (hasFailed && !(await trials.passes(onlyEvaluated))) return "throw";
    await trials.confirm(switchedOff);
    if (await trials.passes(onlyEvaluated)) return "work";
    await trials.confirm(onlyEvaluated);
    return "throw";
  }

  /** Switches off as many of these sites as possible, by halving. */
  async function narrowDown(keys: string[]): Promise<void> {
    if (keys.length === 0 || (await trySwitchingOff(keys))) return;
    if (keys.length === 1) {
      needs.set(keys[0]!, await findNeedOf(keys[0]!));
      return;
    }
    const middle = Math.floor(keys.length / 2);
    await narrowDown(keys.slice(middle));
    await narrowDown(keys.slice(0, middle));
  }

  trials.showSitesInQuestion(suspects.flat().length);
  if (await trials.passes(base)) return needs;
  await trials.confirm(base);

  // Switch on one group after another, until the command passes.
  let groupCount = 0;
  do {
    if (groupCount === suspects.length) return undefined;
    switchedOn = suspects.slice(0, ++groupCount).flat();
  } while (!(await trials.passes(trialWithout([]))));

  for (const group of suspects.slice(1, groupCount).reverse()) await narrowDown(group);
  // Most sites that have failed are needed, so halving would only add runs. They are tried from last to first, so that
  // where either of two sites would do, the first one stays.
  for (const key of failedSuspects.toReversed()) await narrowDown([key]);

  // A side effect may have been needed only by a check that has been switched off since.
  let previousSize: number;
  do {
    previousSize = needs.size;
    for (const [key, need] of needs) if (need === "work" && (await trySwitchingOff([key]))) needs.delete(key);
  } while (needs.size < previousSize);

  trials.showSitesInQuestion(0);
  await trials.confirm(trialWithout([]));
  return needs;
}
