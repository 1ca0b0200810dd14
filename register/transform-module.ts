// Turns the text of one file into the text that Node runs: the transformed code, followed by an inline source map.
import type { Settings } from "../core/index.ts";
import { withRealFs } from "../runtime/platform/real-fs.ts";
import { transformCached } from "../text/cached.ts";
import { composeMaps, linkedSourceMap, withInlineMap, type SourceMap } from "../text/source-maps.ts";
import { coverageExtension } from "./coverage.ts";
import { nodeFlags } from "./node-flags.ts";
import { warnOnce } from "./warn-once.ts";

/**
 * `nameOf` resolves symbolic links on the disk, and the hooks ask for the name of a file several times as it loads.
 * Node itself resolves the links of each module only once in a process.
 */
export function withRememberedNames(settings: Settings): Settings {
  const namesByPath = new Map<string, string>();
  function nameOf(path: string): string {
    if (!namesByPath.has(path)) namesByPath.set(path, settings.nameOf(path));
    return namesByPath.get(path)!;
  }
  return { ...settings, nameOf };
}

const isInspected = nodeFlags().some((flag) => flag.startsWith("--inspect"));

/** Returns `undefined` when there is nothing to change. */
export function transformModule(path: string, text: string, settings: Settings): string | undefined {
  // Node reads through the whole of an inline map at every start. So unless a debugger or a coverage tool is there to
  // use the rest, the map has only what a stack trace needs.
  const mapDetail = isInspected || settings.isCovered ? "full" : "stack-traces";
  return withRealFs(() => {
    const transformed = transformCached(path, text, settings, warnOnce, mapDetail);
    if (!transformed) return undefined;
    const transformMap = transformed.map(path);
    // Node reads the source from the disk when it has to quote a line.
    const map: SourceMap = mapDetail === "full" ? transformMap : { ...transformMap, sourcesContent: undefined };
    return withInlineMap(transformed.code, {
      ...composeMaps(map, linkedSourceMap(path, text)),
      ...(settings.isCovered && coverageExtension(text, transformed.code, transformMap)),
    });
  });
}
