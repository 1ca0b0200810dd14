import { constants } from "node:os";
import { printWarnings } from "../../core/index.ts";
import { configFor, settingsFor, type Flags } from "../flags.ts";
import { withLaunch, type LaunchedProject } from "../launch/index.ts";
import { writeList } from "../saved-list.ts";
import { refuseEarlierBuilds, warnOfLeftovers } from "./built-files.ts";
import { examine } from "./examine.ts";
import { judgeSites } from "./findings.ts";
import { refuseUnhooked, runFirst } from "./first-run.ts";
import { fix } from "./fix.ts";
import { readSources } from "./project.ts";
import { asListed, isSafe, summaryOf } from "./report.ts";
import { assignRoles } from "./roles.ts";
import { createRunner, type Runner } from "./runner.ts";
import { Inconclusive, Trials } from "./trials.ts";
import { count, quoteOutput, seconds } from "./words.ts";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

async function auditIn(folder: string, { flags, config, settings }: LaunchedProject, runner: Runner): Promise<number> {
  const start = Date.now();
  const trials = new Trials(runner.run);

  try {
    const first = await runFirst(trials, runner);
    const sources = readSources(settings, config.outDir, folder);
    const listed = sources.flatMap(({ sites }) => sites);
    const warnings = sources.flatMap((source) => source.warnings);
    printWarnings(warnings);
    refuseEarlierBuilds(first, listed, folder);
    refuseUnhooked(first, listed, settings);
    const roleOf = assignRoles(first, listed, settings, config.outDir);
    const verdict = await examine(trials, first, listed, roleOf);
    console.error(`${count(trials.runCount, "run")} in ${seconds(Date.now() - start)}.\n`);

    const sites = judgeSites(listed, trials.sites, first, verdict, settings);
    const remedies = flags.values.fix ? fix(sources, sites, start) : undefined;
    const result = { sites, needsDebug: verdict.needsDebug, warnings, remedies };
    if (flags.values.json) console.log(writeList(sites.map(asListed)));
    (flags.values.json ? console.error : console.log)(summaryOf(result));
    return isSafe(result) ? 0 : 1;
  } catch (error) {
    if (error instanceof Inconclusive && error.output.trim()) console.error(`\n${quoteOutput(error.output)}\n`);
    throw error;
  } finally {
    warnOfLeftovers(settings.root, folder, start);
  }
}

/** `assertsite audit` */
export async function audit(flags: Flags): Promise<number> {
  const command = flags.rest;
  const config = configFor(flags);
  const request: LaunchedProject = { flags, config, settings: settingsFor(flags, config) };
  const interruption = new AbortController();
  const interrupt = (signal: NodeJS.Signals): void => interruption.abort(signal);
  for (const signal of SIGNALS) process.on(signal, interrupt);
  // A reader of the progress that goes away must not end us before we have tidied up.
  process.stderr.on("error", () => {});

  try {
    return await withLaunch(request, { mode: "debug" }, (launch) =>
      auditIn(launch.folder, request, createRunner(command, launch, interruption.signal)),
    );
  } catch (error) {
    if (!interruption.signal.aborted) throw error;
    console.error("assertsite: the audit was interrupted, and has changed no source.");
    return 128 + constants.signals[interruption.signal.reason as NodeJS.Signals];
  } finally {
    for (const signal of SIGNALS) process.off(signal, interrupt);
  }
}
