import { environment } from "../platform/node.ts";

/** How much a report shows. */
export interface Limits {
  /** Characters of one value. */
  length: number;
  /** Items of one object. */
  items: number;
  /** Levels of objects. */
  depth: number;
  /** Characters of a message or an expression. The lines under a message may take three times as many. */
  text: number;
}

/** The usual limits, or with `isFull` a hundred times those. */
export function currentLimits(isFull = environment("ASSERTSITE_REPORT") === "full"): Limits {
  const scale = isFull ? 100 : 1;
  return { length: 400 * scale, items: 20 * scale, depth: 3 * scale, text: 4000 * scale };
}

/** A report cannot throw, so it tells of a misspelt setting in a line of its own. */
export function noteOnLimits(): string[] {
  const wanted = environment("ASSERTSITE_REPORT");
  return wanted && wanted !== "full" ? ["  ASSERTSITE_REPORT can only be full. Correct it, or leave it unset."] : [];
}
