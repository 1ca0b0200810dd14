// V8 reports coverage as offsets into the text that ran. Node's test runner follows source maps only under
// --enable-source-maps, and Node 20 drifts by a character for each line. So the offsets are corrected in V8's own
// files, and every tool that reads those sees what it would have seen without the transform.
import fs, { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { isMainThread, threads } from "../config/threads.ts";
import { v8 } from "../core/load.ts";
import { withRealFs } from "../runtime/platform/real-fs.ts";
import { ownMap, type SourceMap } from "../text/source-maps.ts";
import { keptRuns, originalRange, type Range, type Run } from "./offsets.ts";

/** Node copies each script's source map into the report, so a note in the map gets there from any thread. */
interface Note {
  x_assertsite_kept?: Run[];
}

interface Report {
  result: { url: string; functions: { ranges: Range[] }[] }[];
  "source-map-cache"?: Record<string, { data: (SourceMap & Note) | null; lineLengths: number[] } | null>;
}

export const coverageNote = (text: string, code: string, map: SourceMap): Note => ({
  x_assertsite_kept: keptRuns(text, code, map),
});

/** What Node would have recorded for the file as it is on disk. */
function ownEntry(url: string): { data: SourceMap; lineLengths: number[] } | null {
  const path = fileURLToPath(url);
  const text = readFileSync(path, "utf8");
  const map = ownMap(path, text);
  if (!map) return null;
  const sources = map.sources.map((source) =>
    source === null || /^\w\w+:/.test(source) ? source : pathToFileURL(source).href,
  );
  return { data: { ...map, sources }, lineLengths: text.split(/[\n\u2028\u2029]/).map((line) => line.length) };
}

function correctFile(path: string): void {
  let report: Report;
  try {
    report = JSON.parse(readFileSync(path, "utf8")) as Report;
  } catch {
    // A worker is in the middle of writing it.
    return;
  }
  const maps = report["source-map-cache"] ?? {};
  for (const script of report.result) {
    const runs = maps[script.url]?.data?.x_assertsite_kept;
    if (!runs) continue;
    script.functions = script.functions.flatMap((entry) => {
      const ranges = entry.ranges.map((range) => originalRange(range, runs));
      return ranges[0] ? { ...entry, ranges: ranges.filter((range) => range !== undefined) } : [];
    });
  }
  for (const [url, entry] of Object.entries(maps)) {
    if (entry?.data?.x_assertsite_kept) maps[url] = existsSync(new URL(url)) ? ownEntry(url) : null;
  }
  writeFileSync(path, JSON.stringify(report));
}

/** The main thread sees to those of workers too, since one that is terminated cannot. */
const isOurs = (name: string): boolean =>
  new RegExp(`^coverage-${process.pid}-\\d+-${isMainThread ? "\\d+" : threads().threadId}\\.json$`).test(name);

/** Node would write the report when no script can run any more, so it is written a little earlier. */
function writeEarly(folder: string): void {
  v8().takeCoverage();
  for (const name of existsSync(folder) ? readdirSync(folder).filter(isOurs) : []) {
    correctFile(join(folder, name));
    // Node still writes a last report, with no counts to speak of but with our maps. c8 reads the reports in the
    // order of their names, and the last word on a file's map holds for all.
    renameSync(join(folder, name), join(folder, name.replace("-", "-99999999")));
  }
}

/** Not with a listener, since the program's own have to run first, and one of them may end the process. */
function correctAtExit(folder: string): void {
  const target = process as unknown as Record<"emit" | "reallyExit", (...args: unknown[]) => unknown>;
  const { emit, reallyExit } = target;
  let isWritten = false;
  function writeOnce(): void {
    if (isWritten) return;
    isWritten = true;
    withRealFs(() => writeEarly(folder));
  }
  target.emit = function (...args) {
    if (args[0] !== "exit") return emit.apply(this, args);
    try {
      return emit.apply(this, args);
    } finally {
      writeOnce();
    }
  };
  target.reallyExit = function (...args) {
    writeOnce();
    return reallyExit.apply(this, args);
  };
}

/** With the tests in its own process, the runner writes the report and reads it at once. Between, it lists the folder. */
function correctWhenListed(): void {
  const { readSync } = fs.Dir.prototype;
  fs.Dir.prototype.readSync = function (...args) {
    const entry = readSync.apply(this, args);
    if (entry && isOurs(entry.name)) correctFile(join(this.path, entry.name));
    return entry;
  };
}

export function correctCoverage(): void {
  if (process.execArgv.includes("--experimental-test-coverage")) correctWhenListed();
  if (process.env.NODE_V8_COVERAGE) correctAtExit(resolve(process.env.NODE_V8_COVERAGE));
}
