// The size limits of a report, and the environment variable that raises them.
import { environment } from "../platform/node.ts";

export interface ReportLimits {
  /** The most characters that are shown of one value. */
  valueLength: number;
  /** The most properties or elements that are shown of one object. */
  items: number;
  /** The most levels of nested objects that are shown. */
  depth: number;
  /** The most characters of a message or an expression. The body of a report may be three times as long. */
  textLength: number;
}

/** Returns the default limits, or a hundred times those if `isFull` is set, as it is by `ASSERTSITE_REPORT=full`. */
export function currentLimits(isFull = environment("ASSERTSITE_REPORT") === "full"): ReportLimits {
  const scale = isFull ? 100 : 1;
  return { valueLength: 400 * scale, items: 20 * scale, depth: 3 * scale, textLength: 4000 * scale };
}

/**
 * Making a report must never throw, so an invalid `ASSERTSITE_REPORT` is pointed out in an extra line of the report.
 */
export function invalidSettingLines(): string[] {
  const setting = environment("ASSERTSITE_REPORT");
  if (!setting || setting === "full") return [];
  return ["  The environment variable ASSERTSITE_REPORT has an unknown value. Set it to full, or unset it."];
}
