// Detects that another loader has run first and moved a file's call sites, so that failures would report wrong lines.
import { InputError, type Settings } from "../core/index.ts";
import { listText } from "../text/transform.ts";

/**
 * Whether `text`, which another tool produced from `original`, has a call site at a position where `original` has none.
 */
export function sitesHaveMoved(path: string, original: string, text: string, settings: Settings): boolean {
  const positionsIn = (text: string): string[] =>
    listText(path, text, settings).map(({ line, column }) => `${line}:${column}`);
  if (original.replace(/^\uFEFF/, "").startsWith(text)) return false;
  try {
    const originalPositions = new Set(positionsIn(original));
    return positionsIn(text).some((position) => !originalPositions.has(position));
  } catch (error) {
    // The original is in a language that only the other tool can parse, so that tool has to run first.
    if (error instanceof InputError) return false;
    throw error;
  }
}
