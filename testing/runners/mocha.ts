// mocha --require assertsite/mocha
//
// A hook cannot fail one test: an error in it skips the rest of the suite. So the guard goes around the method
// that runs each test and hook, where it also sees time-outs and uncaught errors.
import { contexts } from "../context.ts";
import { byStack, Guard, type GuardedTest } from "../guard.ts";

interface Suite {
  afterAll(title: string, hook: () => void): void;
}

interface Runnable {
  type: "test" | "hook";
  title: string;
  pending: boolean;
  file?: string;
  parent: Suite;
  ctx: { currentTest?: Runnable };
  fullTitle(): string;
  run(done: (error?: unknown) => void): void;
}

const guard = new Guard();
const patched = new WeakSet<object>();
let current: { runnable: Runnable; test: GuardedTest } | undefined;

/** The test that a runnable is or belongs to. The one before it ends here, once its afterEach hooks have run. */
function testOf(runnable: Runnable): GuardedTest | undefined {
  const isEachHook = /^"(before|after) each"/.test(runnable.title);
  const owner = runnable.type === "test" ? runnable : isEachHook ? runnable.ctx.currentTest : undefined;
  if (current?.runnable !== owner) {
    current?.test.end();
    current = owner && { runnable: owner, test: guard.start(owner.fullTitle()) };
  }
  return current?.test;
}

function patch(prototype: Runnable): void {
  patched.add(prototype);
  const { run } = prototype;
  prototype.run = function (this: Runnable, done) {
    guard.files.add(this.file);
    const test = testOf(this);
    guard.hook = test ? undefined : this.fullTitle();
    contexts.storage.run(test, () => {
      run.call(this, (error) => {
        let failure: Error | undefined;
        if (this.type === "test" && !this.pending) failure = test!.judge([byStack(error)], error);
        else if (error) (test?.state === "running" ? test : guard).dismiss(byStack(error));
        contexts.storage.run(undefined, done, failure ?? error);
      });
    });
  };
}

function closeRun(): void {
  const error = guard.finish();
  if (error) throw error;
}

process.on("exit", () => guard.failProcess());

/** Mocha's root hook plugin. */
export const mochaHooks = {
  beforeAll(this: { test: Runnable }): void {
    // The prototype that Hook and Test share.
    const prototype = Object.getPrototypeOf(Object.getPrototypeOf(this.test)) as Runnable;
    if (!patched.has(prototype)) patch(prototype);
    // Added now, so that it comes after the hooks of the test files.
    this.test.parent.afterAll("assertsite", closeRun);
  },
};
