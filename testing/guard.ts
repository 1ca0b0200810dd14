// The guard, which fails a test if an assertion failed during it, even if the program caught the error.
//
// This file has the logic that all test runners share. Each file in runners/ tells the guard when a test starts and
// ends, and passes the guard's errors to its runner. For Mocha, Jest and node:test that needs the runner's internals,
// because their public hooks cannot both fail a single test and follow that test's asynchronous work.
import { writeSync } from "node:fs";
import { hub } from "../runtime/listeners/hub.ts";
import type { Failure, Listener } from "../runtime/types.ts";
import { contexts, type FailureContext } from "./context.ts";
import type { FailurePredicate } from "./match.ts";
import { TestFiles } from "./test-files.ts";
import { UnexpectedFailures, type RunnerError } from "./unexpected-failures.ts";

/** One run of one test, including its `beforeEach` and `afterEach` hooks. */
export class GuardedTest implements FailureContext {
  standIns: Listener[];
  /** `concluded` means that the runner has the test's result, but that `afterEach` hooks may still run. */
  state: "running" | "concluded" | "ended" = "running";
  private allowedFailures: FailurePredicate[];
  private readonly unexpectedFailures = new UnexpectedFailures();

  constructor(
    private readonly guard: TestGuard,
    readonly title: string,
    readonly parent?: GuardedTest,
  ) {
    this.standIns = (parent ?? hub).standIns;
    this.allowedFailures = parent?.allowedFailures ?? [];
  }

  allow(matches: FailurePredicate): void {
    if (this.state !== "ended") this.allowedFailures = [...this.allowedFailures, matches];
  }

  /**
   * Sees each failure before the listeners do. Returning true hides the failure from the listeners, so the check does
   * not throw.
   */
  intercept(failure: Failure, isAdopted = false): boolean {
    if (this.allowedFailures.some((matches) => matches(failure))) return true;
    if (this.guard.isTestExpectation(failure, isAdopted)) return false;
    if (this.state === "running") {
      this.unexpectedFailures.add(failure, isAdopted);
      return false;
    }
    // It is too late to fail this test. If the check threw now, it would fail whichever other test is running.
    this.guard.addFailureOutsideTests(failure, isAdopted, `after the test "${this.title}" had ended`);
    hub.onUnexpectedFailure?.(failure, isAdopted);
    return true;
  }

  removeAlreadyReported(runnerError: RunnerError): void {
    this.unexpectedFailures.removeAlreadyReported(runnerError);
  }

  /**
   * Returns the error to fail the test with, if it had unexpected failures that `runnerErrors` do not already report.
   */
  conclude(runnerErrors: RunnerError[], cause?: unknown): Error | undefined {
    this.state = "concluded";
    for (const runnerError of runnerErrors) this.removeAlreadyReported(runnerError);
    return this.unexpectedFailures.takeError(cause);
  }

  /** A test is never concluded if it is skipped or a hook stops it. Its failures then fail the whole run instead. */
  end(): void {
    this.unexpectedFailures.moveTo(this.guard.failuresOutsideTests, `in the test "${this.title}" or one of its hooks`);
    this.state = "ended";
    this.allowedFailures = [];
    this.standIns = [];
    this.guard.runningTests.delete(this);
  }
}

export class TestGuard {
  readonly testFiles = new TestFiles();
  readonly runningTests = new Set<GuardedTest>();
  /** The failures that cannot be attributed to a running test. They fail the whole run. */
  readonly failuresOutsideTests = new UnexpectedFailures();
  /** Describes the hook that is running outside any test, such as a `beforeAll` hook, if the runner reports that. */
  currentHookTitle?: string;
  private isRunFinished = false;

  constructor() {
    contexts.onlyRunningTest = () => {
      const parents = new Set([...this.runningTests].map(({ parent }) => parent));
      const innermostTests = [...this.runningTests].filter((test) => !parents.has(test));
      return innermostTests.length === 1 ? innermostTests[0] : undefined;
    };
    // The hub is the scope of all code that belongs to no test.
    hub.intercept = (failure, isAdopted = false) => {
      const when = this.currentHookTitle
        ? `in ${this.currentHookTitle}`
        : "outside any test, in a hook or while a file was loading";
      if (!this.isTestExpectation(failure, isAdopted)) this.addFailureOutsideTests(failure, isAdopted, when);
      return false;
    };
  }

  startTest(title: string, parent?: GuardedTest): GuardedTest {
    const test = new GuardedTest(this, title, parent);
    this.runningTests.add(test);
    this.currentHookTitle = undefined;
    this.isRunFinished = false;
    return test;
  }

  /**
   * Whether the failure is a test's own expectation, such as `assert.equal` in a test file. The guard ignores those.
   */
  isTestExpectation({ site }: Failure, isAdopted: boolean): boolean {
    return isAdopted && site !== undefined && this.testFiles.has(site.file);
  }

  removeAlreadyReported(runnerError: RunnerError): void {
    this.failuresOutsideTests.removeAlreadyReported(runnerError);
  }

  addFailureOutsideTests(failure: Failure, isAdopted: boolean, when: string): void {
    this.failuresOutsideTests.add(failure, isAdopted, when);
    if (this.isRunFinished) this.failProcessIfNeeded();
  }

  /**
   * Returns the error to fail the run with, if any. The runner cannot report a later failure, so that fails the
   * process.
   */
  finishRun(): Error | undefined {
    for (const test of this.runningTests) test.end();
    this.isRunFinished = true;
    // While a file was loading, the runner had not yet reported it as a test file. So this checks again.
    this.failuresOutsideTests.removeWhere(({ failure, isAdopted }) => this.isTestExpectation(failure, isAdopted));
    return this.failuresOutsideTests.takeError();
  }

  /** If any failures have not been reported yet, prints them and makes the process exit with code 1. */
  failProcessIfNeeded(): void {
    const error = this.finishRun();
    if (!error) return;
    writeSync(2, `\n${error.stack}\n`);
    process.exitCode = 1;
    // Mocha 12 overwrites the exit code in an "exit" listener of its own, so we set it again in a later listener.
    if (!process.listeners("exit").includes(setFailingExitCode)) process.on("exit", setFailingExitCode);
  }
}

function setFailingExitCode(): void {
  process.exitCode ||= 1;
}
