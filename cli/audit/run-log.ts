// Adds up the log that the processes of one test run have written. runtime/audit/log.ts is the writing side.
import { readFileSync } from "node:fs";
import type { AuditedSite } from "../../core/queries/audit.ts";
import { DEBUG_KEY, type AuditLogLine } from "../../runtime/audit/log.ts";
import { attempt } from "../../runtime/platform/attempt.ts";

/** Sites are identified by `AuditedSite.key`. */
export interface RunLog {
  /** The sites that the run reached, whether they were switched on or off. */
  reachedSites: Map<string, AuditedSite>;
  runCounts: Map<string, number>;
  failedSites: Set<string>;
  readsDebug: boolean;
  /** The paths of the project's files that were loaded. */
  loadedFiles: Set<string>;
}

/** A process that is killed may leave half a line, which is skipped. */
function readLines(path: string): AuditLogLine[] {
  const texts = readFileSync(path, "utf8").split("\n");
  return texts.map((text) => attempt(() => JSON.parse(text) as AuditLogLine)).filter((line) => line !== undefined);
}

export function readRunLog(path: string): RunLog {
  const log: RunLog = {
    reachedSites: new Map(),
    runCounts: new Map(),
    failedSites: new Set(),
    readsDebug: false,
    loadedFiles: new Set(),
  };
  for (const [kind, subject, detail] of readLines(path)) {
    if (subject === DEBUG_KEY) log.readsDebug = true;
    else if (kind === "site") log.reachedSites.set(subject, JSON.parse(detail) as AuditedSite);
    else if (kind === "runs") log.runCounts.set(subject, (log.runCounts.get(subject) ?? 0) + detail);
    else if (kind === "failed") log.failedSites.add(subject);
    else log.loadedFiles.add(subject);
  }
  return log;
}
