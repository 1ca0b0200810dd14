// Corrects V8's coverage reports, so that every tool that reads them sees what it would see without the transform.
//
// V8 reports coverage as offsets into the text that ran. assertsite's source maps are not enough to undo that: Node's
// test runner follows them only under --enable-source-maps, and on Node 20 it then drifts by one character for each
// line.
import fs, { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { isMainThread, threads } from "../config/threads.ts";
import { v8 } from "../core/load.ts";
import { withRealFs } from "../runtime/platform/real-fs.ts";
import { linkedSourceMap, type SourceMap } from "../text/source-maps.ts";
import { findCopiedSpans, toOriginalRange, type CopiedSpan, type CoverageRange } from "./coverage-offsets.ts";

/**
 * An extra field in assertsite's source maps. Node copies each map into the report, so the field gets there from any
 * thread.
 */
interface CoverageExtension {
  x_assertsite_kept?: CopiedSpan[];
}

interface FunctionCoverage {
  /** The first range is the whole function, and the others are blocks inside it. */
  ranges: CoverageRange[];
}

interface SourceMapCacheEntry {
  data: (SourceMap & CoverageExtension) | null;
  lineLengths: number[];
}

/** A file in the `NODE_V8_COVERAGE` folder. Only the parts that are corrected are listed. */
interface V8CoverageReport {
  result: { url: string; functions: FunctionCoverage[] }[];
  "source-map-cache"?: Record<string, SourceMapCacheEntry | null>;
}

export const coverageExtension = (original: string, transformed: string, map: SourceMap): CoverageExtension => ({
  x_assertsite_kept: findCopiedSpans(original, transformed, map),
});

/** What Node would have recorded for the file as it is on disk, which may have a source map of its own. */
function untransformedCacheEntry(url: string): SourceMapCacheEntry | null {
  const path = fileURLToPath(url);
  if (!existsSync(path)) return null;
  const text = readFileSync(path, "utf8");
  const map = linkedSourceMap(path, text);
  if (!map) return null;
  // A scheme has at least two letters, which tells it from a Windows drive.
  const toUrl = (source: string): string => (/^\w\w+:/.test(source) ? source : pathToFileURL(source).href);
  return {
    data: { ...map, sources: map.sources.map((source) => (source === null ? null : toUrl(source))) },
    lineLengths: text.split(/[\n\u2028\u2029]/).map((line) => line.length),
  };
}

/** Leaves out the functions and blocks that the transform generated. */
function toOriginalFunctions(functions: FunctionCoverage[], spans: CopiedSpan[]): FunctionCoverage[] {
  return functions.flatMap((coverage) => {
    const ranges = coverage.ranges.map((range) => toOriginalRange(range, spans));
    return ranges[0] ? { ...coverage, ranges: ranges.filter((range) => range !== undefined) } : [];
  });
}

function correctReport(path: string): void {
  let report: V8CoverageReport;
  try {
    report = JSON.parse(readFileSync(path, "utf8")) as V8CoverageReport;
  } catch {
    // A worker is still writing the report.
    return;
  }
  const mapsByUrl = report["source-map-cache"] ?? {};
  for (const script of report.result) {
    const spans = mapsByUrl[script.url]?.data?.x_assertsite_kept;
    if (spans) script.functions = toOriginalFunctions(script.functions, spans);
  }
  for (const [url, entry] of Object.entries(mapsByUrl)) {
    if (entry?.data?.x_assertsite_kept) mapsByUrl[url] = untransformedCacheEntry(url);
  }
  writeFileSync(path, JSON.stringify(report));
}

/**
 * A report is named `coverage-<process>-<time>-<thread>.json`. The main thread also corrects the reports of its workers,
 * because a worker that is terminated cannot do so.
 */
function isReportOfThisThread(name: string): boolean {
  const threadId = isMainThread ? "\\d+" : threads().threadId;
  return new RegExp(`^coverage-${process.pid}-\\d+-${threadId}\\.json$`).test(name);
}

/**
 * Node writes its report when no script can run any more. So this function asks V8 to write the report a little
 * earlier, and corrects it.
 */
function writeCorrectedReports(folder: string): void {
  v8().takeCoverage();
  if (!existsSync(folder)) return;
  for (const name of readdirSync(folder).filter(isReportOfThisThread)) {
    correctReport(join(folder, name));
    // Node still writes a last report, which has almost no counts but does have the transform's source maps. c8 12
    // reads the reports in the order of their names, and uses the last map that it finds for a file. So the corrected
    // report must sort last.
    renameSync(join(folder, name), join(folder, name.replace("-", "-99999999")));
  }
}

/** An `exit` listener would not do: the program's own listeners must run first, and one of them may end the process. */
function runLastAtExit(action: () => void): void {
  const methods = process as unknown as Record<"emit" | "reallyExit", (...args: unknown[]) => unknown>;
  const { emit: originalEmit, reallyExit: originalExit } = methods;
  let hasRun = false;
  function runOnce(): void {
    if (hasRun) return;
    hasRun = true;
    action();
  }
  methods.emit = function (...args) {
    if (args[0] !== "exit") return originalEmit.apply(this, args);
    try {
      return originalEmit.apply(this, args);
    } finally {
      runOnce();
    }
  };
  methods.reallyExit = function (...args) {
    runOnce();
    return originalExit.apply(this, args);
  };
}

/**
 * When Node's test runner runs the tests in its own process, it writes the report and reads it back at once. The only
 * step in between that we can intercept is its listing of the folder.
 */
function correctReportsWhenListed(): void {
  const { readSync: originalRead } = fs.Dir.prototype;
  fs.Dir.prototype.readSync = function (...args) {
    const entry = originalRead.apply(this, args);
    if (entry && isReportOfThisThread(entry.name)) correctReport(join(this.path, entry.name));
    return entry;
  };
}

export function correctCoverageReports(): void {
  if (process.execArgv.includes("--experimental-test-coverage")) correctReportsWhenListed();
  if (process.env.NODE_V8_COVERAGE) {
    const folder = resolve(process.env.NODE_V8_COVERAGE);
    runLastAtExit(() => withRealFs(() => writeCorrectedReports(folder)));
  }
}
