// Creates the hub, which passes failures and traces to the listeners. hub-key.ts explains why it is global.
import type { Listener } from "../types.ts";
import { defaultListener } from "./built-in.ts";
import { HUB_KEY, type GlobalWithHub, type Hub, type ListenerScope } from "./hub-key.ts";

function createHub(): Hub {
  let isInsideListener = false;

  /**
   * Returns the listeners' answers. If one throws, the others are still called, and then the first error is rethrown.
   */
  function notifyListeners(
    notify: (listener: Listener) => unknown,
    isIntercepted?: (scope: ListenerScope) => unknown,
  ): unknown[] {
    const scope = currentScope();
    const errors: unknown[] = [];
    const answers: unknown[] = [];
    const replacement = scope.standIns.at(-1);
    if (!replacement && isIntercepted?.(scope)) return [];
    isInsideListener = true;
    for (const listener of replacement ? [replacement] : hub.listeners) {
      try {
        answers.push(notify(listener));
      } catch (error) {
        errors.push(error);
      }
    }
    isInsideListener = false;
    if (errors.length > 0) throw errors[0];
    return answers;
  }

  return {
    listeners: [{ ...defaultListener(), name: "default" }],
    standIns: [],
    tell(failure, isAdopted) {
      // A check that fails inside a listener throws. Notifying the listeners would recurse, and continuing would hide
      // it.
      if (isInsideListener) return "throw";
      let keepsGoing: boolean | undefined;
      const verdicts = notifyListeners(
        (listener) => listener.fail?.(failure),
        (scope) => {
          const isIntercepted = scope.intercept?.(failure, isAdopted);
          if (!isIntercepted) keepsGoing = hub.onUnexpectedFailure?.(failure, isAdopted);
          return isIntercepted;
        },
      );
      if (verdicts.includes("throw") && !keepsGoing) return "throw";
      return verdicts.includes("break") ? "break" : "continue";
    },
    write(entry) {
      if (!isInsideListener) notifyListeners((listener) => listener.write?.(entry));
    },
  };
}

/** Returns the hub of another copy of the runtime if there is one. A placeholder from `observe` is replaced. */
function getSharedHub(): Hub {
  const existing = (globalThis as GlobalWithHub)[HUB_KEY];
  if (existing && !existing.handOver) return existing;
  const created = createHub();
  existing?.handOver!(created);
  return ((globalThis as GlobalWithHub)[HUB_KEY] = created);
}

export const hub: Hub = /* @__PURE__ */ getSharedHub();

/** Returns the scope of the running test, or else the scope of the process. */
export const currentScope = (): ListenerScope => hub.scope?.() ?? hub;
