// Logs which checks run and which fail, in code that was built during `assertsite run`. core/emit/run-marks.ts shows the
// code that uses this file.
import { RAN_GLOBAL } from "../emitted/site-code.ts";
import { hub } from "../listeners/hub.ts";
import { report } from "../report/report.ts";
import { isTestFile } from "../test-file.ts";
import type { Failure } from "../types.ts";
import { processLog, runFolder, type CheckCategory, type ProcessLog } from "./log.ts";

interface LoadedCheck {
  /** Identifies the site in the log. Its id would not do, because two packages with their own roots may share an id. */
  key: string;
  path: string;
  category: CheckCategory;
  hasRun: boolean;
}

/** Returns whether the check must be kept from throwing. `check` is absent if the code was built before the run. */
function logFailure(log: ProcessLog, failure: Failure, check: LoadedCheck | undefined): boolean {
  const { id, site } = failure;
  const key = check?.key ?? id ?? "";
  const keepsGoing = check !== undefined && check.category !== "kept" && log.levelOf(key) === "evaluate";
  if (log.countFailure(key)) {
    const text = keepsGoing ? report(failure) : undefined;
    log.writeOnce(["failure", key, { id, site, path: check?.path, category: check?.category, report: text }]);
  }
  return keepsGoing;
}

/** Starts to log the checks of this realm. Returns the map to which each file adds its checks, by id. */
function startLogging(log: ProcessLog): Map<string | undefined, LoadedCheck> {
  const checksById = new Map<string | undefined, LoadedCheck>();

  function markAsRun(id: string): void {
    const check = checksById.get(id);
    if (!check || check.hasRun) return;
    check.hasRun = true;
    // The summary does not say how often a check ran, so only the first time is logged.
    log.writeOnce(["runs", check.key, 1]);
  }
  Object.defineProperty(globalThis, RAN_GLOBAL, { set: markAsRun, enumerable: false, configurable: true });

  hub.onUnexpectedFailure = (failure, isAdopted) => {
    const isTestExpectation = isAdopted && failure.site !== undefined && isTestFile(failure.site.file);
    return !isTestExpectation && logFailure(log, failure, checksById.get(failure.id));
  };
  return checksById;
}

/**
 * Registers the checks of the file at `path`, which makes this call when it loads:
 *
 *     loadedChecks("/app/src/cart.ts", '{"k3f9x2ab":"x!","0a1b2c3d":"removable"}');
 */
export function loadedChecks(path: string, categoriesById: string): void {
  const log = processLog(runFolder());
  // The map is global for the same reason as the hub: there may be several copies of the runtime.
  const shared = globalThis as Record<symbol, Map<string | undefined, LoadedCheck>>;
  const checksById = (shared[Symbol.for("assertsite.checks")] ??= startLogging(log));

  const checks = Object.entries(JSON.parse(categoriesById) as Record<string, CheckCategory>);
  for (const [id, category] of checks) checksById.set(id, { key: `${id} ${path}`, path, category, hasRun: false });
  log.writeOnce(["checks", path, checks.length]);
}
