// Decides which trials to run, and collects what the tests need of the code that a release build removes.
//
// One trial with every check off is not enough. A test may do its checking through a helper, such as `expectEqual` in
// support/expect.js. A release build removes that helper's asserts too, and the test then passes whatever the program
// does. No name, folder or import shows reliably which files are such helpers, so the audit does not try to tell.
// Every file is treated as both: its sites are switched off in some trials, and stay on to check the others in the rest.
import { auditCheckNeedsDebug, auditUnstableTests } from "../../core/diagnostics/catalogue/audit-and-run.ts";
import type { AuditedSite, Need } from "../../core/queries/audit.ts";
import { NoVerdictError } from "./no-verdict.ts";
import { planRounds } from "./rounds.ts";
import type { TestRun } from "./runner.ts";
import { search, type Suspects } from "./search.ts";
import { EVERY_CHECK_ON, type Trial, type Trials } from "./trials.ts";
import { some } from "../words.ts";

export type TestNeeds =
  // The tests need these sites, by key. The map may be empty.
  | { kind: "sites"; needs: Map<string, Need> }
  // The tests need code that runs only when `DEBUG` is true. No site can be judged then.
  | { kind: "debug-code" };

/** What the steps below share. */
interface Investigation {
  trials: Trials;
  firstRun: TestRun;
  /** The sites that are known to be needed, by key. They stay on in every later trial. */
  needs: Map<string, Need>;
  /** The keys of the sites that have failed in a passing run. A test may well expect such a failure. */
  failedSites: Set<string>;
}

/** `firstRun` had every check on, and passed. `sourceSites` are all the sites of the sources, reached or not. */
export async function findNeeds(trials: Trials, firstRun: TestRun, sourceSites: AuditedSite[]): Promise<TestNeeds> {
  const investigation: Investigation = {
    trials,
    firstRun,
    needs: new Map(),
    failedSites: new Set(firstRun.failureCounts.keys()),
  };

  if ((await switchOffEverything(investigation)) === "needs-debug") return { kind: "debug-code" };
  await refuseSkippedTests(investigation);

  await switchOffFailedSites(investigation);
  await switchOffFilesInRounds(investigation);
  if (firstRun.readsDebug) await switchOffDebug(investigation, sourceSites);

  // The needed sites have to be enough on their own. This takes no run unless the steps above have added one.
  if ((await switchOffEverything(investigation)) === "needs-debug") return { kind: "debug-code" };
  return { kind: "sites", needs: investigation.needs };
}

const keysOf = (sites: AuditedSite[]): string[] => sites.map(({ key }) => key);

/** The removable sites that some trial has reached, and that are not known to be needed. */
function undecidedSites({ trials, needs }: Investigation): AuditedSite[] {
  return [...trials.reachedSites.values()].filter(({ key, isRemoved }) => isRemoved && !needs.has(key));
}

/** Orders the search. A wrong guess here costs runs, but does not change what is found. */
function rankSuspects(sites: AuditedSite[], { failedSites }: Investigation): Suspects {
  const sorted = sites.toSorted((a, b) => a.path.localeCompare(b.path) || a.listed.line - b.listed.line);
  const neverFailed = sorted.filter(({ key }) => !failedSites.has(key));
  return [
    keysOf(sorted.filter(({ key }) => failedSites.has(key))),
    keysOf(neverFailed.filter(({ dropsCalls }) => dropsCalls)),
    keysOf(neverFailed.filter(({ dropsCalls }) => !dropsCalls)),
  ];
}

/** The trial that behaves as a release build would if the needed sites were kept. */
const likeRelease = ({ needs }: Investigation): Trial => ({ off: "all", on: [...needs.keys()], debug: false });

/** Switches off every removable site and `DEBUG`, and searches for the sites that the command then needs. */
async function switchOffEverything(investigation: Investigation): Promise<"passes" | "needs-debug"> {
  const { trials, firstRun, needs } = investigation;
  const base = likeRelease(investigation);
  // Some sites are reached only once others are off, so this trial comes before the suspects are listed.
  trials.showSitesInQuestion(undecidedSites(investigation).length);
  await trials.run(base);
  const suspects = rankSuspects(undecidedSites(investigation), investigation);

  let found = await search(trials, suspects, base);
  if (!found) {
    // The command fails with every suspect on. That differs from the first run only in the value of `DEBUG`.
    await trials.confirm(EVERY_CHECK_ON);
    if (!firstRun.readsDebug) {
      const { output } = await trials.run({ ...base, on: [...base.on, ...suspects.flat()] });
      throw new NoVerdictError(auditUnstableTests.flaky("with the same checks on"), output);
    }
    // The failure may come from a check that uses state which exists only under `DEBUG`, and that nobody needs. So find
    // the needed sites with `DEBUG` on, and then see whether those alone are enough with `DEBUG` off.
    const neededWithDebug = await search(trials, suspects, { ...base, debug: true });
    found = neededWithDebug && (await search(trials, [[...neededWithDebug.keys()], [], []], base));
    if (!found) return "needs-debug";
  }
  for (const [key, need] of found) needs.set(key, need);
  return "passes";
}

