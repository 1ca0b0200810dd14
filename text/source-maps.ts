// Reads, composes and inlines source maps. A file that a compiler wrote has a source map of its own. The transform's
// map points only to that file, so the two maps are composed into one that points to the real source.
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
 * The map that the file at `path` links to, inline or on disk, with absolute paths for its sources. A map that is
 * missing or broken counts as none, as it does for Node: many packages are published without their maps.
 */
export function linkedSourceMap(path: string, text: string): SourceMap | undefined {
  const mapUrl = findSourceMapComment(text)?.url;
  if (mapUrl === undefined) return undefined;
  try {
    const fileUrl = pathToFileURL(path);
    const inline = inlineMapText(mapUrl);
    const base = inline === undefined ? new URL(mapUrl, fileUrl) : fileUrl;
    const { AnyMap, encodedMap } = tracing();
    const traced = new AnyMap(parseMapText(inline ?? readFileSync(base, "utf8")) as SectionedSourceMapInput);
    const { names, mappings, sourcesContent } = encodedMap(traced);
    // trace-mapping 0.3 resolves a null source like an empty URL, which would name the map itself.
    const sources = traced.resolvedSources.map((source, index) =>
      traced.sources[index] ? absoluteSourcePath(source, base) : null,
    );
    return { version: 3, sources, sourcesContent, names, mappings };
  } catch {
    return undefined;
  }
}

/** A source should be a URL, but compilers write paths there, with their `#`, `?` and `%` as they are. */
function absoluteSourcePath(source: string, base: URL): string {
  if (/^[a-z]:[\\/]/i.test(source)) return source;
  const url = new URL(source.replace(/[#?]|%(?![\da-f]{2})/gi, encodeURIComponent), base);
  return url.protocol === "file:" ? fileURLToPath(url) : source;
}

/** Combines the maps of two steps of a build. The only source of `later` is the output that `earlier` describes. */
export function composeMaps(later: SourceMap, earlier: SourceMap | undefined): SourceMap {
  if (!earlier) return later;
  // @jridgewell/remapping 2.3 resolves the names of sources as URLs, which garbles some paths. So it gets their indexes.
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

/**
 * Appends the map as a comment. An older source map comment may stay in `code`, because tools use the last one. The URL
 * names no charset, because Deno 2.9 would then ignore it.
 */
export function withInlineMap(code: string, map: SourceMap): string {
  const encoded = Buffer.from(JSON.stringify(map)).toString("base64");
  return `${code}\n//# ${COMMENT_KEY}=data:application/json;base64,${encoded}\n`;
}
