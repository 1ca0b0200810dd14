import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Launch } from "../../config/launch.ts";
import { SWITCHES_FILE, type Switches } from "../../runtime/audit/log.ts";
import { printable } from "../../runtime/report/text.ts";
import { hookedCommand, plainCommand, setUpHooks } from "../launch/index.ts";
import type { CommandToStart } from "../launch/start-command.ts";
import { detectUnhookedScripts } from "../launch/unhooked-scripts.ts";
import { NO_TASK_CACHE } from "../launch/turborepo.ts";
import { runCommand, type Ending } from "./command.ts";
import { readRunLog, type RunLog } from "./run-log.ts";
import { presentPaths } from "./unsteady.ts";
import { seconds } from "./words.ts";

export interface Run extends Ending, RunLog {
  /** The project's files and folders as the run began. */
  present: Set<string>;
}

export interface Runner {
  /** Runs the test command once with these switches, and shows that under `title`. */
  run(switches: Omit<Switches, "log">, title: string): Promise<Run>;
  /** Runs it once with no hooks. */
  runPlain(): Promise<Ending>;
  detectUnhooked(run: () => Promise<Run>): Promise<{ result: Run; unhookedScripts: string[] }>;
}

const NOTICE = "Checks are off from here on, so code that an assert guarded will now run.";

export function createRunner(command: string[], launch: Launch, interrupted: AbortSignal): Runner {
  const { folder } = launch;
  const reach = setUpHooks(launch, { ASSERTSITE_AUDIT: folder });
  let number = 0;
  let slowestPass: number | undefined;
  let hasWarned = false;

  async function start({ env, ...words }: CommandToStart, title: string): Promise<Ending> {
    const limit = slowestPass === undefined ? undefined : 5000 + 4 * slowestPass;
    process.stderr.write(`Run ${++number}, ${title}: `);
    let ending: Ending | undefined;
    let warning: string | undefined;
    const conditions = { limit, interrupted, folder, warn: (text: string) => void (warning = text) };
    try {
      // If a test of node:test has started us, `node --test` would take itself for that test and run nothing.
      ending = await runCommand({ ...words, env: { ...env, NODE_TEST_CONTEXT: undefined } }, conditions);
    } finally {
      console.error(ending ? `${ending.result} (${seconds(ending.milliseconds)})` : "stopped");
      if (warning) console.error(printable(`assertsite: ${warning}`));
    }
    if (ending.result === "passes") slowestPass = Math.max(slowestPass ?? 0, ending.milliseconds);
    return ending;
  }

  return {
    async run(switches, title) {
      if (switches.rest === "off" && !hasWarned) console.error(NOTICE);
      hasWarned ||= switches.rest === "off";
      // A process that outlives its run goes on writing to that run's log.
      const log = join(folder, `run-${number}.log`);
      writeFileSync(log, "");
      writeFileSync(join(folder, SWITCHES_FILE), JSON.stringify({ log, ...switches } satisfies Switches));
      const present = presentPaths();
      const run = { ...(await start(hookedCommand(command, reach), title)), ...readRunLog(log), present };
      rmSync(log, { force: true });
      return run;
    },
    runPlain: () =>
      start({ ...plainCommand(command), env: { ...plainCommand(command).env, ...NO_TASK_CACHE } }, "without the audit"),
    detectUnhooked: (run) => detectUnhookedScripts(reach, run),
  };
}
