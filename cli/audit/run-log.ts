import { readFileSync } from "node:fs";
import type { AuditedSite } from "../../core/queries/audit.ts";
import { DEBUG_KEY, type Entry } from "../../runtime/audit/log.ts";

/** What all the processes of one run have reported. */
export interface RunLog {
  /** The sites that ran, by key. */
  sites: Map<string, AuditedSite>;
  runs: Map<string, number>;
  failed: Set<string>;
  readsDebug: boolean;
  /** Paths of the project's files that were loaded. */
  loaded: Set<string>;
  /** Paths of the scripts that Node was started with. */
  started: Set<string>;
}

/** A process that is killed may leave half a line. */
function entriesIn(path: string): Entry[] {
  return readFileSync(path, "utf8")
    .split("\n")
    .flatMap((line) => {
      try {
        return [JSON.parse(line) as Entry];
      } catch {
        return [];
      }
    });
}

export function readRunLog(path: string): RunLog {
  const log: RunLog = {
    sites: new Map(),
    runs: new Map(),
    failed: new Set(),
    readsDebug: false,
    loaded: new Set(),
    started: new Set(),
  };
  for (const [kind, subject, detail] of entriesIn(path)) {
    if (subject === DEBUG_KEY) log.readsDebug = true;
    else if (kind === "site") log.sites.set(subject, JSON.parse(detail) as AuditedSite);
    else if (kind === "runs") log.runs.set(subject, (log.runs.get(subject) ?? 0) + detail);
    else log[kind].add(subject);
  }
  return log;
}
