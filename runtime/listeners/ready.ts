import { logListener } from "./log.ts";
import { environment } from "../platform/node.ts";
import { promptListener } from "./prompt.ts";
import type { Listener } from "../types.ts";

/** Throws an `AssertionError` for each failure. */
export const throwListener = (): Listener => ({ name: "throw", fail: () => "throw" });

/** Pauses an attached debugger at each failure, and then continues. */
export const breakListener = (): Listener => ({ name: "break", fail: () => "break" });

/** The listener that `ASSERTSITE_ON_FAILURE` names. */
export function defaultListener(): Listener {
  const wanted = environment("ASSERTSITE_ON_FAILURE") || "throw";
  const listener = [throwListener(), logListener(), breakListener(), promptListener()].find(
    ({ name }) => name === wanted,
  );
  if (!listener) throw Error(`ASSERTSITE_ON_FAILURE is ${JSON.stringify(wanted)}. Use throw, log, break or prompt.`);
  return listener;
}
