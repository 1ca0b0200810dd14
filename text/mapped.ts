import { SourceMap, type default as MagicString } from "magic-string";
import type { Plan } from "../core/index.ts";

export interface Transformed {
  code: string;
  /** Makes the source map. `source` is the name that it gives the original. */
  map(source: string): {
    version: number;
    sources: string[];
    sourcesContent: string[];
    names: string[];
    mappings: string;
  };
}

/** The kinds of character that form runs. Any other stands alone. */
const KINDS = [/\w/, /\s/];

/** By code, since a regular expression for each token would take a tenth of a transform's time. */
const KIND_OF = Array.from({ length: 128 }, (_, code) => KINDS.find((kind) => kind.test(String.fromCharCode(code))));

/**
 * Gives a mapping to each word, sign, comment and run of spaces. magic-string's `hires` also gives one to each space and
 * to each word of a comment, which doubles what Node has to read at every start.
 */
function markTokens(edited: MagicString, text: string, comments: Plan["comments"] = []): void {
  const ends = new Map(comments.map(({ start, end }) => [start, end]));
  let last: RegExp | undefined;
  for (let at = 0; at < text.length; at++) {
    const kind = KIND_OF[text.charCodeAt(at)];
    if (!kind || kind !== last) edited.addSourcemapLocation(at);
    if (text[at] === "/") at = (ends.get(at) ?? at + 1) - 1;
    last = kind;
  }
}

/** Astro's map leads only to the start of each line, so ours must lead on from there even where new text stands. */
function mapFromLineStarts(edited: MagicString): SourceMap {
  const decoded = edited.generateDecodedMap();
  for (const [first] of decoded.mappings) if (first) first[0] = 0;
  return new SourceMap(decoded);
}

export function withMap(edited: MagicString, text: string, comments?: Plan["comments"]): Transformed {
  return {
    code: edited.toString(),
    map(source) {
      markTokens(edited, text, comments);
      const map = source.endsWith(".astro") ? mapFromLineStarts(edited) : edited.generateMap();
      return Object.assign(map, { sources: [source], sourcesContent: [text] });
    },
  };
}
