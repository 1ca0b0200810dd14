// How the processes of a test run communicate with `assertsite audit`: through files in the audit's temporary folder.
//
// Before each run, the audit writes switches.json, which says which sites are on and where the log is. Every process
// and thread reads that file once, and appends lines of JSON to the log. cli/audit/run-log.ts adds the lines up.
import { builtin } from "../platform/node.ts";
import { withRealFs } from "../platform/real-fs.ts";

/** `"off"` is what a release build does. `"evaluate"` evaluates the site's arguments, but never fails. */
export type SwitchLevel = "on" | "evaluate" | "off";

export interface SwitchLevels {
  /** The levels of single sites, by key. */
  levels: Record<string, SwitchLevel>;
  /** The level of all other sites. */
  rest: SwitchLevel;
}

/** The content of switches.json. */
export interface SwitchesFile extends SwitchLevels {
  /** The path of this run's log. */
  log: string;
}

/** One line of the log. */
export type AuditLogLine =
  // Each process describes a site when it first runs that site.
  | [kind: "site", key: string, description: string]
  // The site has run this many more times.
  | [kind: "runs", key: string, count: number]
  | [kind: "failed", key: string]
  | [kind: "loaded", path: string];

export interface AuditLog {
  levelOf(key: string): SwitchLevel;
  write(line: AuditLogLine): void;
  /** Records that a site is about to run. */
  countRun(key: string, description: string): void;
}

export const SWITCHES_FILE = "switches.json";

/** The key of the one switch that all reads of `DEBUG` share. */
export const DEBUG_KEY = "DEBUG";

/** For code that was built during an audit that has since ended. Such code behaves as a debug build. */
const CLOSED_LOG: AuditLog = { levelOf: () => "on", write() {}, countRun() {} };

function openLog(folder: string): AuditLog {
  const fs = builtin("fs")!;
  const { log, levels, rest } = JSON.parse(fs.readFileSync(`${folder}/${SWITCHES_FILE}`, "utf8")) as SwitchesFile;
  const descriptor = fs.openSync(log, "a");
  const runCounts = new Map<string, { written: number; pending: number }>();
  const resolved = Promise.resolve();

  function write(line: AuditLogLine): void {
    try {
      withRealFs(() => fs.writeSync(descriptor, `${JSON.stringify(line)}\n`));
    } catch {
      // A full disk must not fail the test. A site that is missing from the log is reported as one that never ran.
    }
  }

  function writePendingRuns(key: string): void {
    const counts = runCounts.get(key)!;
    if (counts.pending > 0) write(["runs", key, counts.pending]);
    counts.written += counts.pending;
    counts.pending = 0;
  }

  // Test runners kill their workers, so the counts cannot wait until the process exits. But a hot loop cannot afford a
  // write for each iteration. So a count is written in a microtask, once it has grown by a thousandth.
  function countRun(key: string, description: string): void {
    const counts = runCounts.get(key);
    if (!counts) {
      runCounts.set(key, { written: 0, pending: 1 });
      write(["site", key, description]);
      writePendingRuns(key);
    } else if (++counts.pending === Math.ceil(counts.written / 1000)) {
      void resolved.then(() => writePendingRuns(key));
    }
  }

  globalThis.process.on("exit", () => runCounts.forEach((_, key) => writePendingRuns(key)));
  return { levelOf: (key) => levels[key] ?? rest, write, countRun };
}

/** Returns this process's log. It is stored on `process`, which Jest copies into each sandbox, so it is opened once. */
export function auditLog(folder: string): AuditLog {
  const openLogs = (globalThis.process ?? {}) as unknown as Record<symbol, AuditLog | undefined>;
  const key = Symbol.for(`assertsite.audit ${folder}`);
  try {
    return (openLogs[key] ??= withRealFs(() => openLog(folder)));
  } catch {
    return (openLogs[key] = CLOSED_LOG);
  }
}
