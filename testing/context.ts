// Tracks which test the running code belongs to, so that concurrent tests each get their own failures.
// It uses `AsyncLocalStorage`, so a timer or a promise belongs to the test that started it.
import { AsyncLocalStorage } from "node:async_hooks";
import type { ListenerScope } from "../runtime/listeners/hub-key.ts";
import { hub } from "../runtime/listeners/hub.ts";
import type { FailurePredicate } from "./match.ts";

/** A running test, or a running call of `expectFailure`. */
export interface FailureContext extends ListenerScope {
  /** Is set when this context has ended. It returns the context that any remaining asynchronous work now belongs to. */
  successor?(): FailureContext | undefined;
  /** Treats the matching failures as expected for the rest of the test. */
  allow(matches: FailurePredicate): void;
}

interface SharedContextState {
  storage: AsyncLocalStorage<FailureContext | undefined>;
  /**
   * Is set by a guard. It returns the running test if there is exactly one. Work that no test started, such as a
   * request handler of a server from a `before` hook, is attributed to that test.
   */
  onlyRunningTest?(): FailureContext | undefined;
}

/**
 * This is stored on `globalThis` like the runtime's list of listeners (the `hub`), because a guard and a test file may
 * load different copies of the package. For the same reason, do not rename the members of the two interfaces above.
 */
export const contexts: SharedContextState = ((globalThis as Record<symbol, SharedContextState>)[
  Symbol.for("assertsite.contexts")
] ??= { storage: new AsyncLocalStorage() });

export function currentContext(): FailureContext | undefined {
  let context = contexts.storage.getStore();
  while (context?.successor) context = context.successor();
  return context ?? contexts.onlyRunningTest?.();
}

hub.scope = currentContext;

/** Allows the matching failures in `context`. If there is no context, it throws an error that explains why. */
export function allowInContext(context: FailureContext | undefined, matches: FailurePredicate): void {
  if (context) return context.allow(matches);
  const isGuardInstalled = contexts.onlyRunningTest !== undefined;
  if (isGuardInstalled) {
    throw new Error(
      "assertsite: allow() was called outside a test. It applies to one test, " +
        "so call it in a test or a beforeEach hook. To collect failures anywhere else, use record().",
    );
  }
  throw new Error(
    "assertsite: allow() needs the guard for your test runner, which tells it when a test ends. " +
      "Add the guard to the runner's configuration:\n" +
      "  Mocha      --require assertsite/mocha\n" +
      '  Vitest     setupFiles: ["assertsite/vitest"]\n' +
      '  Jest       setupFilesAfterEnv: ["assertsite/jest"]\n' +
      "  node:test  --import assertsite/node-test",
  );
}
