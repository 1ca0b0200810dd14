// The steps of an audit, from the first run to the sites that the tests need.
import type { AuditedSite, Need } from "../../core/queries/audit.ts";
import { isTestFile } from "../../runtime/test-file.ts";
import type { Role } from "./roles.ts";
import type { Run } from "./runner.ts";
import { search, type Suspects } from "./search.ts";
import { Inconclusive, type Trials } from "./trials.ts";
import { some } from "./words.ts";

export interface Verdict {
  /** By key. */
  needs: Map<string, Need>;
  /** Whether the tests need code that runs only where `DEBUG` is true. No site can be judged then. */
  needsDebug: boolean;
  /** The keys of the sites in the tests' helpers. */
  helpers: Set<string>;
}

type RoleOf = (site: AuditedSite) => Role;

const keysOf = (sites: AuditedSite[]): string[] => sites.map(({ key }) => key);

function requireSites(first: Run, listed: AuditedSite[], helpers: Set<string>): void {
  const isOfTest = (site: AuditedSite): boolean =>
    helpers.has(site.key) || (!site.isRemoved && isTestFile(site.listed.file));
  if (![...first.sites.values()].every(isOfTest)) return;
  throw new Inconclusive(
    listed.every(isOfTest)
      ? "no site ran, and the sources have none outside the tests and their helpers. Asserts from other modules need the adopt option, which `assertsite init` writes."
      : "no site ran. The tests have to run under Node, on the sources or on a build that the command itself makes, " +
          "and not from a task runner's cache.",
  );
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
export async function examine(trials: Trials, first: Run, listed: AuditedSite[], roleOf: RoleOf): Promise<Verdict> {
  // A test's check may run only once something has gone wrong, so those that have not run yet count too.
  const files = new Set([...first.loaded].map((path) => path.replaceAll("\\", "/")));
  const loaded = listed.filter(({ path }) => files.has(path));
  const helpers = new Set(keysOf([...listed, ...first.sites.values()].filter((site) => roleOf(site) === "helper")));
  requireSites(first, listed, helpers);
  trials.alwaysOn = [...helpers];

  const removed = (): AuditedSite[] =>
    [
      ...trials.sites.values(),
      ...loaded.filter((site) => !trials.sites.has(site.key) && roleOf(site) !== "product"),
    ].filter(({ key, isRemoved }) => isRemoved && !helpers.has(key));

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

  const needs = new Map<string, Need>();
  /** Judges some of the sites, while those that may be checking them stay on. */
  async function takeTurn(isJudged: (site: AuditedSite) => boolean): Promise<boolean> {
    const checks = removed().filter((site) => !isJudged(site) && roleOf(site) !== "product");
    const on = [...new Set([...needs.keys(), ...keysOf(checks)])];
    // Some sites run only once others are off, so this run comes before the suspects are counted.
    await trials.run({ on });
    const suspects = removed().filter(({ key }) => !on.includes(key));
    const found = await settle(rank(suspects, first), on);
    for (const [key, need] of found ?? []) needs.set(key, need);
    return found !== undefined;
  }

  const roles = new Set(removed().map(roleOf));
  // "product" sorts first.
  for (const role of [...roles].sort()) {
    // A turn fails if the checks that stay on use state that exists only under DEBUG. The last turn has none on.
    if (role !== "test" && !(await takeTurn((site) => roleOf(site) === role))) break;
  }
  // The tests' own checks are removed like any other, so last of all they get their turn.
  if (!(await takeTurn(() => true))) return { needs: new Map(), needsDebug: true, helpers };

  await requireSameFiles(trials, first, await trials.run({ on: [...needs.keys()] }));
  return { needs, needsDebug: false, helpers };
}
