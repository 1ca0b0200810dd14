import { handle } from "../api/handle.ts";
import { HUB, type Hub, type WithHub } from "../listeners/hub-key.ts";
import { attempt } from "../platform/attempt.ts";
import type { Failure, Handle } from "../types.ts";
import { errorFor, type ObservedError } from "./error.ts";
import { watch } from "./watch.ts";

/** Every failure of every build goes through the hub, so that is where observers listen. */
function attach(hub: Hub): void {
  const { tell } = hub;
  hub.tell = (failure, adopted, entry) => {
    const kept = failure.id ? undefined : watch.kept;
    const heard = kept ? { ...failure, ...kept.findings(), fatal: true } : failure;
    for (const ear of watch.ears) ear(heard, kept?.entry ?? entry);
    return tell(failure, adopted, entry);
  };
}

/**
 * Switches observed checks on, until the last observer is disposed of. The observer hears of each site at its 1st,
 * 10th, 100th … failure, with an error that holds no string or object of the program.
 */
export function observe(observer: (error: ObservedError) => unknown): Handle {
  if (typeof observer !== "function") throw new TypeError("assertsite: observe takes a function.");
  const counts = new Map<string | undefined, number>();
  let isBusy = false;

  function ear(failure: Failure, entry?: Function): void {
    // A check that fails inside the observer would call it again without end.
    if (isBusy) return;
    const count = (counts.get(failure.id) ?? 0) + 1;
    counts.set(failure.id, count);
    if (Math.log10(count) % 1 !== 0) return;
    isBusy = true;
    attempt(() => Promise.resolve(observer(errorFor(failure, count, entry ?? ear))).catch(() => {}));
    isBusy = false;
  }

  function listen(ears: typeof watch.ears): void {
    watch.ears = ears;
    watch.on = ears.length > 0;
  }

  // A release bundle has no listeners unless it asks for them, and a hub with those would bring all of the reports.
  const bare: Hub = { listeners: [], standIns: [], tell: () => "throw", write() {}, handOver: attach };
  if (!watch.isAttached) attach(((globalThis as WithHub)[HUB] ??= bare));
  watch.isAttached = true;
  listen([...watch.ears, ear]);
  return handle(() => listen(watch.ears.filter((other) => other !== ear)));
}
