// What all runners share. Each runner's file only says when a test starts and ends, and passes on the errors.
import { writeSync } from "node:fs";
import { hub } from "../runtime/listeners/hub.ts";
import type { Failure, Listener } from "../runtime/types.ts";
import { Charges, type Reported } from "./charges.ts";
import { contexts, type Context } from "./context.ts";
import { TestFiles } from "./test-files.ts";

/** One run of one test, with its beforeEach and afterEach hooks. */
export class GuardedTest implements Context {
  standIns: Listener[];
  /** `judged`: the runner has its result, and afterEach hooks may still run. */
  state: "running" | "judged" | "ended" = "running";
  private allowances: ((failure: Failure) => boolean)[];
  private readonly charges = new Charges();

  constructor(
    private readonly guard: Guard,
    readonly title: string,
    readonly parent?: GuardedTest,
  ) {
    this.standIns = (parent ?? hub).standIns;
    this.allowances = parent?.allowances ?? [];
  }

  allow(matches: (failure: Failure) => boolean): void {
    if (this.state !== "ended") this.allowances = [...this.allowances, matches];
  }

  intercept(failure: Failure, adopted = false): boolean {
    if (this.allowances.some((matches) => matches(failure))) return true;
    if (this.guard.isTestsOwn(failure, adopted)) return false;
    if (this.state === "running") {
      this.charges.add(failure, adopted);
      return false;
    }
    // Kept from the listeners: thrown now, it would fail whichever test happens to be running.
    this.guard.addStray(failure, adopted, `after the test "${this.title}" had ended`);
    return true;
  }

  dismiss(reported: Reported): void {
    this.charges.dismissReported(reported);
  }

  /** The error to fail the test with, besides those that it failed with already. */
  judge(reported: Reported[], cause?: unknown): Error | undefined {
    this.state = "judged";
    for (const entry of reported) this.dismiss(entry);
    return this.charges.takeError(cause);
  }

  /** A test that was never judged, because it was skipped or a hook stopped it, leaves its failures to the run. */
  end(): void {
    this.charges.moveTo(this.guard.strays, `in the test "${this.title}" or one of its hooks`);
    this.state = "ended";
    this.allowances = this.standIns = [];
    this.guard.running.delete(this);
  }
}

export class Guard {
  readonly files = new TestFiles();
  readonly running = new Set<GuardedTest>();
  /** Failures that no running test can be charged with. */
  readonly strays = new Charges();
  /** The hook that is running outside any test, where the runner tells. */
  hook?: string;
  private isFinished = false;

  constructor() {
    contexts.onlyRunningTest = () => {
      const parents = new Set([...this.running].map(({ parent }) => parent));
      const innermost = [...this.running].filter((test) => !parents.has(test));
      return innermost.length === 1 ? innermost[0] : undefined;
    };
    hub.intercept = (failure, adopted = false) => {
      const place = this.hook ? `in ${this.hook}` : "outside any test, in a hook or while a file was loading";
      if (!this.isTestsOwn(failure, adopted)) this.addStray(failure, adopted, place);
      return false;
    };
  }

  start(title: string, parent?: GuardedTest): GuardedTest {
    const test = new GuardedTest(this, title, parent);
    this.running.add(test);
    this.hook = undefined;
    this.isFinished = false;
    return test;
  }

  isTestsOwn({ site }: Failure, adopted: boolean): boolean {
    return adopted && site !== undefined && this.files.has(site.file);
  }

  dismiss(reported: Reported): void {
    this.strays.dismissReported(reported);
  }

  addStray(failure: Failure, adopted: boolean, place: string): void {
    this.strays.add(failure, adopted, place);
    if (this.isFinished) this.failProcess();
  }

  /** The error to fail the run with. From now on the runner cannot be told, and the process has to fail. */
  finish(): Error | undefined {
    for (const test of this.running) test.end();
    this.isFinished = true;
    // A file that was still loading was not yet known as a test file.
    this.strays.dismiss(({ failure, adopted }) => this.isTestsOwn(failure, adopted));
    return this.strays.takeError();
  }

  failProcess(): void {
    const error = this.finish();
    if (!error) return;
    writeSync(2, `\n${error.stack}\n`);
    process.exitCode = 1;
    // Mocha sets the exit code in a listener of its own.
    if (!process.listeners("exit").includes(exitWithFailure)) process.on("exit", exitWithFailure);
  }
}

function exitWithFailure(): void {
  process.exitCode ||= 1;
}

/** For runners that print an error's stack. */
export const byStack = (error: unknown): Reported => ({ error, text: (error as Error | undefined)?.stack });
