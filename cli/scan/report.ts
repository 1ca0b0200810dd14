// Formats the result of a scan, for people or as JSON.
import { printable } from "../../runtime/report/text.ts";
import { count, some } from "../words.ts";
import type { Colours } from "../colour.ts";
import type { ScanFinding, ScanResult } from "./result.ts";

/** How many findings are listed, and how many things that were not judged. The JSON has all of them. */
const MAX_LISTED = 50;

function truncated(lines: string[]): string[] {
  if (lines.length <= MAX_LISTED) return lines;
  return [...lines.slice(0, MAX_LISTED), `and ${lines.length - MAX_LISTED} more`];
}

function formatFinding({ file, line, column, message, builtFiles }: ScanFinding): string {
  if (line === undefined) return `${file}: ${message}`;
  return `${file}:${line}:${column}: ${message}, in ${some(builtFiles)}`;
}

function cleanSummary(
  { fileCount, ignoredCount, removedCount, observedCount }: ScanResult,
  colours: Colours,
): string[] {
  const files = count(fileCount, "file");
  const clean = colours.green("Clean");
  const lines = [
    removedCount > 0
      ? `${clean}: ${count(removedCount, "site")} confirmed removed, and none left in ${files}.`
      : `${clean}: nothing that a release build removes is in ${files}.`,
  ];
  if (observedCount > 0) lines.push(`The build has ${count(observedCount, "observed site")}.`);
  else if (removedCount === 0)
    lines.push("The source maps show no site to remove, so this does not show that the plugin ran.");
  if (ignoredCount > 0) lines.push(`--ignore allowed ${count(ignoredCount, "file")} without a source map.`);
  return lines;
}

function summary(result: ScanResult, isStrict: boolean, colours: Colours): string[] {
  const files = count(result.fileCount, "file");
  if (result.findings.length > 0) {
    return [
      `${colours.red("Not a release build")}: ${count(result.findings.length, "finding")} in ${files}.`,
      "Check the build's mode, and that your tool runs the assertsite plugin. If the plugin was given options, scan needs them too.",
    ];
  }
  if (result.notJudged.length === 0) return cleanSummary(result, colours);
  return [
    colours.yellow(`No findings in ${files}, but not all could be judged.`),
    isStrict ? "With --strict, that is a failure." : "Pass --strict to make that a failure.",
  ];
}

export function formatScanReport(result: ScanResult, isStrict: boolean, colours: Colours): string {
  const details = [
    ...truncated(result.findings.map(formatFinding)),
    ...truncated(result.notJudged.map(({ message }) => message)).map((message) => `Not judged: ${message}`),
  ];
  // Paths and expressions come from the scanned files, so they must not be able to start a line of their own.
  const safeDetails = details.map((line) => printable(line).replaceAll("\n", " "));
  return [...safeDetails, ...summary(result, isStrict, colours)].join("\n");
}

export const formatScanJson = ({ findings, notJudged }: ScanResult): string =>
  JSON.stringify({ version: 1, findings, notJudged }, null, 2);
