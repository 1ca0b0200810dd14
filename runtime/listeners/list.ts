// `listeners` and `suspend`: the public API for choosing what happens when a check fails.
import { createHandle } from "../api/handle.ts";
import type { Handle, Listener } from "../types.ts";
import { currentScope, hub } from "./hub.ts";

/** The listeners of this process. At the start there is one, named `"default"`, which makes a failed check throw. */
export const listeners = {
  /** Adds a listener at the end of the list, unless it is already there. Dispose of the result to remove it. */
  add(listener: Listener): Handle {
    if (typeof listener?.fail !== "function" && typeof listener?.write !== "function") {
      throw new TypeError(
        "assertsite: listeners.add() needs an object with a fail or a write method. " +
          "For example, pass logListener() or { fail(failure) { … } }.",
      );
    }
    // The array is replaced and never mutated, so that a listener can add or remove listeners while it is being called.
    if (!hub.listeners.includes(listener)) hub.listeners = [...hub.listeners, listener];
    return createHandle(() => listeners.remove(listener));
  },

  /** Removes the given listener, or every listener that has the given name. */
  remove(listenerOrName: Listener | string): void {
    hub.listeners = hub.listeners.filter((listener) => {
      return (typeof listenerOrName === "string" ? listener.name : listener) !== listenerOrName;
    });
  },

  /** Removes every listener. Until one is added, the program continues after each failure that is not fatal. */
  clear(): void {
    hub.listeners = [];
  },

  /** Returns a copy of the list, in order. */
  list(): Listener[] {
    return [...hub.listeners];
  },
};

/** Makes `replacement` the only listener that is notified in the current scope, until the result is disposed of. */
export function replaceListenersWith(replacement: Listener): Handle {
  const scope = currentScope();
  scope.standIns = [...scope.standIns, replacement];
  return createHandle(() => {
    scope.standIns = scope.standIns.filter((other) => other !== replacement);
  });
}

/** Silences all listeners until the result is disposed of. Calls can be nested. */
export const suspend = (): Handle => replaceListenersWith({});
