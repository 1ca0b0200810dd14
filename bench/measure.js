import { execFileSync } from "node:child_process";
import assert from "node:assert";

export function time(action) {
  const start = performance.now();
  const result = action();
  return { ms: performance.now() - start, result };
}

/** Runs a script that prints one JSON value, in a process of its own. */
export const inProcess = (...args) => JSON.parse(execFileSync(process.execPath, args, { encoding: "utf8" }));

/**
 * Takes the fastest round. This suits rounds so short that some run undisturbed, because other processes can only add
 * time.
 */
export const fastest = (times) => Math.min(...times);

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

/** For longer rounds, where one lucky round would decide: the median ratio to the first variant in the same round. */
export const paired = (times, first) => median(first) * median(times.map((ms, round) => ms / first[round]));

/**
 * Runs the variants in turn, and summarises the rounds of each with `summary`.
 * A variant returns `{ ms, result }`, and all results must be equal.
 */
export async function compare(variants, { rounds, warmUps = 0, summary }) {
  const entries = Object.entries(variants);
  const times = Object.fromEntries(entries.map(([name]) => [name, []]));
  let expected;
  for (let round = -warmUps; round < rounds; round++) {
    for (const [name, run] of round % 2 ? entries : entries.toReversed()) {
      const { ms, result } = await run();
      assert.notStrictEqual(result, undefined, `${name} computed nothing`);
      assert.deepStrictEqual(result, (expected ??= result), `${name} computed something else`);
      if (round >= 0) times[name].push(ms);
    }
  }
  return Object.fromEntries(entries.map(([name]) => [name, summary(times[name], times[entries[0][0]])]));
}

/** A line of the table. */
export function row(what, ratio, { atMost, atLeast }, notes) {
  const figure = Number.isInteger(ratio) ? String(ratio) : ratio.toFixed(2);
  if (!atMost && !atLeast) return [what, figure, "none", "", notes];
  const isMet = atMost ? ratio <= atMost : ratio >= atLeast;
  const target = atMost ? `≤ ${atMost}` : `≥ ${atLeast}`;
  return [what, figure, target, isMet ? "met" : "MISSED", notes];
}

/** The other variants as multiples of `base`, whose own time is given too. */
export function beside(times, base, ...names) {
  return [
    `${base} ${times[base].toFixed(0)} ms`,
    ...names.map((name) => `${name} ${(times[name] / times[base]).toFixed(2)}`),
  ].join("; ");
}
