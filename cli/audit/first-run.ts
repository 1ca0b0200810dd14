// Makes the first run, which has every check on, and refuses to go on if later runs could not be trusted.
import { isFile } from "../../config/folders.ts";
import { auditCannotSwitch, auditTestsFail } from "../../core/diagnostics/catalogue/audit-and-run.ts";
import type { Problem, Settings } from "../../core/index.ts";
import type { AuditedSite } from "../../core/queries/audit.ts";
import type { LaunchedProject } from "../launch/index.ts";
import { detectUnhookedScripts } from "../launch/unhooked-scripts.ts";
import { findBuildsWithChecksAlwaysOn } from "./always-on.ts";
import { findEarlierBuilds, namesOfFiles } from "./built-files.ts";
import { hasPassed } from "./command.ts";
import { NoVerdictError } from "./no-verdict.ts";
import type { TestRun, TestRunner } from "./runner.ts";
import { readProjectSources, readSources, type AuditedSource } from "./sources.ts";
import { EVERY_CHECK_ON, type Trials } from "./trials.ts";
import { some } from "../words.ts";

/** The sources are read after the run, because only the run reveals the options of the project's integrations. */
export async function makeFirstRun(
  project: LaunchedProject,
  runner: TestRunner,
  trials: Trials,
): Promise<{ firstRun: TestRun; sources: AuditedSource[] }> {
  const { hooks } = runner;
  const { result: firstRun, unhookedScripts } = await detectUnhookedScripts(hooks, () => trials.run(EVERY_CHECK_ON));
  if (!hasPassed(firstRun)) throw new NoVerdictError(await explainFailure(firstRun, runner), firstRun.output);

  const sources = readProjectSources(project, hooks.folder);
  const sourceSites = sources.flatMap(({ sites }) => sites);

  // In each of these cases some checks would stay on in every run, and their tests would pass whatever they need.
  const earlierBuilds = findEarlierBuilds([...firstRun.loadedFiles], sourceSites, hooks.folder);
  if (earlierBuilds.length > 0) throw new NoVerdictError(auditCannotSwitch.earlierBuild(namesOfFiles(earlierBuilds)));
  const plainBuilds = findBuildsWithChecksAlwaysOn(project, [...firstRun.loadedFiles], sources, hooks.folder);
  if (plainBuilds.length > 0) throw new NoVerdictError(auditCannotSwitch.checksAlwaysOn(namesOfFiles(plainBuilds)));
  const unhookedFiles = filesWithRemovableSites(unhookedScripts, sourceSites, project.settings);
  if (unhookedFiles.length > 0) throw new NoVerdictError(auditCannotSwitch.processWithoutHooks(some(unhookedFiles)));

  return { firstRun, sources };
}

async function explainFailure({ output }: TestRun, runner: TestRunner): Promise<Problem> {
  if (output.includes("UnexpectedFailure")) return auditTestsFail.becauseOfGuard();
  return hasPassed(await runner.runWithoutHooks()) ? auditTestsFail.onlyWithHooks() : auditTestsFail.always();
}

/** Returns the name of each of these scripts that has a removable site. */
function filesWithRemovableSites(scripts: string[], sourceSites: AuditedSite[], settings: Settings): string[] {
  const paths = new Set(scripts.map((path) => path.replaceAll("\\", "/")));
  // Built output is not among the sources, so the scripts are also read directly.
  const coveredScripts = scripts.filter((path) => settings.covers(settings.nameOf(path)) && isFile(path));
  const sites = [
    ...sourceSites.filter(({ path }) => paths.has(path)),
    ...readSources(coveredScripts, settings).flatMap((source) => source.sites),
  ];
  return [...new Set(sites.filter(({ isRemoved }) => isRemoved).map(({ listed }) => listed.file))];
}
