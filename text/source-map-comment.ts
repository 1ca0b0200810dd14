// Reads the comment that links generated code to its source map, as ECMA-426 defines it (https://tc39.es/ecma426/).
// All of these are such a comment, provided that only whitespace and other comments follow:
//
//   //# sourceMappingURL=a.js.map     //@ sourceMappingURL=a.js.map
//   //#sourceMappingURL=a.js.map      /*# sourceMappingURL=a.js.map */
import { matchAt } from "../core/match-at.ts";
import { attempt } from "../runtime/platform/attempt.ts";

export interface SourceMapComment {
  url: string;
  /** The offset of `url` in the code. */
  urlStart: number;
}

const KEY = "sourceMappingURL=";

/** Matches at the key. A URL should have no spaces, but some tools write a file name there without encoding it. */
const COMMENT = /(?<=\/\/[#@][^\S\r\n]*)sourceMappingURL=(.*)|(?<=\/\*[#@]\s*)sourceMappingURL=([^]*?)\*\//y;
const AT_LINE_START = /(?<=^\s*\/[/*][#@]\s*)/my;
const WHITESPACE_OR_COMMENT = /\s+|\/\/.*|\/\*[^]*?\*\//y;

function hasCodeAfter(code: string, offset: number): boolean {
  while (matchAt(WHITESPACE_OR_COMMENT, code, offset)) offset = WHITESPACE_OR_COMMENT.lastIndex;
  return offset < code.length;
}

/** The source map comment at the end of `code`. The code is not parsed, since it may be a whole bundle. */
export function findSourceMapComment(code: string): SourceMapComment | undefined {
  for (let offset = code.lastIndexOf(KEY); offset > 0; offset = code.lastIndexOf(KEY, offset - 1)) {
    const match = matchAt(COMMENT, code, offset);
    if (!match) continue;
    const url = (match[1] ?? match[2]!).trimEnd();
    // In `text = "//# sourceMappingURL=a.js.map";` the quote ends a string. Only a template can span lines.
    const endOfString = matchAt(AT_LINE_START, code, offset) ? /`/ : /["'`]/;
    if (url === "" || endOfString.test(url) || hasCodeAfter(code, offset + match[0].length)) return undefined;
    return { url, urlStart: offset + KEY.length };
  }
  return undefined;
}

/** Decodes `%20` and the like. A URL with a stray `%` is returned as it is. */
export const decodeUrl = (url: string): string => attempt(() => decodeURIComponent(url)) ?? url;

/** The content of an inline source map, or `undefined` if `url` is not a `data:` URL. */
export function inlineMapText(url: string): string | undefined {
  const header = /^data:[^,]*,/i.exec(url)?.[0];
  if (header === undefined) return undefined;
  const data = decodeUrl(url.slice(header.length));
  return /;\s*base64,$/i.test(header) ? Buffer.from(data, "base64").toString() : data;
}

/** Parses a source map. A byte-order mark may come first, or the line `)]}'` that some servers add. */
export const parseMapText = (text: string): unknown => JSON.parse(text.replace(/^\uFEFF?(\)\]\}'.*)?/, ""));
