// Starts the log that the processes of one run of a command write, and adds it up afterwards. `audit` and `run` both use
// it. runtime/audit/log.ts is the writing side.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { AuditedSite } from "../../core/queries/audit.ts";
import {
  DEBUG_KEY,
  SWITCHES_FILE,
  type FirstFailure,
  type LogLine,
  type SwitchesFile,
  type SwitchLevels,
} from "../../runtime/audit/log.ts";
import { attempt } from "../../runtime/platform/attempt.ts";

/** Sites are identified by their keys. */
export interface RunLog {
  runCounts: Map<string, number>;
  failureCounts: Map<string, number>;
  /** For `audit`: the sites that the run reached, whether they were switched on or off. */
  reachedSites: Map<string, AuditedSite>;
  /** For `audit`: whether any code read `DEBUG`. */
  readsDebug: boolean;
  /** For `audit`: the paths of the project's files that were loaded. */
  loadedFiles: Set<string>;
  /** For `run`: the number of checks in each loaded file that has any, by path. */
  checkCounts: Map<string, number>;
  /** For `run`: the first failure of each site. */
  firstFailures: Map<string, FirstFailure>;
}

/** Creates an empty log in the launch's folder, and points the next processes to it. Returns the log's path. */
export function startRunLog(folder: string, name: string, switches: SwitchLevels): string {
  const log = join(folder, `${name}.log`);
  writeFileSync(log, "");
  writeFileSync(join(folder, SWITCHES_FILE), JSON.stringify({ log, ...switches } satisfies SwitchesFile));
  return log;
}

/** A process that is killed may leave half a line, which is skipped. */
function readLines(path: string): LogLine[] {
  const texts = readFileSync(path, "utf8").split("\n");
  return texts.map((text) => attempt(() => JSON.parse(text) as LogLine)).filter((line) => line !== undefined);
}

function addTo(counts: Map<string, number>, key: string, count: number): void {
  counts.set(key, (counts.get(key) ?? 0) + count);
}

export function readRunLog(path: string): RunLog {
  const log: RunLog = {
    runCounts: new Map(),
    failureCounts: new Map(),
    reachedSites: new Map(),
    readsDebug: false,
    loadedFiles: new Set(),
    checkCounts: new Map(),
    firstFailures: new Map(),
  };
  for (const [kind, subject, detail] of readLines(path)) {
    if (subject === DEBUG_KEY) log.readsDebug = true;
    else if (kind === "runs") addTo(log.runCounts, subject, detail);
    else if (kind === "failed") addTo(log.failureCounts, subject, detail);
    else if (kind === "site") log.reachedSites.set(subject, JSON.parse(detail) as AuditedSite);
    else if (kind === "loaded") log.loadedFiles.add(subject);
    else if (kind === "checks") log.checkCounts.set(subject, detail);
    else if (kind === "failure" && !log.firstFailures.has(subject)) log.firstFailures.set(subject, detail);
  }
  return log;
}
