import type { AuditedSite } from "../../core/queries/audit.ts";
import { InputError } from "../../core/index.ts";
import { DEBUG_KEY, type Level, type Switches } from "../../runtime/audit/log.ts";
import type { Run, Runner } from "./runner.ts";
import { explainChange } from "./unsteady.ts";
import { count } from "./words.ts";

/** What to switch on for a run. All else is as in a release build. */
export type Setup = "everything" | { on: string[]; evaluate?: string; debug?: boolean };

/** No verdict can be given. `output` is that of the run that shows why. */
export class Inconclusive extends InputError {
  constructor(
    message: string,
    readonly output = "",
  ) {
    super(message);
  }
}

function switchesFor(setup: Setup, alwaysOn: string[] = []): Omit<Switches, "log"> {
  if (setup === "everything") return { levels: {}, rest: "on" };
  const levels = Object.fromEntries<Level>([...setup.on, ...alwaysOn].sort().map((key) => [key, "on"]));
  if (setup.evaluate) levels[setup.evaluate] = "evaluate";
  if (setup.debug) levels[DEBUG_KEY] = "on";
  return { levels, rest: "off" };
}

const nameOf = (setup: Setup): string => JSON.stringify(switchesFor(setup));

function titleOf(setup: Setup): string {
  if (setup === "everything") return "with every check on";
  const { on, evaluate, debug } = setup;
  const parts = [
    on.length > 0 && `${count(on.length, "site")} on`,
    evaluate && "1 only evaluated",
    debug && "DEBUG on",
  ];
  return parts.some(Boolean) ? `with ${parts.filter(Boolean).join(", ")}` : "as a release build";
}

/** Runs the test command with one set-up after another, and remembers how each went. */
export class Trials {
  /** Every site that has run so far, by key. */
  readonly sites = new Map<string, AuditedSite>();
  runCount = 0;
  /** The keys of sites that no set-up switches off. */
  alwaysOn: string[] = [];
  private readonly bySetup = new Map<string, Run>();
  private lastSetup?: string;

  constructor(private readonly runner: Runner["run"]) {}

  /** Runs it, unless that has been done. */
  async run(setup: Setup): Promise<Run> {
    const name = nameOf(setup);
    if (!this.bySetup.has(name)) this.bySetup.set(name, await this.start(setup, titleOf(setup)));
    return this.bySetup.get(name)!;
  }

  async passes(setup: Setup): Promise<boolean> {
    return (await this.run(setup)).result === "passes";
  }

  /**
   * Gives up on the audit unless the set-up ends as before twice in a row. Runs that are apart would not do: a test
   * that fails at a steady interval could hit both.
   */
  async confirm(setup: Setup): Promise<Run> {
    const before = await this.run(setup);
    if (this.lastSetup !== nameOf(setup)) await this.repeat(setup, before);
    return this.repeat(setup, before);
  }

  private async repeat(setup: Setup, before: Run): Promise<Run> {
    const again = await this.start(setup, `${titleOf(setup)}, again`);
    if ((before.result === "passes") === (again.result === "passes")) return again;
    const [passed, failed] = again.result === "passes" ? [again, before] : [before, again];
    const isLasting = failed === again && (await this.start(setup, `${titleOf(setup)}, again`)).result !== "passes";
    throw new Inconclusive(
      `the command gives different results from run to run: ${titleOf(setup)}, it both passed and failed. ` +
        explainChange(passed, failed, isLasting),
      failed.output,
    );
  }

  private async start(setup: Setup, title: string): Promise<Run> {
    const run = await this.runner(switchesFor(setup, this.alwaysOn), title);
    this.runCount++;
    this.lastSetup = nameOf(setup);
    for (const [key, site] of run.sites) this.sites.set(key, site);
    return run;
  }
}
