// Finds and reads the source map of a built file.
import { basename, dirname, resolve } from "node:path";
import { isFile } from "../../config/folders.ts";
import { readText } from "../../config/read-text.ts";
import { attempt } from "../../runtime/platform/attempt.ts";
import { decodeUrl, findSourceMapComment, inlineMapText, parseMapText } from "../../text/source-map-comment.ts";

/** A plain map, or a section of an index map with the place where it starts. */
export interface Section {
  line: number;
  column: number;
  sources: { url: string; content?: string }[];
  names: unknown[];
  mappings: string;
}

export interface BuiltMap {
  /** What its sources are relative to. */
  folder: string;
  sections: Section[];
}

export class DamagedMap extends Error {}

function sectionsOf(map: unknown, line: number, column: number): Section[] {
  const { sections, sources, sourcesContent, sourceRoot, names, mappings } = Object(map) as Record<string, unknown>;
  if (Array.isArray(sections)) {
    return sections.flatMap((section) => {
      const offset = Object(section?.offset) as { line: number; column: number };
      if (!(offset.line >= 0 && offset.column >= 0)) throw new DamagedMap("a section has no offset");
      return sectionsOf(section.map, line + offset.line, offset.column + (offset.line === 0 ? column : 0));
    });
  }
  if (!Array.isArray(sources) || typeof mappings !== "string") throw new DamagedMap("it has no sources or no mappings");
  const prefix = typeof sourceRoot === "string" && sourceRoot ? sourceRoot.replace(/\/?$/, "/") : "";
  const read = (source: unknown, index: number): Section["sources"][number] => {
    const content: unknown = Object(sourcesContent)[index];
    const url = typeof source !== "string" ? "" : /^(\w+:|\/)/.test(source) ? source : prefix + source;
    return { url, content: typeof content === "string" ? content : undefined };
  };
  return [{ line, column, sources: sources.map(read), names: Array.isArray(names) ? names : [], mappings }];
}

function parse(text: string | undefined, folder: string): BuiltMap {
  const map: unknown = attempt(() => parseMapText(text!));
  if (map === undefined) throw new DamagedMap("it cannot be read as JSON");
  return { folder, sections: sectionsOf(map, 0, 0) };
}

/** A map that is hidden, or said to be on a server, is looked for beside the file. Nothing is fetched. */
export function mapOf(path: string, code: string): BuiltMap | undefined {
  const folder = dirname(path);
  const url = findSourceMapComment(code)?.url;
  const inline = url && inlineMapText(url);
  if (inline !== undefined) return parse(inline, folder);
  const named = url ? [decodeUrl(url.replace(/[?#].*/, "")), url, basename(url)] : [];
  const file = [...named, `${path}.map`].map((name) => resolve(folder, name)).find(isFile);
  return file === undefined
    ? undefined
    : parse(
        attempt(() => readText(file)),
        dirname(file),
      );
}

/** All from 0. `name` is -1 where there is none. */
export type Visit = (
  line: number,
  column: number,
  source: number,
  sourceLine: number,
  sourceColumn: number,
  name: number,
) => void;

const DIGITS = new Int8Array(128).fill(-1);
[..."ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"].forEach(
  (digit, value) => (DIGITS[digit.charCodeAt(0)] = value),
);
const [COMMA, SEMICOLON] = [44, 59];

/** trace-mapping would make an array of each mapping, many times the map's size in all, and takes damage for numbers. */
export function eachMapping({ mappings, sources, line, column }: Section, visit: Visit): void {
  const fields: [number, number, number, number, number] = [column, 0, 0, 0, 0];
  let [count, value, weight] = [0, 0, 1];
  for (let at = 0; at <= mappings.length; at++) {
    const code = at < mappings.length ? mappings.charCodeAt(at) : SEMICOLON;
    if (code === COMMA || code === SEMICOLON) {
      const isWhole = weight === 1 && (count < 2 || (count > 3 && fields[1] in sources));
      if (!isWhole) throw new DamagedMap("a mapping is cut short, or names no source");
      if (count > 1) visit(line, fields[0], fields[1], fields[2], fields[3], count === 5 ? fields[4] : -1);
      count = 0;
      if (code === SEMICOLON) [line, fields[0]] = [line + 1, 0];
      continue;
    }
    const digit = DIGITS[code] ?? -1;
    if (digit < 0 || count === 5) throw new DamagedMap("its mappings cannot be decoded");
    value += (digit & 31) * weight;
    weight *= 32;
    if (digit & 32) continue;
    fields[count++]! += value % 2 ? (1 - value) / 2 : value / 2;
    [value, weight] = [0, 1];
  }
}
