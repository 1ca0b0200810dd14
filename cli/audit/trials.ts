// A trial is a run of the test command with a chosen set of checks switched off. This file runs trials, remembers their
// results so that no trial is paid for twice, and repeats one when its result has to be trusted.
import type { AuditedSite } from "../../core/queries/audit.ts";
import { DEBUG_KEY, type SwitchLevel, type SwitchLevels } from "../../runtime/audit/log.ts";
import { hasPassed } from "./command.ts";
import type { TestRun, TestRunner } from "./runner.ts";
import { unstableTestsError } from "./unstable-tests.ts";
import { count } from "../words.ts";

/** Sites are identified by `AuditedSite.key`. A check that a release build keeps cannot be switched off. */
export interface Trial {
  /** The sites to switch off. `"all"` includes the sites that the audit has not seen yet. */
  off: string[] | "all";
  /** The sites that stay on in spite of `off`. */
  on: string[];
  /** One site among those in `off` that still evaluates its arguments, but cannot fail. */
  evaluated?: string;
  /** The value of `DEBUG`. */
  debug: boolean;
}

export const EVERY_CHECK_ON: Trial = { off: [], on: [], debug: true };

/** Two trials that mean the same get the same JSON from this, which is how a repeated trial is recognised. */
function switchesFor({ off, on, evaluated, debug }: Trial): SwitchLevels {
  const rest = off === "all" ? "off" : "on";
  const levels = new Map<string, SwitchLevel>();
  for (const key of off === "all" ? [] : off) levels.set(key, "off");
  for (const key of on) levels.set(key, "on");
  if (evaluated) levels.set(evaluated, "evaluate");
  levels.set(DEBUG_KEY, debug ? "on" : "off");
  const exceptions = [...levels].filter(([, level]) => level !== rest).sort(([a], [b]) => a.localeCompare(b));
  return { levels: Object.fromEntries(exceptions), rest };
}

const identityOf = (trial: Trial): string => JSON.stringify(switchesFor(trial));

/** For example, "with 14 sites on, 1 only evaluated". */
function titleOf({ off, on, evaluated, debug }: Trial): string {
  const parts: string[] = [];
  if (off === "all") {
    parts.push(on.length > 0 ? `${count(on.length, "site")} on` : "every removable check off");
    if (debug) parts.push("DEBUG on");
  } else {
    const offCount = off.filter((key) => !on.includes(key)).length;
    parts.push(offCount > 0 ? `${count(offCount, "site")} off` : "every check on");
    if (!debug) parts.push("DEBUG off");
  }
  if (evaluated) parts.push("1 only evaluated");
  return `with ${parts.join(", ")}`;
}

export class Trials {
  /** Every site that a trial has reached so far, by key. */
  readonly reachedSites: Map<string, AuditedSite> = new Map();
  private readonly runner: Pick<TestRunner, "runWithSwitches" | "progress">;
  private readonly runsByTrial = new Map<string, TestRun>();
  private latestTrial: string | undefined;

  constructor(runner: Pick<TestRunner, "runWithSwitches" | "progress">) {
    this.runner = runner;
  }

  /** Runs the trial, unless it has been run before. */
  async run(trial: Trial): Promise<TestRun> {
    const identity = identityOf(trial);
    if (!this.runsByTrial.has(identity)) this.runsByTrial.set(identity, await this.execute(trial, titleOf(trial)));
    return this.runsByTrial.get(identity)!;
  }

  async passes(trial: Trial): Promise<boolean> {
    return hasPassed(await this.run(trial));
  }

  /**
   * Ends the audit unless the trial has its earlier result in two consecutive runs. Two runs that are further apart
   * would not do, because a test that fails at a regular interval could hit both.
   */
  async confirm(trial: Trial): Promise<TestRun> {
    const earlier = await this.run(trial);
    if (this.latestTrial !== identityOf(trial)) await this.repeat(trial, earlier);
    return this.repeat(trial, earlier);
  }

  /** Sets the number that the progress line shows from the next run on. */
  showSitesInQuestion(siteCount: number): void {
    this.runner.progress.sitesInQuestion = siteCount;
  }

  private async repeat(trial: Trial, earlier: TestRun): Promise<TestRun> {
    const title = titleOf(trial);
    const runAgain = (): Promise<TestRun> => this.execute(trial, `${title}, again`);
    const latest = await runAgain();
    if (hasPassed(latest) === hasPassed(earlier)) return latest;
    if (hasPassed(latest)) throw unstableTestsError({ title, passed: latest, failed: earlier, keepsFailing: false });
    throw unstableTestsError({ title, passed: earlier, failed: latest, keepsFailing: !hasPassed(await runAgain()) });
  }

  private async execute(trial: Trial, title: string): Promise<TestRun> {
    const run = await this.runner.runWithSwitches(switchesFor(trial), title);
    this.latestTrial = identityOf(trial);
    for (const [key, site] of run.reachedSites) this.reachedSites.set(key, site);
    return run;
  }
}
