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

const handlers = (globalThis as Record<symbol, Handler[] | undefined>)[Symbol.for("EVENT_HANDLERS")];
if (!handlers) throw new Error("assertsite/jest needs Jest 30 or later, and goes in setupFilesAfterEnv.");

const guard = new Guard();
const tests = new WeakMap<Test, GuardedTest>();
// What `expect.getState()` returns. With `injectGlobals: false` there is no `expect` to ask.
const MATCHERS = Symbol.for("$$jest-matchers-object");
guard.files.add((globalThis as Record<symbol, { state: { testPath?: string } } | undefined>)[MATCHERS]?.state.testPath);

const titleOf = ({ name, parent }: Block): string => (parent ? `${titleOf(parent)} ${name}`.trim() : "");
const thrownIn = (entry: unknown): unknown => (Array.isArray(entry) ? entry[0] : entry);

// Only the first handler is called before Jest awaits anything, which is what lets it set the context.
handlers.unshift(({ name, test, hook, error }, state) => {
  if (name === "test_started") {
    tests.set(test, guard.start(titleOf(test)));
    contexts.storage.enterWith(tests.get(test));
  } else if (name === "test_done") {
    const failure = tests.get(test)?.judge(test.errors.map(thrownIn).map(byStack));
    tests.get(test)?.end();
    test.errors = [...(failure && !test.failing ? [failure] : []), ...test.errors];
  } else if (name === "hook_start" && hook.type.endsWith("All")) {
    guard.hook = `the ${hook.type} hook of "${titleOf(hook.parent) || "the file"}"`;
    contexts.storage.enterWith(undefined);
  } else if (name === "hook_failure") guard.dismiss(byStack(error));
  else if (name === "run_finish") {
    const failure = guard.finish();
    if (failure) state.unhandledErrors.push(failure);
  }
});
