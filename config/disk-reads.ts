// Records what the settings were derived from, so that a long-lived process can tell when to load them again.
// Every function in config/ that reads the disk reports to this file, including a look-up that finds nothing.
import { statSync } from "node:fs";
import { dirname } from "node:path";
import { attempt } from "../runtime/platform/attempt.ts";

export interface DiskRead {
  /** `missing` is a look-up of a file that was absent. `search` is one folder of the search for project files. */
  kind: "text" | "file" | "missing" | "realPath" | "list" | "search";
  path: string;
  /** Repeats the read, and tells whether it gives the same result. */
  isUnchanged(): boolean;
}

/** The reads whose results cannot change unless the metadata of one file or folder does. */
interface ReadGroup {
  /** The metadata at the last check. It is absent if the reads have to be repeated at the next check. */
  stamp?: string;
  reads: Map<string, DiskRead>;
}

/** FAT rounds times to two seconds. A file that changed more recently can change again and keep its times. */
const TIME_RESOLUTION_MS = 2000;

/** Tools can restore a file's size and `mtime` after an edit, but not its `ctime`. */
function stampOf(path: string): string | undefined {
  const stats = attempt(() => statSync(path, { throwIfNoEntry: false }));
  if (!stats) return "absent";
  const isRecent = Date.now() - stats.ctimeMs < TIME_RESOLUTION_MS;
  return isRecent ? undefined : `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
}

/** The log that reads are added to. Loading is synchronous, so there is at most one at a time. */
let activeLog: ReadLog | undefined;

function withActiveLog<Result>(log: ReadLog | undefined, action: () => Result): Result {
  const outer = activeLog;
  activeLog = log;
  try {
    return action();
  } finally {
    activeLog = outer;
  }
}

export const noteRead = (read: DiskRead): void => activeLog?.add(read);

/** Runs `action`, whose reads have no influence on the settings. */
export const unrecorded = <Result>(action: () => Result): Result => withActiveLog(undefined, action);

export class ReadLog {
  /** The reads, by the path to `stat`. Missing files are grouped under their folder, so one `stat` checks them all. */
  private readonly groups = new Map<string, ReadGroup>();
  /** The files that were looked for and absent. */
  readonly missing: string[] = [];

  /** How many calls of `stat` a full check takes. */
  get size(): number {
    return this.groups.size;
  }

  record<Result>(action: () => Result): Result {
    return withActiveLog(this, action);
  }

  add(read: DiskRead): void {
    const groupPath = read.kind === "missing" ? dirname(read.path) : read.path;
    const group = this.groups.get(groupPath) ?? { reads: new Map<string, DiskRead>() };
    const key = `${read.kind} ${read.path}`;
    if (group.reads.has(key)) return;
    this.groups.set(groupPath, { reads: group.reads.set(key, read) });
    if (read.kind === "missing") this.missing.push(read.path);
  }

  /** Whether a read would now give another result. `paths` limits the check to those files and folders. */
  hasChanged(paths: Iterable<string> = this.groups.keys()): boolean {
    // Repeating a search may come across new folders, which have to be checked from then on.
    return this.record(() => [...paths].some((path) => this.hasChangedAt(path)));
  }

  private hasChangedAt(path: string): boolean {
    const group = this.groups.get(path);
    if (!group) return false;
    // The stamp is taken first, so that an edit during the reads is noticed at the next check.
    const stamp = stampOf(path);
    if (stamp !== undefined && stamp === group.stamp) return false;
    if (![...group.reads.values()].every((read) => attempt(read.isUnchanged))) return true;
    group.stamp = stamp;
    return false;
  }
}
