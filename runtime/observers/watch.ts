import type { Failure } from "../types.ts";

/** What all copies of the runtime in a process know of the observers. They may be of different versions: only add to it. */
export interface Watch {
  /** Whether there is an observer. Each observed check reads it first. */
  on: boolean;
  /** One for each observer. `entry` is the function whose caller the stack starts at. */
  ears: ((failure: Failure, entry?: Function) => void)[];
  /** While one of our own checks runs that release left untransformed: its site, and the function that called it. */
  kept?: { findings(): Partial<Failure>; entry: Function };
  /** Whether the hub passes its failures on to the ears. */
  isAttached?: boolean;
}

const sharedWatch = (): Watch =>
  ((globalThis as Record<symbol, Watch>)[Symbol.for("assertsite.watch")] ??= { on: false, ears: [] });

export const watch: Watch = /* @__PURE__ */ sharedWatch();
