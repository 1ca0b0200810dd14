// The switches that code built during `assertsite audit` consults, to behave as a debug or as a release build at each
// site. core/emit/audit-switches.ts shows the code that calls them.
import { hub } from "../listeners/hub.ts";
import { processLog } from "./log.ts";

/** The switch of one site. It answers "no" with `undefined`, because that is the value of a removed call. */
export interface SiteSwitch {
  /** Whether the site may fail. */
  checks: true | undefined;
  /** Whether the site evaluates the arguments that a release build drops. */
  evaluates: true | undefined;
  /** Counts a run of the site, and returns `evaluates`. If it is given the site's id, it also records failures. */
  enter(description: string, id?: string): true | undefined;
}

/** There can be several folders, because code that an earlier audit has built may run beside the code of this one. */
const switchesByFolder = /* @__PURE__ */ new Map<string, Map<string, SiteSwitch>>();

/** Records a failure of a site, and says what should become of the failure. */
type FailureHandler = () => "notify-listeners" | "suppress";

const failureHandlersById = /* @__PURE__ */ new Map<string | undefined, FailureHandler>();

function handleFailures(id: string, handler: FailureHandler): void {
  if (failureHandlersById.size === 0) {
    const { tell } = hub;
    hub.tell = (failure, ...rest) =>
      failureHandlersById.get(failure.id)?.() === "suppress" ? "continue" : tell(failure, ...rest);
  }
  failureHandlersById.set(id, handler);
}

function createSwitch(folder: string, key: string): SiteSwitch {
  const log = processLog(folder);
  const level = log.levelOf(key);
  const evaluates = level !== "off" || undefined;

  const onFailure: FailureHandler = () => {
    log.countFailure(key);
    return level === "on" ? "notify-listeners" : "suppress";
  };

  return {
    checks: level === "on" || undefined,
    evaluates,
    enter(description, id) {
      if (log.countRun(key)) log.writeOnce(["site", key, description]);
      if (id) handleFailures(id, onFailure);
      return evaluates;
    },
  };
}

/** Returns the switch of the site with this key. `folder` is the temporary folder of the audit that built the code. */
export function audit(folder: string, key: string): SiteSwitch {
  if (!switchesByFolder.has(folder)) switchesByFolder.set(folder, new Map());
  const switches = switchesByFolder.get(folder)!;
  if (!switches.has(key)) switches.set(key, createSwitch(folder, key));
  return switches.get(key)!;
}
