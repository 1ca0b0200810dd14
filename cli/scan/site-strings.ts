// Finds sites in built text, without parsing it: it may be huge, and code may stand in a string for `eval`.
import type { Site } from "../../runtime/types.ts";

export interface BuiltSite extends Pick<Site, "file" | "line" | "column"> {
  id: string;
  isObserved: boolean;
}

const ID = "(?<id>[0-9a-v]{8})";

/**
 * See `runtime/emitted/site-code.ts`. However often a tool has escaped the string, the quotes around its fields are all
 * spelt alike, and a quote inside a field has more backslashes.
 */
const SITE = new RegExp(
  String.raw`\[(?<q>\\{0,15}"|\\{1,8}(?:x22|u0022))${ID}\k<q>,\k<q>(?<file>.{0,4096}?)\k<q>,(?<line>\d+),(?<column>\d+),` +
    String.raw`\k<q>.{0,250000}?\k<q>,\k<q>(?:check|fatal|trace|node|helper|console)\k<q>,\{(?<observed>\k<q>observed)?`,
  "gs",
);

const QUOTE = "\\\\{0,7}[\"'`]";
const SPACE = String.raw`(?:\s|\\[nt])*`;
const field = (name: string): string => `${SPACE}(?:${QUOTE})?${name}(?:${QUOTE})?:${SPACE}`;

/** Version 0.1 wrote an object. */
const SITE_0_1 = new RegExp(
  String.raw`\{${field("id")}${QUOTE}${ID}${QUOTE},${field("file")}${QUOTE}(?<file>.{1,4096}?)${QUOTE},` +
    String.raw`${field("line")}(?<line>[\de]+),${field("column")}(?<column>[\de]+),${field("(?:function|expression)")}`,
  "g",
);

/** Takes off every layer of escapes. A site's file has no backslash of its own. */
const unescaped = (text: string): string =>
  text.replace(/\\+(?:x([\da-f]{2})|u([\da-f]{4})|u\{(10[\da-f]{4}|[\da-f]{1,5})\}|(.))/gi, (_, x, u, braced, plain) =>
    plain === undefined ? String.fromCodePoint(Number.parseInt(x ?? u ?? braced, 16)) : plain,
  );

/** A part of a string keeps all of that string in memory. */
const detached = (text: string): string => Buffer.from(text).toString();

export function sitesIn(code: string): BuiltSite[] {
  return [SITE, SITE_0_1].flatMap((pattern) =>
    Array.from(code.matchAll(pattern), ({ groups: { id, file, line, column, observed } = {} }) => ({
      id: detached(id!),
      file: detached(unescaped(file!)),
      line: Number(line),
      column: Number(column),
      // Only an observed build leaves out the file.
      isObserved: observed !== undefined || file === "",
    })),
  );
}
