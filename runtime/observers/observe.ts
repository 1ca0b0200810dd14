// `observe`, which reports the failed checks of a production build without changing what the program does.
import { createHandle } from "../api/handle.ts";
import { HUB_KEY, type GlobalWithHub, type Hub } from "../listeners/hub-key.ts";
import { attempt } from "../platform/attempt.ts";
import type { Failure, Handle } from "../types.ts";
import { createObservedError, type ObservedError } from "./error.ts";
import { statsBetween, type SiteStats } from "./stats.ts";
import { currentSubscribers, setSubscribers, watch } from "./watch.ts";

export type ObserverHandle = Handle & {
  /** Lists each observed site that has run while this observer was attached, with its numbers of runs and failures. */
  stats(): SiteStats[];
};

/** A site that has not been reported for this many milliseconds is reported at its next failure. */
const REPORT_AGAIN_AFTER = 60_000;

/**
 * Every failure in every kind of build passes through `hub.tell`, so wrapping that method is enough to see them all.
 */
function forwardFailuresToObservers(hub: Hub): void {
  const { tell } = hub;
  hub.tell = (failure, isAdopted, entryPoint) => {
    // A built-in check that the release build kept as it was has no id. `sited` has stored its site in `watch.kept`.
    const keptCheck = failure.id ? undefined : watch.kept;
    const failureWithSite = keptCheck ? { ...failure, ...keptCheck.findings(), fatal: true } : failure;
    for (const subscriber of currentSubscribers()) subscriber(failureWithSite, keptCheck?.entry ?? entryPoint);
    return tell(failure, isAdopted, entryPoint);
  };
}

/**
 * Adds an observer, and turns the observed checks on until the last observer is disposed of. The observer is notified
 * at the 1st, 10th, 100th … failure of each site, and at the first failure after a minute without a report about that
 * site. Apart from the check's message, the error contains no string or object of the program.
 */
export function observe(observer: (error: ObservedError) => unknown): ObserverHandle {
  if (typeof observer !== "function") {
    throw new TypeError("assertsite: observe() needs a function, as in observe(console.error).");
  }
  const historyById = new Map<string | undefined, { count: number; reportedAt: number }>();
  let isInsideObserver = false;

  function onFailure(failure: Failure, entryPoint?: Function): void {
    // Reporting a check that fails inside the observer would call the observer again, without end.
    if (isInsideObserver) return;
    const history = historyById.get(failure.id) ?? { count: 0, reportedAt: 0 };
    historyById.set(failure.id, history);
    const count = ++history.count;
    const now = Date.now();
    const isPowerOfTen = Math.log10(count) % 1 === 0;
    // Without `Math.abs`, a clock that is set back by an hour would silence the site for that hour.
    if (!isPowerOfTen && Math.abs(now - history.reportedAt) < REPORT_AGAIN_AFTER) return;
    history.reportedAt = now;
    isInsideObserver = true;
    // An observer that throws, or returns a promise that rejects, must not affect the program.
    attempt(() =>
      Promise.resolve(observer(createObservedError(failure, count, entryPoint ?? onFailure))).catch(() => {}),
    );
    isInsideObserver = false;
  }

  // Importing the real hub would add its default listener, and so all of the report code, to the release bundle.
  const placeholderHub: Hub = {
    listeners: [],
    standIns: [],
    tell: () => "throw",
    write() {},
    handOver: forwardFailuresToObservers,
  };
  if (!watch.isAttached) forwardFailuresToObservers(((globalThis as GlobalWithHub)[HUB_KEY] ??= placeholderHub));
  watch.isAttached = true;
  setSubscribers([...currentSubscribers(), onFailure]);

  const atStart = statsBetween([]);
  let atDisposal: SiteStats[] | undefined;
  return {
    ...createHandle(() => {
      atDisposal ??= statsBetween([]);
      setSubscribers(currentSubscribers().filter((subscriber) => subscriber !== onFailure));
    }),
    stats: () => statsBetween(atStart, atDisposal),
  };
}
