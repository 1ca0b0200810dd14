import { transformText } from "../text/transform.ts";
import { printWarnings, type Options, type Settings } from "../core/index.ts";
import { composeMaps, ownMap, withInlineMap } from "../text/source-maps.ts";

/** All that another thread needs to make the same settings. */
export interface Setup {
  options?: Options;
  root: string;
}

/** The new text with its source map, or nothing when there is nothing to change. */
export function transformModule(path: string, text: string, settings: Settings): string | undefined {
  const result = transformText(path, text, settings, printWarnings);
  return result && withInlineMap(result.code, composeMaps(result.map(path), ownMap(path, text)));
}
