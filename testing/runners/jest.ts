// setupFilesAfterEnv: ["assertsite/jest"]
//
// Hooks are not told whether their test failed, and do not run in its asynchronous context. The events of
// jest-circus, Jest's test runner, give both.
import { contexts } from "../context.ts";
import { byStack, Guard, type GuardedTest } from "../guard.ts";

interface Block {
  name: string;
  parent?: Block;
}

interface Test extends Block {
  errors: unknown[];
  /** `it.failing`, whose result Jest has already turned round. */
  failing: boolean;
}

interface Event {
  name: string;
  test: Test;
  hook: { type: string; parent: Block };
  error?: unknown;
}

type Handler = (event: Event, state: { unhandledErrors: unknown[] }) => void;

declare const expect: { getState(): { testPath?: string } };

const handlers = (globalThis as Record<symbol, Handler[] | undefined>)[Symbol.for("EVENT_HANDLERS")];
if (!handlers) throw new Error("assertsite/jest needs Jest 30 or later, and goes in setupFilesAfterEnv.");

const guard = new Guard();
const tests = new WeakMap<Test, GuardedTest>();
if ("expect" in globalThis) guard.files.add(expect.getState().testPath);

const titleOf = ({ name, parent }: Block): string => (parent ? `${titleOf(parent)} ${name}`.trim() : "");
const thrownIn = (entry: unknown): unknown => (Array.isArray(entry) ? entry[0] : entry);

/** Jest takes every AssertionError for Node's, and would print "Expected value undefined" above the report. */
function plain(entry: unknown): unknown {
  const error = thrownIn(entry) as (Error & { failure?: unknown; operator?: unknown }) | undefined;
  const isOurs = error?.failure && error.name === "AssertionError" && !error.operator;
  return isOurs ? Object.assign(new Error(error.message), { stack: error.stack }) : entry;
}

// Only the first handler is called before Jest awaits anything, which is what lets it set the context.
handlers.unshift(({ name, test, hook, error }, state) => {
  if (name === "test_started") {
    tests.set(test, guard.start(titleOf(test)));
    contexts.storage.enterWith(tests.get(test));
  } else if (name === "test_done") {
    const failure = tests.get(test)?.judge(test.errors.map(thrownIn).map(byStack));
    tests.get(test)?.end();
    test.errors = [...(failure && !test.failing ? [failure] : []), ...test.errors.map(plain)];
  } else if (name === "hook_start" && hook.type.endsWith("All")) {
    guard.hook = `the ${hook.type} hook of "${titleOf(hook.parent) || "the file"}"`;
    contexts.storage.enterWith(undefined);
  } else if (name === "hook_failure") guard.dismiss(byStack(error));
  else if (name === "run_finish") {
    const failure = guard.finish();
    if (failure) state.unhandledErrors.push(failure);
  }
});
