// The guard for Mocha. Users load it with `mocha --require assertsite/mocha`.
//
// In Mocha 12, a hook cannot fail a single test: an error in a hook skips the rest of the suite. So this file wraps
// `Runnable.prototype.run`, the internal method that runs each test and hook. There it also sees timeouts and uncaught
// errors.
import { contexts } from "../context.ts";
import { TestGuard, type GuardedTest } from "../guard.ts";
import { printedAsStack } from "../unexpected-failures.ts";

interface MochaSuite {
  afterAll(title: string, hook: () => void): void;
}

/** A test or a hook. */
interface MochaRunnable {
  type: "test" | "hook";
  title: string;
  /** True for a test that is skipped. */
  pending: boolean;
  file?: string;
  parent: MochaSuite;
  ctx: { currentTest?: MochaRunnable };
  fullTitle(): string;
  run(done: (error?: unknown) => void): void;
}

const guard = new TestGuard();
const wrappedPrototypes = new WeakSet<object>();
let current: { mochaTest: MochaRunnable; guardedTest: GuardedTest } | undefined;

/** Returns the test that a runnable is, or that its `beforeEach` or `afterEach` hook runs for. */
function mochaTestOf(runnable: MochaRunnable): MochaRunnable | undefined {
  if (runnable.type === "test") return runnable;
  return /^"(before|after) each"/.test(runnable.title) ? runnable.ctx.currentTest : undefined;
}

/**
 * Makes `mochaTest` the current test. The previous test ends only now, because only now are its `afterEach` hooks done.
 */
function switchToTest(mochaTest: MochaRunnable | undefined): GuardedTest | undefined {
  if (current?.mochaTest !== mochaTest) {
    current?.guardedTest.end();
    current = mochaTest && { mochaTest, guardedTest: guard.startTest(mochaTest.fullTitle()) };
  }
  return current?.guardedTest;
}

function wrapRunMethod(prototype: MochaRunnable): void {
  wrappedPrototypes.add(prototype);
  const { run } = prototype;
  prototype.run = function (this: MochaRunnable, done) {
    guard.testFiles.add(this.file);
    const test = switchToTest(mochaTestOf(this));
    guard.currentHookTitle = test ? undefined : this.fullTitle();
    contexts.storage.run(test, () => {
      run.call(this, (error) => {
        let guardError: Error | undefined;
        if (this.type === "test" && !this.pending) guardError = test!.conclude([printedAsStack(error)], error);
        else if (error) (test?.state === "running" ? test : guard).removeAlreadyReported(printedAsStack(error));
        // `done` starts the next runnable, which must not inherit this test's context.
        contexts.storage.run(undefined, done, guardError ?? error);
      });
    });
  };
}

function throwFailuresOutsideTests(): void {
  const guardError = guard.finishRun();
  if (guardError) throw guardError;
}

process.on("exit", () => guard.failProcessIfNeeded());

/** The root hook plugin, which Mocha finds by this name. */
export const mochaHooks = {
  beforeAll(this: { test: MochaRunnable }): void {
    // `this.test` is this hook. Its class `Hook` extends `Runnable`, and so does the class `Test`.
    const runnablePrototype = Object.getPrototypeOf(Object.getPrototypeOf(this.test)) as MochaRunnable;
    if (!wrappedPrototypes.has(runnablePrototype)) wrapRunMethod(runnablePrototype);
    // Adding this hook only now puts it after the `after` hooks of the test files.
    this.test.parent.afterAll("assertsite", throwFailuresOutsideTests);
  },
};
