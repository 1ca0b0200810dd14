// The state of the observers, which all copies of the runtime in a process share through `globalThis`.
import type { Failure } from "../types.ts";

/** Passes a failure on to one observer. The error's stack starts at the caller of `entryPoint`. */
export type FailureSubscriber = (failure: Failure, entryPoint?: Function) => void;

/** How often a site has run and failed while any observer was attached. Two site strings can have the same id. */
export interface SiteCounter {
  readonly id: string;
  readonly runs: number;
  readonly failures: number;
}

/** The copies may be of different versions, so you may add a field but never rename or change one. */
export interface ObserverState {
  /** Whether at least one observer is attached. */
  on: boolean;
  /** The subscribers, under the key that version 0.3 uses. Go through `currentSubscribers` and `setSubscribers`. */
  ears: FailureSubscriber[];
  /**
   * Set while a built-in check runs that the release build kept untransformed (see `sited`). `findings` returns the
   * check's site and values, and `entry` is the wrapper function that the user's code called.
   */
  kept?: { findings(): Partial<Failure>; entry: Function };
  /** Whether the hub already forwards its failures to the subscribers. */
  isAttached?: boolean;
  /** The counts of every observed site that has been loaded, by its site string. */
  sites?: Map<string, SiteCounter>;
}

const getSharedState = (): ObserverState =>
  ((globalThis as Record<symbol, ObserverState>)[Symbol.for("assertsite.watch")] ??= { on: false, ears: [] });

/**
 * Each observed check reads `watch.on` first, so that its condition is not evaluated while there is no observer.
 *
 *     watch.on && s.run(…);
 */
export const watch: ObserverState = /* @__PURE__ */ getSharedState();

export const currentSubscribers = (): FailureSubscriber[] => watch.ears;

export function setSubscribers(subscribers: FailureSubscriber[]): void {
  watch.ears = subscribers;
  watch.on = subscribers.length > 0;
}
