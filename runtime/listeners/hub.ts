import { HUB, type Hub, type Scope, type WithHub } from "./hub-key.ts";
import { defaultListener } from "./ready.ts";
import type { Listener } from "../types.ts";

function createHub(): Hub {
  let busy = false;

  /** Calls every listener even if one throws, and then passes on the first error. */
  function tellAll(call: (listener: Listener) => unknown, isIntercepted?: (scope: Scope) => unknown): unknown[] {
    const scope = currentScope();
    const errors: unknown[] = [];
    const answers: unknown[] = [];
    const standIn = scope.standIns.at(-1);
    if (!standIn && isIntercepted?.(scope)) return [];
    busy = true;
    for (const listener of standIn ? [standIn] : hub.listeners) {
      try {
        answers.push(call(listener));
      } catch (error) {
        errors.push(error);
      }
    }
    busy = false;
    if (errors.length > 0) throw errors[0];
    return answers;
  }

  return {
    listeners: [{ ...defaultListener(), name: "default" }],
    standIns: [],
    tell(failure, adopted) {
      // A failure inside a listener is thrown: telling the listeners would recurse, and ignoring it would lose it.
      if (busy) return "throw";
      const verdicts = tellAll(
        (listener) => listener.fail?.(failure),
        (scope) => scope.intercept?.(failure, adopted),
      );
      return (["throw", "break"] as const).find((verdict) => verdicts.includes(verdict)) ?? "continue";
    },
    write(entry) {
      if (!busy) tellAll((listener) => listener.write?.(entry));
    },
  };
}

function sharedHub(): Hub {
  const found = (globalThis as WithHub)[HUB];
  if (found && !found.handOver) return found;
  const made = createHub();
  found?.handOver!(made);
  return ((globalThis as WithHub)[HUB] = made);
}

export const hub: Hub = /* @__PURE__ */ sharedHub();

export const currentScope = (): Scope => hub.scope?.() ?? hub;
