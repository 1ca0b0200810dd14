import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { SWITCHES_FILE, type Switches } from "../../runtime/audit-log.ts";
import { runCommand, type Ending } from "./command.ts";
import { auditEnvironment } from "./environment.ts";
import { readRunLog, type RunLog } from "./run-log.ts";
import { seconds } from "./words.ts";

export interface Run extends Ending, RunLog {}

/** Runs the test command once with these switches, and shows that under `title`. */
export type Runner = (switches: Omit<Switches, "log">, title: string) => Promise<Run>;

const PRELOAD = fileURLToPath(new URL("hooks/preload.cjs", import.meta.url));

export function createRunner(command: string[], folder: string, interrupted: AbortSignal): Runner {
  const env = {
    ...auditEnvironment(process.env, folder, PRELOAD),
    // Where babel-loader, @babel/register and nyc keep their caches.
    CACHE_DIR: join(folder, "cache"),
    BABEL_CACHE_PATH: join(folder, "babel-register.json"),
    // If a test of node:test has started us, `node --test` would take itself for that test and run nothing.
    NODE_TEST_CONTEXT: undefined,
  };
  let number = 0;
  let slowestPass: number | undefined;

  return async (switches, title) => {
    // A process that outlives its run goes on writing to that run's log.
    const log = join(folder, `run-${++number}.log`);
    writeFileSync(log, "");
    writeFileSync(join(folder, SWITCHES_FILE), JSON.stringify({ log, ...switches } satisfies Switches));
    const limit = slowestPass === undefined ? undefined : 5000 + 4 * slowestPass;

    process.stderr.write(`Run ${number}, ${title}: `);
    let ending: Ending | undefined;
    try {
      ending = await runCommand(command, env, { limit, interrupted });
    } finally {
      console.error(ending ? `${ending.result} (${seconds(ending.milliseconds)})` : "stopped");
    }
    if (ending.result === "passes") slowestPass = Math.max(slowestPass ?? 0, ending.milliseconds);
    const run = { ...ending, ...readRunLog(log) };
    rmSync(log, { force: true });
    return run;
  };
}
