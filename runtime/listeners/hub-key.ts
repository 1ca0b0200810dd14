// The type of the hub, and the key under which it is stored on `globalThis`.
//
// The hub is the one object that holds the listeners and passes failures to them. It is global because a process may
// load several copies of the runtime, such as the ES module and the CommonJS build, and a listener added through one
// copy must see the failures of all. The copies may be of different versions, so you may add a field to these
// interfaces but never rename or change one.
//
// This file is separate from hub.ts so that a release bundle can look for a hub without containing the code of one.
import type { Failure, Listener, TraceEntry, Verdict } from "../types.ts";

/**
 * Can divert failures from the listeners. The hub is the scope of the process. Under a test guard, each test has one.
 */
export interface ListenerScope {
  /**
   * Temporary replacements for the listeners, from `suspend` and `record`. If there are any, only the last is notified.
   */
  standIns: Listener[];
  /** Is called before the listeners, unless there is a replacement. If it returns true, they are not notified. */
  intercept?(failure: Failure, isAdopted?: boolean): boolean;
}

export interface Hub extends ListenerScope {
  listeners: Listener[];
  /** Returns the scope of the running test. `assertsite/testing` sets this method. */
  scope?(): ListenerScope | undefined;
  /**
   * Notifies the listeners of a failure, and returns their combined verdict. `entryPoint` is the runtime function that
   * the user's code called. It marks where a stack trace should start.
   */
  tell(failure: Failure, isAdopted?: boolean, entryPoint?: Function): Verdict;
  /**
   * `assertsite run` sets this method, which is told of each failure that no test has allowed or expected. If it returns
   * true, the check does not throw, even if a listener asks for that.
   */
  onUnexpectedFailure?(failure: Failure, isAdopted?: boolean): boolean;
  /** Notifies the listeners of a call of `trace`. */
  write(entry: TraceEntry): void;
  /** Only the placeholder hub that `observe` creates has this method. The real hub calls it when it takes over. */
  handOver?(successor: Hub): void;
}

export const HUB_KEY: unique symbol = /* @__PURE__ */ Symbol.for("assertsite");

export type GlobalWithHub = { [HUB_KEY]?: Hub };
