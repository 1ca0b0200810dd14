// A file that a compiler wrote has a source map of its own. Ours leads only to that file, so the two are composed.
import { readFileSync } from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { SectionedSourceMapInput } from "@jridgewell/trace-mapping";
import { remapping, tracing } from "../config/libraries.ts";
import { findSourceMapComment, inlineMapText, parseMapText } from "./source-map-comment.ts";

export interface SourceMap {
  version: number;
  file?: string | null;
  sourceRoot?: string;
  /** A source whose name is not known is `null`. */
  sources: (string | null)[];
  sourcesContent?: (string | null)[];
  names: string[];
  mappings: string;
}

/**
 * The map that the file at `path` names, inline or on disk, with absolute paths for its sources. A map that is
 * missing or broken counts as none, as it does for Node: many packages are published without theirs.
 */
export function ownMap(path: string, text: string): SourceMap | undefined {
  const named = findSourceMapComment(text)?.url;
  if (named === undefined) return undefined;
  try {
    const file = pathToFileURL(path);
    const inline = inlineMapText(named);
    const base = inline === undefined ? new URL(named, file) : file;
    const { AnyMap, encodedMap } = tracing();
    const traced = new AnyMap(parseMapText(inline ?? readFileSync(base, "utf8")) as SectionedSourceMapInput);
    const { names, mappings, sourcesContent } = encodedMap(traced);
    // trace-mapping 0.3 resolves a null source like an empty URL, which would name the map itself.
    const sources = traced.resolvedSources.map((source, index) =>
      traced.sources[index] ? absolute(source, base) : null,
    );
    return { version: 3, sources, sourcesContent, names, mappings };
  } catch {
    return undefined;
  }
}

/** A source is meant to be a URL, but compilers write paths there, with their `#`, `?` and `%` as they are. */
function absolute(source: string, base: URL): string {
  if (/^[a-z]:[\\/]/i.test(source)) return source;
  const url = new URL(source.replace(/[#?]|%(?![\da-f]{2})/gi, encodeURIComponent), base);
  return url.protocol === "file:" ? fileURLToPath(url) : source;
}

/** One map for two steps. `later` has a single source, which is the text that `earlier` describes. */
export function composeMaps(later: SourceMap, earlier: SourceMap | undefined): SourceMap {
  if (!earlier) return later;
  // Numbers stand in for the names, which would otherwise be resolved as URLs.
  const numbered = { ...earlier, sourceRoot: undefined, sources: earlier.sources.map((_, index) => String(index)) };
  const composed = remapping()([{ ...later, sourceRoot: undefined, sources: [""] }, numbered] as never, () => null);
  return {
    version: 3,
    sourceRoot: earlier.sourceRoot,
    sources: composed.sources.map((index) => earlier.sources[Number(index)] ?? null),
    sourcesContent: composed.sourcesContent,
    names: composed.names,
    mappings: composed.mappings as string,
  };
}

/** Kept apart from the `//#` below, so that no tool mistakes this code for a source map comment. */
const COMMENT_KEY = "sourceMappingURL";

/** Of two such comments the last one counts, so an older one may stay. Deno reads none that names a charset. */
export function withInlineMap(code: string, map: SourceMap): string {
  const encoded = Buffer.from(JSON.stringify(map)).toString("base64");
  return `${code}\n//# ${COMMENT_KEY}=data:application/json;base64,${encoded}\n`;
}
