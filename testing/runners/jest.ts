// The guard for Jest. Users load it with `setupFilesAfterEnv: ["assertsite/jest"]`.
//
// Jest's public hooks cannot see whether their test failed, and do not run in the test's asynchronous context. So
// this file listens to the events of jest-circus, Jest's test runner. Its list of handlers is not a public API, and is
// reachable from Jest 30 on.
import { contexts } from "../context.ts";
import { TestGuard, type GuardedTest } from "../guard.ts";
import { printedAsStack } from "../unexpected-failures.ts";

/** A `describe` block or a test. The root block has no parent. */
interface CircusBlock {
  name: string;
  parent?: CircusBlock;
}

interface CircusTest extends CircusBlock {
  /** Each entry is either an error, or a pair whose first element is the error. */
  errors: unknown[];
  /** True for `it.failing`. Jest has already inverted the result of such a test when we see it. */
  failing: boolean;
}

interface CircusEvent {
  name: string;
  test: CircusTest;
  hook: { type: string; parent: CircusBlock };
  error?: unknown;
}

type CircusEventHandler = (event: CircusEvent, state: { unhandledErrors: unknown[] }) => void;

const handlers = (globalThis as Record<symbol, CircusEventHandler[] | undefined>)[Symbol.for("EVENT_HANDLERS")];
if (!handlers) {
  throw new Error(
    "assertsite/jest cannot connect to Jest's test runner. " +
      "Use Jest 30 or later, and list assertsite/jest in setupFilesAfterEnv.",
  );
}

const guard = new TestGuard();
const guardedTests = new WeakMap<CircusTest, GuardedTest>();

// This global holds what `expect.getState()` returns. With `injectGlobals: false` there is no global `expect` to ask.
const MATCHERS_KEY = Symbol.for("$$jest-matchers-object");
const matchers = (globalThis as Record<symbol, { state: { testPath?: string } } | undefined>)[MATCHERS_KEY];
guard.testFiles.add(matchers?.state.testPath);

const fullTitleOf = ({ name, parent }: CircusBlock): string => (parent ? `${fullTitleOf(parent)} ${name}`.trim() : "");

function concludeTest(test: CircusTest): void {
  const thrown = test.errors.map((entry) => (Array.isArray(entry) ? entry[0] : entry));
  const guardError = guardedTests.get(test)?.conclude(thrown.map(printedAsStack));
  guardedTests.get(test)?.end();
  if (guardError && !test.failing) test.errors = [guardError, ...test.errors];
}

// This handler must be the first. Jest awaits each handler, so only the first runs in the test's asynchronous context.
handlers.unshift(({ name, test, hook, error }, state) => {
  if (name === "test_started") {
    guardedTests.set(test, guard.startTest(fullTitleOf(test)));
    contexts.storage.enterWith(guardedTests.get(test));
  } else if (name === "test_done") {
    concludeTest(test);
  } else if (name === "hook_start" && hook.type.endsWith("All")) {
    guard.currentHookTitle = `the ${hook.type} hook of "${fullTitleOf(hook.parent) || "the file"}"`;
    contexts.storage.enterWith(undefined);
  } else if (name === "hook_failure") {
    guard.removeAlreadyReported(printedAsStack(error));
  } else if (name === "run_finish") {
    const guardError = guard.finishRun();
    if (guardError) state.unhandledErrors.push(guardError);
  }
});
