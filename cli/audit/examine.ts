// The steps of an audit, from the first run to the sites that the tests need.
import { existsSync } from "node:fs";
import { realPath } from "../../config/real-path.ts";
import type { AuditedSite, Need } from "../../core/audit.ts";
import { isTestFile } from "../../runtime/test-file.ts";
import type { Run } from "./runner.ts";
import { search, type Suspects } from "./search.ts";
import { Inconclusive, type Trials } from "./trials.ts";
import { some } from "./words.ts";

export interface Verdict {
  /** By key. */
  needs: Map<string, Need>;
  /** Whether the tests need code that runs only where `DEBUG` is true. No site can be judged then. */
  needsDebug: boolean;
}

/** Names that runners take for tests, beyond those that a release build does. */
const TEST_NAME = /(^|\/)((specs?|e2e)\/|(tests?|test-[^/]*|[^/]*[-_](test|spec))\.\w+$)/;

const GUARD_ADVICE =
  "UnexpectedFailure comes from the guard (assertsite/mocha, /jest, /vitest or /node-test), which fails a test " +
  "that makes an assert fail, even if it expects the throw. Take the guard out of the runner's set-up for the audit, " +
  "or allow() those failures: see docs/testing.md.";

/** Runs the command with every check on. */
export async function runFirst(trials: Trials): Promise<Run> {
  const first = await trials.run("everything");
  if (first.result === "passes") return first;
  const advice = first.output.includes("UnexpectedFailure") ? GUARD_ADVICE : "Make it pass first.";
  throw new Inconclusive(
    `the command fails with every check on, so it cannot show what a release build changes. ${advice}`,
    first.output,
  );
}

function requireSites(first: Run, listed: AuditedSite[]): void {
  const isOfTest = (site: AuditedSite): boolean => !site.isRemoved && isTestFile(site.listed.file);
  if (![...first.sites.values()].every(isOfTest)) return;
  throw new Inconclusive(
    listed.every(isOfTest)
      ? "no site ran, and the sources have none outside the tests. Asserts from other modules need the adopt option, which `assertsite init` writes."
      : "no site ran. The tests have to run under Node, on the sources or on a build that the command itself makes, " +
          "and not from a task runner's cache.",
  );
}

/**
 * Whether a site may be a test's own check, in a file that a release build does not know for a test.
 * With such checks off, a test would pass whatever the code did.
 */
function judgesIn(first: Run): (site: AuditedSite) => boolean {
  const scripts = [...first.started].flatMap((path) => [path, `${path}.js`]).filter((path) => existsSync(path));
  const started = new Set(scripts.map((path) => realPath(path).replaceAll("\\", "/")));
  return ({ key, listed, path, usesRunner }) =>
    !first.failed.has(key) && (usesRunner || started.has(path) || TEST_NAME.test(listed.file));
}

function rank(sites: AuditedSite[], first: Run): Suspects {
  const suspects: Suspects = [[], [], []];
  const inOrder = sites.toSorted((a, b) => a.path.localeCompare(b.path) || a.listed.line - b.listed.line);
  for (const { key, dropsCalls } of inOrder) suspects[first.failed.has(key) ? 0 : dropsCalls ? 1 : 2].push(key);
  return suspects;
}

/** A run that passes proves nothing if a cache has answered for the tests. */
async function requireSameFiles(trials: Trials, first: Run, passed: Run): Promise<void> {
  const filesOf = ({ sites }: Run): Set<string> => new Set([...sites.values()].map(({ listed }) => listed.file));
  const absentFrom = (run: Run, files: string[]): string[] => {
    const present = filesOf(run);
    return files.filter((file) => !present.has(file));
  };
  // They may rightly be missing: their code may run only inside a check, or only under DEBUG.
  const missing = absentFrom(passed, [...filesOf(first)]);
  const lost = missing.length > 0 ? absentFrom(await trials.confirm("everything"), missing) : [];
  if (lost.length === 0) return;
  throw new Inconclusive(
    `the command gives different results from run to run: the sites of ${some(lost)} ran only the first time. ` +
      "Turn off whatever skips tests that have passed, such as a task runner's cache.",
  );
}

/** Finds what the tests need of all that a release build removes. */
export async function examine(trials: Trials, first: Run, listed: AuditedSite[]): Promise<Verdict> {
  requireSites(first, listed);

  const isJudge = judgesIn(first);
  const removed = (): AuditedSite[] => [...trials.sites.values()].filter((site) => site.isRemoved);
  const judges = removed().filter(isJudge);
  const on = judges.map(({ key }) => key);

  // Some sites run only once others are off, so this run comes before the suspects are counted.
  await trials.run({ on });
  const suspects = rank(
    removed().filter(({ key }) => !on.includes(key)),
    first,
  );

  async function settle(among: Suspects, kept: string[]): Promise<Map<string, Need> | undefined> {
    const needs = await search(trials, among, { on: kept });
    if (needs) return needs;
    await trials.confirm("everything");
    if (!first.readsDebug) {
      const { output } = await trials.run({ on: [...kept, ...among.flat()] });
      throw new Inconclusive("the command gives different results from run to run, with the same checks on.", output);
    }
    // A check may itself use state that exists only under DEBUG, and then cannot be on without it.
    const underDebug = await search(trials, among, { on: kept, debug: true });
    return underDebug && search(trials, [[...underDebug.keys()], [], []], { on: kept });
  }

  // The tests' own checks may use state that exists only under DEBUG too, if they are not a test's after all.
  const needs = (await settle(suspects, on)) ?? (on.length > 0 ? await settle(rank(removed(), first), []) : undefined);
  // They are removed like any other, so last of all they get their turn.
  const rest = judges.filter(({ key }) => !needs?.has(key));
  const more = needs && (await settle(rank(rest, first), [...needs.keys()]));
  if (!needs || !more) return { needs: new Map(), needsDebug: true };

  const all = new Map([...needs, ...more]);
  await requireSameFiles(trials, first, await trials.run({ on: [...all.keys()] }));
  return { needs: all, needsDebug: false };
}
