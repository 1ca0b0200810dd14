import { InputError, type Settings } from "../core/index.ts";
import { listText } from "../text/transform.ts";

/** Whether `text`, which another tool has made of `original`, has its sites in other places. */
export function sitesHaveMoved(path: string, original: string, text: string, settings: Settings): boolean {
  const placesIn = (text: string): string[] =>
    listText(path, text, settings).map(({ line, column }) => `${line}:${column}`);
  if (original.replace(/^\uFEFF/, "").startsWith(text)) return false;
  try {
    const places = new Set(placesIn(original));
    return placesIn(text).some((place) => !places.has(place));
  } catch (error) {
    // Only that tool can read the original, so it has to come first.
    if (error instanceof InputError) return false;
    throw error;
  }
}
