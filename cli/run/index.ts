// `assertsite run` runs a command once as a debug build, in a project that need not have set up assertsite. When the
// command has ended, it prints a summary of the checks that ran and failed.
import { unmatchedWarnings } from "../../config/index.ts";
import type { Launch } from "../../config/launch.ts";
import { runInReleaseMode } from "../../core/diagnostics/catalogue/audit-and-run.ts";
import { InputError } from "../../core/index.ts";
import { RUN_VARIABLE } from "../../runtime/audit/log.ts";
import { coloursFor } from "../colour.ts";
import { configFor, settingsFor, type Flags } from "../flags.ts";
import { hookedCommand, setUpHooks, withLaunch, type LaunchedProject } from "../launch/index.ts";
import { exitLike, runInTerminal, type CommandExit } from "../launch/run-in-terminal.ts";
import { readRunLog, startRunLog } from "../launch/run-log.ts";
import { ignoreFailedNonNulls } from "./fix.ts";
import { warnIfNothingInstrumented } from "./nothing-instrumented.ts";
import { failedChecksOf, formatFixes, formatSummary } from "./summary.ts";

/** Returns the exit code. */
export async function run(flags: Flags): Promise<number> {
  if (flags.values.mode === "release") throw new InputError(runInReleaseMode.flag());
  const config = configFor(flags);
  const build = { mode: "debug", run: { addsNonNull: Boolean(flags.values["non-null"]) } } as const;
  const settings = settingsFor(flags, config, { run: build.run });
  for (const warning of unmatchedWarnings(settings, false)) console.error(`assertsite: ${warning}`);

  const project = { flags, config, settings };
  return exitLike(await withLaunch(project, build, (launch) => runAndSummarise(project, launch)));
}

/** Returns how `run` should end. */
async function runAndSummarise(project: LaunchedProject, launch: Launch): Promise<CommandExit> {
  const { flags, settings } = project;
  const keepsGoing = flags.values["keep-going"] || flags.values.fix;
  const startTime = Date.now();
  const logPath = startRunLog(launch.folder, "run", { levels: {}, rest: keepsGoing ? "evaluate" : "on" });
  const exit = await runInTerminal(hookedCommand(flags.rest, setUpHooks(launch, { [RUN_VARIABLE]: launch.folder })));

  const log = readRunLog(logPath);
  const failedChecks = failedChecksOf(log, settings);
  if (log.checkCounts.size > 0) console.error(formatSummary(failedChecks, log, coloursFor(process.stderr)));
  else if (exit.kind === "exited") warnIfNothingInstrumented(project, launch);

  if (flags.values.fix) {
    const fixes = ignoreFailedNonNulls(failedChecks, launch, startTime);
    if (fixes.length > 0) console.error(formatFixes(fixes));
  }

  const hasCommandPassed = exit.kind === "exited" && exit.exitCode === 0;
  const wasAnyKeptFromThrowing = failedChecks.some(({ report }) => report !== undefined);
  return hasCommandPassed && wasAnyKeptFromThrowing ? { kind: "exited", exitCode: 1 } : exit;
}
