// node --import assertsite/node-test --test
//
// node:test has no hook that goes around a test. But each test is an async resource, which leads to their class.
import { AsyncResource, createHook } from "node:async_hooks";
import { contexts } from "../context.ts";
import { byStack, Guard, type GuardedTest } from "../guard.ts";

/** Node's own record of a test, a suite or a hook. */
interface Test extends AsyncResource {
  name: string;
  parent: Test | null;
  hookType?: string;
  parentTest?: Test;
  loc?: { file?: string };
  skipped: boolean;
  passed: boolean;
  error: (Error & { failureType?: string }) | null;
  run(...args: unknown[]): Promise<void>;
  postRun(...args: unknown[]): void;
}

const guard = new Guard();
const tests = new WeakMap<Test, GuardedTest>();
guard.files.add(process.argv[1]);

const titleOf = ({ name, parent }: Test): string => (parent ? `${titleOf(parent)} ${name}`.trim() : "");

function enclosingTest({ parent }: Test): GuardedTest | undefined {
  return parent ? (tests.get(parent) ?? enclosingTest(parent)) : undefined;
}

function conclude(record: Test, test: GuardedTest): void {
  const thrown = record.error?.cause ?? record.error;
  const failure = record.skipped ? undefined : test.judge([byStack(thrown)], thrown);
  test.end();
  if (!failure) return;
  record.passed = false;
  const details = { code: "ERR_TEST_FAILURE", failureType: "testCodeFailure", stack: failure.stack };
  record.error = Object.assign(new Error(failure.message, { cause: failure }), details);
}

function patch(prototype: Test): void {
  const { run, postRun } = prototype;
  if (!run || !postRun)
    throw new Error(`assertsite/node-test does not know the test runner of Node ${process.version}.`);

  prototype.run = function (this: Test, ...args) {
    if (this.hookType || !this.parent) return run.apply(this, args);
    guard.files.add(this.loc?.file);
    tests.set(this, guard.start(titleOf(this), enclosingTest(this)));
    return contexts.storage.run(tests.get(this), () => run.apply(this, args));
  };

  // Node calls the user's function in the context where it was declared. It belongs in that of the test it runs for.
  prototype.runInAsyncScope = function (this: Test, action, receiver, ...args) {
    const inherited = contexts.storage.getStore() as GuardedTest | undefined;
    const test = tests.get(this) ?? (inherited?.state === "running" ? inherited : undefined);
    if (this.hookType && !test)
      guard.hook = `the ${this.hookType} hook of "${titleOf(this.parentTest ?? this) || "the file"}"`;
    const inContext = (): unknown => contexts.storage.run(test, () => Reflect.apply(action, receiver, args));
    return AsyncResource.prototype.runInAsyncScope.call(this, inContext) as never;
  };

  prototype.postRun = function (this: Test, ...args) {
    const test = tests.get(this);
    if (test?.state === "running") conclude(this, test);
    postRun.apply(this, args);
  };
}

const finder = createHook({
  init(_id, type, _trigger, resource) {
    if (type !== "Test" || !(resource instanceof AsyncResource)) return;
    finder.disable();
    let prototype: object = resource;
    while (Object.getPrototypeOf(prototype) !== AsyncResource.prototype)
      prototype = Object.getPrototypeOf(prototype) as object;
    patch(prototype as Test);
  },
}).enable();

process.on("exit", () => guard.failProcess());
