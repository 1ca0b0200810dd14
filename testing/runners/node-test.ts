// The guard for node:test. Users load it with `node --import assertsite/node-test --test`.
//
// node:test has no hook that wraps a test, so this file patches Node's internal `Test` class. Node does not export that
// class. But each test is an `AsyncResource`, so an async hook sees the first one being created, and finds the class
// there.
import { AsyncResource, createHook } from "node:async_hooks";
import { contexts } from "../context.ts";
import { TestGuard, type GuardedTest } from "../guard.ts";
import { printedAsStack } from "../unexpected-failures.ts";

/** An instance of Node's internal `Test` class, which represents a test, a suite or a hook. */
interface NodeTest extends AsyncResource {
  name: string;
  /** Null for the root, which represents the whole file. */
  parent: NodeTest | null;
  /** Only a hook has these two: its kind, such as `before`, and the test or suite that it belongs to. */
  hookType?: string;
  parentTest?: NodeTest;
  loc?: { file?: string };
  skipped: boolean;
  passed: boolean;
  error: (Error & { failureType?: string }) | null;
  run(...args: unknown[]): Promise<void>;
  /** Reports the result. */
  postRun(...args: unknown[]): void;
}

const guard = new TestGuard();
const guardedTests = new WeakMap<NodeTest, GuardedTest>();
guard.testFiles.add(process.argv[1]);

const fullTitleOf = ({ name, parent }: NodeTest): string => (parent ? `${fullTitleOf(parent)} ${name}`.trim() : "");

function enclosingGuardedTest({ parent }: NodeTest): GuardedTest | undefined {
  return parent ? (guardedTests.get(parent) ?? enclosingGuardedTest(parent)) : undefined;
}

function concludeTest(nodeTest: NodeTest, guardedTest: GuardedTest): void {
  // Node wraps what a test throws in an `ERR_TEST_FAILURE`, as its `cause`. We wrap the guard's error in the same way.
  const thrown = nodeTest.error?.cause ?? nodeTest.error;
  const guardError = nodeTest.skipped ? undefined : guardedTest.conclude([printedAsStack(thrown)], thrown);
  guardedTest.end();
  if (!guardError) return;
  nodeTest.passed = false;
  const fields = { code: "ERR_TEST_FAILURE", failureType: "testCodeFailure", stack: guardError.stack };
  nodeTest.error = Object.assign(new Error(guardError.message, { cause: guardError }), fields);
}

function patchTestClass(prototype: NodeTest): void {
  const { run, postRun } = prototype;
  if (!run || !postRun) {
    throw new Error(
      `assertsite/node-test does not support the test runner of Node ${process.version}. ` +
        "Upgrade assertsite, or run the tests without --import assertsite/node-test.",
    );
  }

  prototype.run = function (this: NodeTest, ...args) {
    if (this.hookType || !this.parent) return run.apply(this, args);
    guard.testFiles.add(this.loc?.file);
    guardedTests.set(this, guard.startTest(fullTitleOf(this), enclosingGuardedTest(this)));
    return contexts.storage.run(guardedTests.get(this), () => run.apply(this, args));
  };

  // Node calls the user's function in the asynchronous context where the test or hook was declared. We need it to run
  // in the context of the test that it runs for. A `beforeEach` hook, for example, runs for a different test each time.
  prototype.runInAsyncScope = function (this: NodeTest, userFunction, thisArg, ...args) {
    const callersTest = contexts.storage.getStore() as GuardedTest | undefined;
    const test = guardedTests.get(this) ?? (callersTest?.state === "running" ? callersTest : undefined);
    if (this.hookType && !test) {
      guard.currentHookTitle = `the ${this.hookType} hook of "${fullTitleOf(this.parentTest ?? this) || "the file"}"`;
    }
    const runInTest = (): unknown => contexts.storage.run(test, () => Reflect.apply(userFunction, thisArg, args));
    return AsyncResource.prototype.runInAsyncScope.call(this, runInTest) as never;
  };

  prototype.postRun = function (this: NodeTest, ...args) {
    const test = guardedTests.get(this);
    if (test?.state === "running") concludeTest(this, test);
    postRun.apply(this, args);
  };
}

const firstTestHook = createHook({
  init(_asyncId, type, _triggerAsyncId, resource) {
    if (type !== "Test" || !(resource instanceof AsyncResource)) return;
    firstTestHook.disable();
    // The resource may be an instance of a subclass. `Test` is the class that directly extends `AsyncResource`.
    let prototype: object = resource;
    while (Object.getPrototypeOf(prototype) !== AsyncResource.prototype) {
      prototype = Object.getPrototypeOf(prototype) as object;
    }
    patchTestClass(prototype as NodeTest);
  },
}).enable();

process.on("exit", () => guard.failProcessIfNeeded());
