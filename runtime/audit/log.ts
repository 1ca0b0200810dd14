// How the processes of a command communicate with `assertsite audit` or `assertsite run`: through files in the launch's
// temporary folder.
//
// Before it starts the command, assertsite writes switches.json, which says which sites are on and where the log is.
// Every process and thread reads that file once, and appends lines of JSON to the log. cli/launch/run-log.ts adds the
// lines up.
import type * as nodeFs from "node:fs";
import { builtin, environment } from "../platform/node.ts";
import { withRealFs } from "../platform/real-fs.ts";
import type { Site } from "../types.ts";

/** `"off"` is what a release build does. `"evaluate"` evaluates the site's arguments, but never throws. */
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

/** What `--keep-going` and `--fix` need to know about a check. A `kept` check throws in spite of `--keep-going`. */
export type CheckCategory = "x!" | "removable" | "kept";

/** Describes the first failure of a site in one process. */
export interface FirstFailure {
  id?: string;
  site?: Site;
  /** The absolute path of the site's file. It is absent, like `category`, if the file was not built during the run. */
  path?: string;
  category?: CheckCategory;
  /** Present only if the check was kept from throwing, since nothing else shows the report then. */
  report?: string;
}

/** One line of the log. */
export type LogLine =
  // The site has run, or has failed, this many more times.
  | [kind: "runs" | "failed", key: string, count: number]
  // During an audit, each process describes a site when it first runs that site, and names the files that it loads.
  | [kind: "site", key: string, description: string]
  | [kind: "loaded", path: string]
  // During `run`, each process says how many checks a loaded file has, and describes each site's first failure.
  | [kind: "checks", path: string, count: number]
  | [kind: "failure", key: string, failure: FirstFailure];

export interface ProcessLog {
  levelOf(key: string): SwitchLevel;
  /** Writes the line, unless this process has already written one with the same kind and the same key or path. */
  writeOnce(line: LogLine): void;
  /** Each of these returns whether it is the first time in this process. */
  countRun(key: string): boolean;
  countFailure(key: string): boolean;
}

export const SWITCHES_FILE = "switches.json";

/** The key of the one switch that all reads of `DEBUG` share. */
export const DEBUG_KEY = "DEBUG";

/** The environment variable in which `run` names its temporary folder. */
export const RUN_VARIABLE = "ASSERTSITE_RUN";

/** For code that was built during a launch that has since ended. Such code behaves as a debug build. */
const CLOSED_LOG: ProcessLog = {
  levelOf: () => "on",
  writeOnce() {},
  countRun: () => false,
  countFailure: () => false,
};

/**
 * Test runners kill their workers, so the counts cannot wait until the process exits. But a hot loop cannot afford a
 * write for each iteration. So a count is written in a microtask, once it has grown by a thousandth.
 */
function createCounter(writeCount: (key: string, count: number) => void): (key: string) => boolean {
  const countsByKey = new Map<string, { written: number; pending: number }>();
  const { process } = globalThis;
  const resolved = Promise.resolve();
  let isWaitingForExit = false;

  function writePending(key: string): void {
    const counts = countsByKey.get(key)!;
    if (counts.pending > 0) writeCount(key, counts.pending);
    counts.written += counts.pending;
    counts.pending = 0;
  }

  return (key) => {
    const counts = countsByKey.get(key);
    if (!counts) {
      countsByKey.set(key, { written: 0, pending: 1 });
      writePending(key);
      return true;
    }
    if (++counts.pending === Math.ceil(counts.written / 1000)) void resolved.then(() => writePending(key));
    // The program can see this listener, so it is only added when it is needed.
    if (!isWaitingForExit) process.on("exit", () => countsByKey.forEach((_, pendingKey) => writePending(pendingKey)));
    isWaitingForExit = true;
    return false;
  };
}

function openLog(folder: string, fs: typeof nodeFs): ProcessLog {
  const { log, levels, rest } = JSON.parse(fs.readFileSync(`${folder}/${SWITCHES_FILE}`, "utf8")) as SwitchesFile;
  const descriptor = fs.openSync(log, "a");
  const written = new Set<string>();

  function write(line: LogLine): void {
    try {
      withRealFs(() => fs.writeSync(descriptor, `${JSON.stringify(line)}\n`));
    } catch {
      // A full disk must not fail the test. A site that is missing from the log is reported as one that never ran.
    }
  }

  return {
    levelOf: (key) => levels[key] ?? rest,
    writeOnce(line) {
      const subject = `${line[0]} ${line[1]}`;
      if (!written.has(subject)) write(line);
      written.add(subject);
    },
    countRun: createCounter((key, count) => write(["runs", key, count])),
    countFailure: createCounter((key, count) => write(["failed", key, count])),
  };
}

/** State that is stored on `process` is shared with each of Jest's sandboxes, which get a copy of that object. */
const processState = <Value>(): Record<symbol, Value | undefined> => (globalThis.process ?? {}) as never;

/** Returns this process's log, and opens it if needed. The hooks pass `fs`, which `builtin` lacks before Node 20.16. */
export function processLog(folder: string, fs: typeof nodeFs | undefined = builtin("fs")): ProcessLog {
  const openLogs = processState<ProcessLog>();
  const key = Symbol.for(`assertsite.log ${folder}`);
  try {
    return (openLogs[key] ??= withRealFs(() => openLog(folder, fs!)));
  } catch {
    return (openLogs[key] = CLOSED_LOG);
  }
}

/** The folder of the `run` that started this process, or `""`. It is remembered, since a test may clear `process.env`. */
export const runFolder = (): string =>
  (processState<string>()[Symbol.for("assertsite.run")] ??= environment(RUN_VARIABLE));
