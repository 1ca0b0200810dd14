// How a process under `assertsite audit` and the command talk: through files in a folder that the command made.
// The command writes the switches before each run, and every process and thread appends to that run's log.
import { builtin } from "../platform/node.ts";
import { withRealFs } from "../platform/real-fs.ts";

/** `"evaluate"` runs a site's arguments and never fails. `"off"` is what a release build does. */
export type Level = "on" | "evaluate" | "off";

export interface Switches {
  /** The path of this run's log. */
  log: string;
  /** By key. */
  levels: Record<string, Level>;
  /** The level of all other sites. */
  rest: Level;
}

/** A line of the log. A `site` is described once by each process that runs it. */
export type Entry =
  | [kind: "site", key: string, description: string]
  | [kind: "runs", key: string, count: number]
  | [kind: "failed", key: string]
  | [kind: "loaded" | "started", path: string];

export interface AuditLog {
  levelOf(key: string): Level;
  write(entry: Entry): void;
  /** Notes that a site is about to run. */
  count(key: string, description: string): void;
}

export const SWITCHES_FILE = "switches.json";

/** The key of the one switch that all reads of `DEBUG` share. */
export const DEBUG_KEY = "DEBUG";

/** Code that was built during an audit and outlived it is a debug build. */
const CLOSED: AuditLog = { levelOf: () => "on", write() {}, count() {} };

function open(folder: string): AuditLog {
  const fs = builtin("fs")!;
  const { log, levels, rest } = JSON.parse(fs.readFileSync(`${folder}/${SWITCHES_FILE}`, "utf8")) as Switches;
  const file = fs.openSync(log, "a");
  const tallies = new Map<string, { written: number; pending: number }>();
  const settled = Promise.resolve();

  function write(entry: Entry): void {
    try {
      withRealFs(() => fs.writeSync(file, `${JSON.stringify(entry)}\n`));
    } catch {
      // A full disk must not fail the test. A site that is missing from the log is reported as not reached.
    }
  }

  function flush(key: string): void {
    const tally = tallies.get(key)!;
    if (tally.pending > 0) write(["runs", key, tally.pending]);
    tally.written += tally.pending;
    tally.pending = 0;
  }

  globalThis.process.on("exit", () => tallies.forEach((_, key) => flush(key)));
  return {
    levelOf: (key) => levels[key] ?? rest,
    write,
    // Runners kill their workers, so counts cannot wait for the exit. Nor can a hot loop afford a write for each pass.
    count(key, description) {
      const tally = tallies.get(key);
      if (!tally) {
        tallies.set(key, { written: 0, pending: 1 });
        write(["site", key, description]);
        flush(key);
      } else if (++tally.pending === Math.ceil(tally.written / 1000)) void settled.then(() => flush(key));
    },
  };
}

/** It is kept on `process`, which Jest copies into each sandbox, so that a process opens it once. */
export function auditLog(folder: string): AuditLog {
  const holder = (globalThis.process ?? {}) as unknown as Record<symbol, AuditLog | undefined>;
  const key = Symbol.for(`assertsite.audit ${folder}`);
  try {
    return (holder[key] ??= withRealFs(() => open(folder)));
  } catch {
    return (holder[key] = CLOSED);
  }
}
