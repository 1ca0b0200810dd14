// Finds the site strings that the transform has written into built code. runtime/emitted/site-code.ts has their format.
//
// The code is searched as text and never parsed. A syntax tree would be many times the size of a large bundle, and some
// bundlers put each module in a string for `eval`.
import type { Site } from "../../runtime/types.ts";

export interface EmittedSite extends Pick<Site, "file" | "line" | "column"> {
  id: string;
  /** Whether a release build wrote the site for observers. Otherwise a debug build wrote it. */
  isObserved: boolean;
}

const ID = "(?<id>[0-9a-v]{8})";

/**
 * Matches `["k3f9x2ab","cart.ts",5,3,"take","qty > 0","check",{`. Tools may have escaped the string several times. The
 * quotes around its fields are then all written alike (the group `q`), and a quote inside a field has more backslashes.
 */
const SITE_STRING = new RegExp(
  String.raw`\[(?<q>\\{0,15}"|\\{1,8}(?:x22|u0022))${ID}\k<q>,\k<q>(?<file>.{0,4096}?)\k<q>,(?<line>\d+),(?<column>\d+),` +
    String.raw`\k<q>.{0,250000}?\k<q>,\k<q>(?:check|fatal|trace|node|helper|console)\k<q>,\{(?<observed>\k<q>observed)?`,
  "gs",
);

const QUOTE = "\\\\{0,7}[\"'`]";
const SPACE = String.raw`(?:\s|\\[nt])*`;
const key = (name: string): string => `${SPACE}(?:${QUOTE})?${name}(?:${QUOTE})?:${SPACE}`;

/** assertsite 0.1 wrote an object: `{ id: "k3f9x2ab", file: "cart.ts", line: 5, …`. A minifier writes 1000 as `1e3`. */
const SITE_OBJECT = new RegExp(
  String.raw`\{${key("id")}${QUOTE}${ID}${QUOTE},${key("file")}${QUOTE}(?<file>.{1,4096}?)${QUOTE},` +
    String.raw`${key("line")}(?<line>[\de]+),${key("column")}(?<column>[\de]+),${key("(?:function|expression)")}`,
  "g",
);

const ESCAPE = /\\+(?:x([\da-f]{2})|u([\da-f]{4})|u\{(10[\da-f]{4}|[\da-f]{1,5})\}|(.))/gi;

/** Removes every layer of escapes at once. That is safe because a site's path has no backslash of its own. */
function unescapePath(path: string): string {
  return path.replace(ESCAPE, (_, byte, codeUnit, codePoint, character) => {
    return character ?? String.fromCodePoint(Number.parseInt(byte ?? codeUnit ?? codePoint, 16));
  });
}

/** In V8, a substring keeps the whole of its parent string in memory, which here is a whole bundle. A copy does not. */
const copyOf = (text: string): string => Buffer.from(text).toString();

export function findEmittedSites(code: string): EmittedSite[] {
  return [SITE_STRING, SITE_OBJECT].flatMap((pattern) =>
    Array.from(code.matchAll(pattern), ({ groups: { id, file, line, column, observed } = {} }) => ({
      id: copyOf(id!),
      file: copyOf(unescapePath(file!)),
      line: Number(line),
      column: Number(column),
      // An observed build with `messages: "drop"` writes only the id. No other build leaves out the file.
      isObserved: observed !== undefined || file === "",
    })),
  );
}
