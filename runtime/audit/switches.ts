import { auditLog } from "./log.ts";
import { hub } from "../listeners/hub.ts";

/** What emitted code asks about one site during `assertsite audit`. No is `undefined`, the value of a removed call. */
export interface Switch {
  /** Whether the site may fail. */
  checks: true | undefined;
  /** Whether it evaluates the arguments that a release build drops. */
  evaluates: true | undefined;
  /** Counts a run, and gives `evaluates`. With an id, it watches for failures. */
  enter(description: string, id?: string): true | undefined;
}

/** By folder and key. Code that an earlier audit has left may run beside that of this one. */
const switches = /* @__PURE__ */ new Map<string, Map<string, Switch>>();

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
  const evaluates = level !== "off" || undefined;
  let hasFailed = false;

  function onFailure(): boolean {
    if (!hasFailed) log.write(["failed", key]);
    hasFailed = true;
    return level === "on";
  }

  return {
    checks: level === "on" || undefined,
    evaluates,
    enter(description, id) {
      log.count(key, description);
      if (id) watch(id, onFailure);
      return evaluates;
    },
  };
}

/** The switch of a site, in code that was built during the audit that works in `folder`. */
export function audit(folder: string, key: string): Switch {
  const byKey = switches.get(folder) ?? switches.set(folder, new Map()).get(folder)!;
  return byKey.get(key) ?? byKey.set(key, createSwitch(folder, key)).get(key)!;
}
