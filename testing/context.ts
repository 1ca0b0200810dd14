import { AsyncLocalStorage } from "node:async_hooks";
import type { Scope } from "../runtime/listeners/hub-key.ts";
import { hub } from "../runtime/listeners/hub.ts";
import type { Failure } from "../runtime/types.ts";

/** A test, or a call of `expectFailure`. It follows the asynchronous work that is started inside it. */
export interface Context extends Scope {
  /** The context that takes over from this one, if it is over. */
  successor?(): Context | undefined;
  allow(matches: (failure: Failure) => boolean): void;
}

interface Contexts {
  storage: AsyncLocalStorage<Context | undefined>;
  /** Set by a guard. Gives the test for work that no test started, such as a server's from a `before` hook. */
  onlyRunningTest?(): Context | undefined;
}

/** Shared like the hub, since a guard and a test file may load different builds. */
export const contexts: Contexts = ((globalThis as Record<symbol, Contexts>)[Symbol.for("assertsite.contexts")] ??= {
  storage: new AsyncLocalStorage(),
});

export function currentContext(): Context | undefined {
  let context = contexts.storage.getStore();
  while (context?.successor) context = context.successor();
  return context ?? contexts.onlyRunningTest?.();
}

hub.scope = currentContext;

/** Adds an allowance to `context`, or says why there is none to add it to. */
export function allowIn(context: Context | undefined, matches: (failure: Failure) => boolean): void {
  if (context) return context.allow(matches);
  if (contexts.onlyRunningTest) {
    throw new Error(
      "assertsite: allow() lasts for one test, so call it in a test or a beforeEach hook. Elsewhere use record().",
    );
  }
  throw new Error(
    "assertsite: allow() needs the guard, which knows when a test ends. Add one line to the runner's config:\n" +
      "  Mocha      --require assertsite/mocha\n" +
      '  Vitest     setupFiles: ["assertsite/vitest"]\n' +
      '  Jest       setupFilesAfterEnv: ["assertsite/jest"]\n' +
      "  node:test  --import assertsite/node-test",
  );
}
