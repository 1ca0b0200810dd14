// Checks that ten times as much input takes about ten times as long.
import { fileURLToPath } from "node:url";
import { inProcess, row } from "./measure.js";

const script = fileURLToPath(new URL("scaling-run.js", import.meta.url));

function measure(...args) {
  const runs = [1, 2, 3].map(() => inProcess(script, ...args.map(String)));
  return { ms: Math.min(...runs.map(({ ms }) => ms)), memory: Math.max(...runs.map(({ memory }) => memory)) };
}

const SIZES = {
  "1,000 to 10,000 asserts": [
    [1, 1000],
    [1, 10_000],
  ],
  "100 to 1,000 files": [
    [100, 10],
    [1000, 10],
  ],
};

export function* scaling() {
  for (const [what, [small, large]] of Object.entries(SIZES)) {
    for (const integration of ["Babel", "TypeScript", "bundler"]) {
      const growth = ["debug", "release"].map((mode) => {
        const [before, after] = [measure(integration, mode, ...small), measure(integration, mode, ...large)];
        return { mode, time: after.ms / before.ms, memory: after.memory / before.memory };
      });
      const worst = Math.max(...growth.flatMap(({ time, memory }) => [time, memory]));
      const notes = growth.map(
        ({ mode, time, memory }) => `${mode}: time ${time.toFixed(1)}, memory ${memory.toFixed(1)}`,
      );
      yield row(`${integration}, ${what}`, worst, { atMost: 12 }, notes.join("; "));
    }
  }
}
