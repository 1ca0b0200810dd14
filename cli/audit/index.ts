// `assertsite audit` runs a project's tests to find out whether they need anything that a release build removes.
//
// This file handles the command line, signals and output. Start reading at steps.ts for the audit itself.
import { constants } from "node:os";
import { auditInterrupted, auditLeftovers } from "../../core/diagnostics/catalogue/audit-and-run.ts";
import { InputError } from "../../core/index.ts";
import { coloursFor } from "../colour.ts";
import { configFor, settingsFor, type Flags } from "../flags.ts";
import { withLaunch, type LaunchedProject } from "../launch/index.ts";
import { printError, printProblems } from "../output.ts";
import { writeList } from "../saved-list.ts";
import { findOutputWithSwitches, namesOfFiles } from "./built-files.ts";
import { withoutEvidence } from "./judged-sites.ts";
import { NoVerdictError } from "./no-verdict.ts";
import { refuseProjectWithoutChecks, sourcesIfNothingIsRemoved } from "./nothing-removed.ts";
import { asJsonSite, formatSummary } from "./report.ts";
import { TestRunner } from "./runner.ts";
import { printSourceWarnings, type AuditedSource } from "./sources.ts";
import { runAuditSteps } from "./steps.ts";
import { exitCodeOf, type AuditResult } from "./verdict.ts";
import { count, quoteOutput, seconds } from "../words.ts";

const INTERRUPTING_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Returns the exit code. */
export async function audit(flags: Flags): Promise<number> {
  const config = configFor(flags);
  const project: LaunchedProject = { flags, config, settings: settingsFor(flags, config) };

  const unchangedSources = sourcesIfNothingIsRemoved(project);
  if (unchangedSources) return printResult(auditWithoutTests(project, unchangedSources), flags);

  const interruption = new AbortController();
  const interrupt = (signal: NodeJS.Signals): void => interruption.abort(signal);
  for (const signal of INTERRUPTING_SIGNALS) process.on(signal, interrupt);
  // If the reader of the progress lines goes away, the audit must still stop its processes and remove its folder.
  process.stderr.on("error", () => {});
  try {
    return printResult(await auditWithTests(project, interruption.signal), flags);
  } catch (error) {
    if (!interruption.signal.aborted) throw error;
    printError(new InputError(auditInterrupted.bySignal()));
    return 128 + constants.signals[interruption.signal.reason as NodeJS.Signals];
  } finally {
    for (const signal of INTERRUPTING_SIGNALS) process.off(signal, interrupt);
  }
}

function auditWithoutTests({ settings, config }: LaunchedProject, sources: AuditedSource[]): AuditResult {
  printSourceWarnings(sources, [settings], config.outDir);
  refuseProjectWithoutChecks(sources);
  console.error("The tests were not run.");
  return {
    verdict: { kind: "nothing-removed" },
    sites: sources.flatMap(({ sites }) => sites).map(withoutEvidence),
    warnings: sources.flatMap(({ warnings }) => warnings),
  };
}

function auditWithTests(project: LaunchedProject, interruption: AbortSignal): Promise<AuditResult> {
  return withLaunch(project, { mode: "debug" }, async (launch) => {
    const startTime = Date.now();
    const runner = new TestRunner(project.flags.rest, launch, interruption);
    try {
      const result = await runAuditSteps(project, runner, startTime);
      console.error(`${count(runner.progress.runCount, "run")} in ${seconds(Date.now() - startTime)}.\n`);
      return result;
    } catch (error) {
      if (error instanceof NoVerdictError && error.output.trim()) console.error(`\n${quoteOutput(error.output)}\n`);
      throw error;
    } finally {
      const leftovers = findOutputWithSwitches(project.settings.root, launch.folder, startTime);
      if (leftovers.length > 0) printProblems([auditLeftovers.build("debug", namesOfFiles(leftovers))]);
    }
  });
}

/** Returns the exit code. With `--json`, standard output gets the JSON and nothing else. */
function printResult(result: AuditResult, flags: Flags): number {
  if (flags.values.json) {
    console.log(writeList(result.sites.map(asJsonSite)));
    console.error(formatSummary(result, coloursFor(process.stderr)));
  } else {
    console.log(formatSummary(result, coloursFor(process.stdout)));
  }
  return exitCodeOf(result.verdict);
}