/** A passing run proves nothing if a cache has answered in place of the tests. */
async function refuseSkippedTests(investigation: Investigation): Promise<void> {
  const { trials, firstRun } = investigation;
  const filesOf = (run: TestRun): Set<string> =>
    new Set([...run.reachedSites.values()].map(({ listed }) => listed.file));

  const filesWithChecksOff = filesOf(await trials.run(likeRelease(investigation)));
  const missing = [...filesOf(firstRun)].filter((file) => !filesWithChecksOff.has(file));
  if (missing.length === 0) return;

  // A file may be missing for a good reason: its code may run only inside a check, or only under `DEBUG`.
  const filesWithChecksOn = filesOf(await trials.confirm(EVERY_CHECK_ON));
  const skipped = missing.filter((file) => !filesWithChecksOn.has(file));
  if (skipped.length > 0) throw new NoVerdictError(auditUnstableTests.skippedTests(some(skipped)));
}

/**
 * Switches off these sites and nothing else, and searches for those that the command then needs. Returns the run that
 * passes without the rest. A site that no trial has reached stays on, because a helper's assert may be reached only
 * when the test goes wrong, as in `if (a !== b) assert.equal(a, b)`.
 */
async function switchOffOnly(sites: AuditedSite[], investigation: Investigation): Promise<TestRun> {
  const { trials, needs } = investigation;
  const suspects = sites.filter(({ key }) => !needs.has(key));
  const base: Trial = { off: keysOf(suspects), on: [], debug: true };
  // The search always has a result here: with every suspect on, the trial is the first run, which passed.
  const found = (await search(trials, rankSuspects(suspects, investigation), base))!;
  for (const [key, need] of found) needs.set(key, need);
  return trials.run({ ...base, on: [...found.keys()] });
}

/**
 * Switches off all the sites that have failed, together. With those off, a later check may fail in their place and
 * satisfy the test, as when a route and a service validate the same input. So this repeats until no new site fails.
 */
async function switchOffFailedSites(investigation: Investigation): Promise<void> {
  const { failedSites } = investigation;
  let previousSize: number;
  do {
    previousSize = failedSites.size;
    const sites = undecidedSites(investigation).filter(({ key }) => failedSites.has(key));
    const run = await switchOffOnly(sites, investigation);
    for (const key of run.failureCounts.keys()) failedSites.add(key);
  } while (failedSites.size > previousSize);
}

function groupByFile(sites: AuditedSite[]): AuditedSite[][] {
  const groups = new Map<string, AuditedSite[]>();
  for (const site of sites.toSorted((a, b) => a.path.localeCompare(b.path))) {
    if (!groups.has(site.path)) groups.set(site.path, []);
    groups.get(site.path)!.push(site);
  }
  return [...groups.values()];
}

/**
 * Makes sure that, for any two files, the first is switched off in a passing run in which the second is on. The sites of
 * a file that have failed are a group of their own, because the previous step has already set them apart.
 */
async function switchOffFilesInRounds(investigation: Investigation): Promise<void> {
  const sites = undecidedSites(investigation);
  const hasFailed = ({ key }: AuditedSite): boolean => investigation.failedSites.has(key);
  const rounds = planRounds(
    groupByFile(sites.filter((site) => !hasFailed(site))),
    groupByFile(sites.filter(hasFailed)),
  );
  for (const groups of rounds) await switchOffOnly(groups.flat(), investigation);
}

/**
 * Makes `DEBUG` false while the checks stay on, since a test may check through a helper that `DEBUG` code has run. The
 * checks in the files that read `DEBUG` go off with it, because they may use state that exists only under `DEBUG`.
 */
async function switchOffDebug(investigation: Investigation, sourceSites: AuditedSite[]): Promise<void> {
  const { trials, needs, failedSites } = investigation;
  const removable = [...sourceSites, ...trials.reachedSites.values()].filter(({ isRemoved }) => isRemoved);
  const off = new Set(keysOf(removable.filter(({ fileReadsDebug }) => fileReadsDebug)));
  const trial: Trial = { off: [...off], on: [...needs.keys()], debug: false };
  trials.showSitesInQuestion(0);
  if (await trials.passes(trial)) return;

  const run = await trials.confirm(trial);
  const newFailures = [...run.reachedSites.values()].filter(
    ({ key }) => run.failureCounts.has(key) && !failedSites.has(key),
  );
  const places = newFailures.map(({ listed }) => `${listed.file}:${listed.line}`);
  throw new NoVerdictError(auditCheckNeedsDebug.inOtherFile(places.length > 0 ? some(places) : undefined), run.output);
}
