import { auditLog } from "./audit-log.ts";
import { hub } from "./hub.ts";

/** What emitted code asks about one site during `assertsite audit`. */
export interface Switch {
  /** Whether the site may fail. */
  checks: boolean;
  /** Whether it evaluates the arguments that a release build drops. */
  evaluates: boolean;
  /** Counts a run. Gives `undefined`, the value of a removed call, if the site is off. */
  enter(description: string, id?: string): true | undefined;
}

const switches = /* @__PURE__ */ new Map<string, Switch>();

/** By id: notes a failure, and returns whether the listeners may hear of it. */
const watchers = /* @__PURE__ */ new Map<string | undefined, () => boolean>();

function watch(id: string, onFailure: () => boolean): void {
  if (watchers.size === 0) {
    const { tell } = hub;
    hub.tell = (failure, ...rest) => (watchers.get(failure.id)?.() === false ? "continue" : tell(failure, ...rest));
  }
  watchers.set(id, onFailure);
}

function createSwitch(folder: string, key: string): Switch {
  const log = auditLog(folder);
  const level = log.levelOf(key);
  let hasFailed = false;

  function onFailure(): boolean {
    if (!hasFailed) log.write(["failed", key]);
    hasFailed = true;
    return level === "on";
  }

  return {
    checks: level === "on",
    evaluates: level !== "off",
    enter(description, id) {
      log.count(key, description);
      if (id) watch(id, onFailure);
      return level !== "off" || undefined;
    },
  };
}

/** The switch of a site, in code that was built during the audit that works in `folder`. */
export function audit(folder: string, key: string): Switch {
  if (!switches.has(key)) switches.set(key, createSwitch(folder, key));
  return switches.get(key)!;
}
