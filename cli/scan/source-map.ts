// Finds and reads the source map of a built file.
import { basename, dirname, resolve } from "node:path";
import { isFile } from "../../config/folders.ts";
import { readText } from "../../config/read-text.ts";
import { attempt } from "../../runtime/platform/attempt.ts";
import { decodeUrl, findSourceMapComment, inlineMapText, parseMapText } from "../../text/source-map-comment.ts";

/** An entry of a map's `sources`, with its text if the map includes that. */
export interface MapSourceEntry {
  /** Absent if the map gives `null`. */
  url?: string;
  content?: string;
}

/** A plain map, or one section of an index map. */
export interface MapSection {
  /** Where the section starts in the built file, counted from 0. */
  line: number;
  column: number;
  sources: MapSourceEntry[];
  names: unknown[];
  mappings: string;
}

export interface BuiltSourceMap {
  /** The folder that the URLs of the sources are relative to. */
  folder: string;
  sections: MapSection[];
}

/** Its message says what is wrong with the map, and becomes part of a "Not judged" line. */
export class DamagedMapError extends Error {}

function sourceUrl(source: unknown, sourceRoot: unknown): string | undefined {
  if (typeof source !== "string" || source === "") return undefined;
  const isAbsolute = /^(\w+:|\/)/.test(source);
  if (isAbsolute || typeof sourceRoot !== "string" || sourceRoot === "") return source;
  return sourceRoot.replace(/\/?$/, "/") + source;
}

/** Flattens a map that starts at this line and column. An index map may contain other index maps. */
function sectionsOf(map: unknown, line: number, column: number): MapSection[] {
  const { sections, sources, sourcesContent, sourceRoot, names, mappings } = Object(map) as Record<string, unknown>;
  if (Array.isArray(sections)) {
    return sections.flatMap((section) => {
      const offset = Object(section?.offset) as { line: number; column: number };
      if (!(offset.line >= 0 && offset.column >= 0)) throw new DamagedMapError("a section has no offset");
      return sectionsOf(section.map, line + offset.line, offset.column + (offset.line === 0 ? column : 0));
    });
  }
  if (!Array.isArray(sources) || typeof mappings !== "string") {
    throw new DamagedMapError("it has no sources or no mappings");
  }
  const entries = sources.map((source, index): MapSourceEntry => {
    const content: unknown = Object(sourcesContent)[index];
    return { url: sourceUrl(source, sourceRoot), content: typeof content === "string" ? content : undefined };
  });
  return [{ line, column, sources: entries, names: Array.isArray(names) ? names : [], mappings }];
}

function parseMap(readMapText: () => string, folder: string): BuiltSourceMap {
  const map: unknown = attempt(() => parseMapText(readMapText()));
  if (map === undefined) throw new DamagedMapError("it cannot be read as JSON");
  return { folder, sections: sectionsOf(map, 0, 0) };
}

/** Nothing is fetched. A map that has no comment, or whose comment names a server, is looked for beside the file. */
export function readSourceMap(builtPath: string, code: string): BuiltSourceMap | undefined {
  const folder = dirname(builtPath);
  const url = findSourceMapComment(code)?.url;
  const inlineText = url ? inlineMapText(url) : undefined;
  if (inlineText !== undefined) return parseMap(() => inlineText, folder);

  const namesInComment = url ? [decodeUrl(url.replace(/[?#].*/, "")), url, basename(url)] : [];
  const mapPath = [...namesInComment, `${builtPath}.map`].map((name) => resolve(folder, name)).find(isFile);
  return mapPath === undefined ? undefined : parseMap(() => readText(mapPath), dirname(mapPath));
}
