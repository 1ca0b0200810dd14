// The steps of an audit, in order, from the first run to the verdict.
//
// "Safe" is never a guess. It needs two things to have been seen: every removable site was switched off in a passing
// run (find-needs.ts), and the tests passed on a real release build (release-run.ts).
import { auditCannotSwitch, auditNoChecks } from "../../core/diagnostics/catalogue/audit-and-run.ts";
import type { Need } from "../../core/queries/audit.ts";
import { printable } from "../../runtime/report/text.ts";
import type { LaunchedProject } from "../launch/index.ts";
import { findBuiltFiles, hasLostKeepComments, modifiedTime, namesOfFiles } from "./built-files.ts";
import { findNeeds } from "./find-needs.ts";
import { makeFirstRun } from "./first-run.ts";
import { fixSources } from "./fix.ts";
import { judgeSites, type JudgedSite } from "./judged-sites.ts";
import { NoVerdictError } from "./no-verdict.ts";
import { isTestExpectation, losesCodeInRelease, refuseProjectWithoutChecks } from "./nothing-removed.ts";
import { runOnReleaseBuild, type ReleaseRunResult } from "./release-run.ts";
import type { TestRunner } from "./runner.ts";
import type { AuditedSource } from "./sources.ts";
import { Trials } from "./trials.ts";
import type { AuditResult, AuditVerdict } from "./verdict.ts";

export async function runAuditSteps(
  project: LaunchedProject,
  runner: TestRunner,
  startTime: number,
): Promise<AuditResult> {
  const { flags, settings } = project;
  const trials = new Trials(runner);

  // 1. Run the tests with every check on, to learn which sites they reach.
  const { firstRun, sources } = await makeFirstRun(project, runner, trials);
  const sourceSites = sources.flatMap(({ sites }) => sites);
  const warnings = sources.flatMap((source) => source.warnings);
  const reached = { sites: [...firstRun.reachedSites.values()], readsDebug: firstRun.readsDebug };
  const hasRunChecks = reached.readsDebug || !reached.sites.every(isTestExpectation);
  const judge = (needs: Map<string, Need>): JudgedSite[] =>
    judgeSites(sourceSites, { firstRun, reachedSites: trials.reachedSites, needs }, settings);

  if (![...sources, reached].some(losesCodeInRelease)) {
    if (!hasRunChecks) refuseProjectWithoutChecks(sources);
    return { verdict: { kind: "nothing-removed" }, sites: judge(new Map()), warnings };
  }
  if (!hasRunChecks) throw new NoVerdictError(auditNoChecks.ran());

  // 2. Switch checks off, to find those that the tests need.
  console.error("Checks are off from here on, so code that an assert guarded will now run.");
  const testNeeds = await findNeeds(trials, firstRun, sourceSites);
  if (testNeeds.kind === "debug-code")
    return { verdict: { kind: "needs-debug-code" }, sites: judge(new Map()), warnings };
  const sites = judge(testNeeds.needs);

  // 3. With --fix, make a release build keep those sites.
  const fixResults = flags.values.fix ? fixSources(sources, sites, startTime) : undefined;
  const neededSites = sites.filter(({ need }) => need);
  const unfixedCount = neededSites.filter(({ key }) => !fixResults?.get(key)?.isFixed).length;
  if (unfixedCount > 0) return { verdict: { kind: "needs-sites", unfixedCount }, sites, warnings, fixResults };
  const fixedPaths = [...new Set(neededSites.map(({ path }) => path))];
  // This is said now, because the last run may still end the audit without a summary.
  if (fixedPaths.length > 0) console.error(printable(`--fix has edited ${namesOfFiles(fixedPaths)}.`));

  // 4. Run the tests on a real release build.
  const releaseRun = await runOnReleaseBuild(project, runner, {
    hasObservedChecks: sites.some(({ listed }) => listed.observed) || sources.some(isObserved),
    builtFiles: findBuiltFiles(settings.root, [...firstRun.loadedFiles], runner.hooks.folder, startTime),
  });
  return { verdict: verdictFrom(releaseRun, sites), sites, warnings, fixResults };
}

const isObserved = ({ path, settings }: AuditedSource): boolean => settings.observes(settings.nameOf(path));

/** Every needed site among `sites` has been fixed by now. */
function verdictFrom(releaseRun: ReleaseRunResult, sites: JudgedSite[]): AuditVerdict {
  const fixedSites = sites.filter(({ need }) => need);
  if (fixedSites.length > 0 && (releaseRun.kind === "not-rebuilt" || fixedSites.some(hasOutdatedOutput))) {
    return { kind: "fixed-but-not-rebuilt" };
  }
  switch (releaseRun.kind) {
    case "not-rebuilt":
      throw new NoVerdictError(auditCannotSwitch.buildNotRepeated(namesOfFiles(releaseRun.paths)));
    case "failed":
      refuseLostKeepComments(sites);
      return { kind: "release-build-fails", output: releaseRun.output };
    case "passed": {
      if (fixedSites.length > 0) return { kind: "fixed" };
      const removable = sites.filter(({ isRemoved }) => isRemoved);
      const hasRunNone = removable.length > 0 && removable.every(({ runs }) => runs === 0);
      return { kind: hasRunNone ? "no-removable-site-ran" : "safe" };
    }
  }
}

const hasOutdatedOutput = ({ path, compiledPaths }: JudgedSite): boolean =>
  compiledPaths.some((compiledPath) => modifiedTime(compiledPath) < modifiedTime(path));

/** The release run has removed more from such output than a release build of its sources would. */
function refuseLostKeepComments(sites: JudgedSite[]): void {
  const paths = sites.flatMap(({ path, compiledPaths }) =>
    compiledPaths.filter((compiledPath) => hasLostKeepComments(path, compiledPath)),
  );
  if (paths.length > 0) throw new NoVerdictError(auditCannotSwitch.keepCommentsLost(namesOfFiles([...new Set(paths)])));
}
