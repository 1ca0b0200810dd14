import { handle } from "../api/handle.ts";
import { currentScope, hub } from "./hub.ts";
import type { Handle, Listener } from "../types.ts";

/** The process's one list of listeners. At the start it holds `"default"`, which throws. */
export const listeners = {
  /** Adds a listener at the end of the list, unless it is there already. Dispose of the result to remove it. */
  add(listener: Listener): Handle {
    if (typeof listener?.fail !== "function" && typeof listener?.write !== "function") {
      throw new TypeError(
        "assertsite: listeners.add needs an object with a fail or a write method, such as logListener() or { fail(failure) { … } }.",
      );
    }
    // The list is replaced and never changed, so a listener may add or remove one while it is being told.
    if (!hub.listeners.includes(listener)) hub.listeners = [...hub.listeners, listener];
    return handle(() => listeners.remove(listener));
  },

  /** Removes a listener, or all that have this name. */
  remove(listenerOrName: Listener | string): void {
    hub.listeners = hub.listeners.filter((listener) => {
      return (typeof listenerOrName === "string" ? listener.name : listener) !== listenerOrName;
    });
  },

  /** Removes every listener, so that failures are passed over until one is added. */
  clear(): void {
    hub.listeners = [];
  },

  /** A copy of the list, in order. */
  list(): Listener[] {
    return [...hub.listeners];
  },
};

/** Puts `listener` in the place of all listeners until the result is disposed of. */
export function standIn(listener: Listener): Handle {
  const scope = currentScope();
  scope.standIns = [...scope.standIns, listener];
  return handle(() => {
    scope.standIns = scope.standIns.filter((other) => other !== listener);
  });
}

/** Silences all listeners until the result is disposed of. Suspensions nest. */
export const suspend = (): Handle => standIn({});
