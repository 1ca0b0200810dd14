// The two simplest built-in listeners, and the choice of the default listener.
import { environment } from "../platform/node.ts";
import type { Listener } from "../types.ts";
import { logListener } from "./log.ts";
import { promptListener } from "./prompt.ts";

/** Creates a listener that makes each failed check throw an `AssertionError`. */
export const throwListener = (): Listener => ({ name: "throw", fail: () => "throw" });

/** Creates a listener that pauses an attached debugger at each failed check, and then continues. */
export const breakListener = (): Listener => ({ name: "break", fail: () => "break" });

/** Creates the listener that the environment variable `ASSERTSITE_ON_FAILURE` names. The default is `throw`. */
export function defaultListener(): Listener {
  const chosenName = environment("ASSERTSITE_ON_FAILURE") || "throw";
  const builtInListeners = [throwListener(), logListener(), breakListener(), promptListener()];
  const listener = builtInListeners.find(({ name }) => name === chosenName);
  if (!listener) {
    throw new Error(
      `assertsite: ASSERTSITE_ON_FAILURE has the unknown value ${JSON.stringify(chosenName)}. ` +
        "Set that environment variable to throw, log, break or prompt.",
    );
  }
  return listener;
}
