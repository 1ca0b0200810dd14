// A file that a compiler wrote has a source map of its own. Ours leads only to that file, so the two are composed.
import { readFileSync } from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import { remapping, tracing } from "../config/libraries.ts";

export interface SourceMap {
  version: number;
  file?: string | null;
  sourceRoot?: string;
  sources: (string | null)[];
  sourcesContent?: (string | null)[];
  names: string[];
  mappings: string;
}

const MARK = "# sourceMappingURL=";

/** Only other comments may follow, so that text inside a string is not taken for it. */
const LAST_COMMENT = /(?:\/\/# sourceMappingURL=(\S+)|\/\*# sourceMappingURL=(\S+?)\s*\*\/)(?:\s*\n\s*\/\/.*)*\s*$/y;

/** What the comment at the end of a file names as its source map. */
export function mapUrlIn(text: string): string | undefined {
  const at = text.lastIndexOf(MARK);
  if (at < 2) return undefined;
  LAST_COMMENT.lastIndex = at - 2;
  const match = LAST_COMMENT.exec(text);
  return match?.[1] ?? match?.[2];
}

function contentOf(url: URL): string {
  if (url.protocol !== "data:") return readFileSync(url, "utf8");
  const [head, ...rest] = url.href.split(",");
  const data = rest.join(",");
  return head!.endsWith(";base64") ? Buffer.from(data, "base64").toString() : decodeURIComponent(data);
}

/**
 * The map that the file at `path` names, inline or on disk, with absolute paths for its sources. A map that is
 * missing or broken counts as none, as it does for Node: many packages are published without theirs.
 */
export function ownMap(path: string, text: string): SourceMap | undefined {
  const named = mapUrlIn(text);
  if (named === undefined) return undefined;
  try {
    const file = pathToFileURL(path);
    const url = new URL(named, file);
    const { AnyMap, encodedMap } = tracing();
    const traced = new AnyMap(contentOf(url).replace(/^\uFEFF/, ""));
    const { names, mappings, sourcesContent } = encodedMap(traced);
    const base = url.protocol === "data:" ? file : url;
    const sources = traced.resolvedSources.map((source) => absolute(source, base));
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

/** Of two such comments the last one counts, so an older one may stay. Deno reads none that names a charset. */
export function withInlineMap(code: string, map: SourceMap): string {
  const encoded = Buffer.from(JSON.stringify(map)).toString("base64");
  return `${code}\n//${MARK}data:application/json;base64,${encoded}\n`;
}
