// The three ways in which an audit runs the test command: with switches, on a real release build, and with no hooks.
import { rmSync } from "node:fs";
import type { Launch } from "../../config/launch.ts";
import type { SwitchLevels } from "../../runtime/audit/log.ts";
import type { HookSetup } from "../launch/environment.ts";
import { hookedCommand, plainCommand, setUpHooks } from "../launch/index.ts";
import { readRunLog, startRunLog, type RunLog } from "../launch/run-log.ts";
import type { CommandToStart } from "../launch/start-command.ts";
import { NO_TASK_CACHE } from "../launch/turborepo.ts";
import { printProblems } from "../output.ts";
import { hasPassed, runCommand, type CommandResult } from "./command.ts";
import { AuditProgress } from "./progress.ts";
import { listProjectPaths } from "./unstable-tests.ts";

export interface TestRun extends CommandResult, RunLog {
  /** The project's files and folders at the start of the run. */
  pathsAtStart: Set<string>;
}

export class TestRunner {
  readonly progress: AuditProgress = new AuditProgress();
  /** The hooks that make a debug build with switches. */
  readonly hooks: HookSetup;
  private readonly commandLine: string[];
  private readonly interruption: AbortSignal;
  private slowestPass: number | undefined;

  constructor(commandLine: string[], launch: Launch, interruption: AbortSignal) {
    this.commandLine = commandLine;
    this.interruption = interruption;
    this.hooks = setUpHooks(launch, { ASSERTSITE_AUDIT: launch.folder });
  }

  runWithSwitches(switches: SwitchLevels, title: string): Promise<TestRun> {
    return this.runWithLog(this.hooks, switches, title);
  }

  /** A release build has no switches. So if this run logs a site, the command has reused the build of an earlier run. */
  runRelease(releaseHooks: HookSetup, title: string): Promise<TestRun> {
    return this.runWithLog(releaseHooks, { levels: {}, rest: "off" }, title);
  }

  runWithoutHooks(): Promise<CommandResult> {
    const command = plainCommand(this.commandLine);
    return this.run({ ...command, env: { ...command.env, ...NO_TASK_CACHE } }, this.hooks.folder, "without the audit");
  }

  private async runWithLog(hooks: HookSetup, switches: SwitchLevels, title: string): Promise<TestRun> {
    // Each run has a log of its own, because a process that outlives its run goes on writing.
    const log = startRunLog(this.hooks.folder, `run-${this.progress.runCount}`, switches);
    const pathsAtStart = listProjectPaths();
    const result = await this.run(hookedCommand(this.commandLine, hooks), hooks.folder, title);
    const run = { ...result, ...readRunLog(log), pathsAtStart };
    rmSync(log, { force: true });
    return run;
  }

  private async run(command: CommandToStart, launchFolder: string, title: string): Promise<CommandResult> {
    // If a test of node:test has started the audit, this variable would make `node --test` run nothing.
    const env = { ...command.env, NODE_TEST_CONTEXT: undefined };
    // Code can loop for ever once a check is off. The first run has no limit, because nothing is known about its speed.
    const timeLimit = this.slowestPass === undefined ? undefined : 5000 + 4 * this.slowestPass;

    const showEnding = this.progress.startRun(title);
    let result: CommandResult | undefined;
    try {
      result = await runCommand({ ...command, env }, launchFolder, { timeLimit, interruption: this.interruption });
    } finally {
      showEnding(result);
    }
    printProblems(result.warnings);
    if (hasPassed(result)) this.slowestPass = Math.max(this.slowestPass ?? 0, result.milliseconds);
    return result;
  }
}
