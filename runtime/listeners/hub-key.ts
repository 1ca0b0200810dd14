import type { Failure, Listener, TraceEntry, Verdict } from "../types.ts";

/** Who hears in place of the listeners. The process has one scope, and under a guard each test has its own. */
export interface Scope {
  /** Suspensions and recordings. While there are any, only the newest is told. */
  standIns: Listener[];
  /** Sees each failure before the listeners, and returns true to keep it from them. */
  intercept?(failure: Failure, adopted?: boolean): boolean;
}

/** What all copies of the runtime in a process share. They may be of different versions: only add to it. */
export interface Hub extends Scope {
  listeners: Listener[];
  /** The scope of the running test. Set by `assertsite/testing`. */
  scope?(): Scope | undefined;
  /** `entry` is the function of ours that the user's code has called. */
  tell(failure: Failure, adopted?: boolean, entry?: Function): Verdict;
  write(entry: TraceEntry): void;
  /** Present on the bare hub that `observe` sets up. The first real one takes its place, and calls this. */
  handOver?(successor: Hub): void;
}

/** Where the hub lives on `globalThis`. Apart from it, so that a release bundle can look without including it. */
export const HUB: unique symbol = /* @__PURE__ */ Symbol.for("assertsite");

export type WithHub = { [HUB]?: Hub };
