// Makes the result of a text transform: the new code, and a source map that is computed only if it is asked for.
import { SourceMap, type default as MagicString } from "magic-string";
import type { Plan } from "../core/index.ts";

/**
 * How many places a source map describes. "full" is every token. "stack-traces" leaves out the places that a stack
 * trace does not point to, which are whitespace and the signs in `NOT_IN_STACK_TRACES`.
 */
export type MapDetail = "full" | "stack-traces";

/** A source map whose only source is the original file. */
export interface SingleSourceMap {
  version: number;
  sources: string[];
  sourcesContent: string[];
  names: string[];
  mappings: string;
}

export interface Transformed {
  code: string;
  /** Makes the source map. `source` is the name that the map gives to the original file. */
  map(source: string): SingleSourceMap;
}

export interface TransformedText extends Transformed {
  /** Each call adds to the places of the calls before it, so ask for only one level of detail. */
  map(source: string, detail?: MapDetail): SingleSourceMap;
}

/** Consecutive characters of the class "word" or "space" form one token. Each "sign" is a token of its own. */
type CharacterClass = "word" | "space" | "sign";

function classify(character: string): CharacterClass {
  if (/\w/.test(character)) return "word";
  return /\s/.test(character) ? "space" : "sign";
}

/** A table by character code. Running regular expressions over the text would take a tenth of a transform's time. */
const ASCII_CLASSES = Array.from({ length: 128 }, (_, code) => classify(String.fromCharCode(code)));

const NOT_IN_STACK_TRACES = ",;)]}";

/**
 * Gives a mapping to each token, and treats a comment as one token. The `hires` option of magic-string 0.30 also maps
 * each space and each word of a comment, which doubles the size of the map.
 */
function markTokens(edited: MagicString, text: string, detail: MapDetail, comments: Plan["comments"] = []): void {
  const commentEnds = new Map(comments.map(({ start, end }) => [start, end]));
  let previousClass: CharacterClass | undefined;
  for (let offset = 0; offset < text.length; offset++) {
    const character = text[offset]!;
    const characterClass = ASCII_CLASSES[text.charCodeAt(offset)] ?? "sign";
    const startsToken = characterClass === "sign" || characterClass !== previousClass;
    if (
      startsToken &&
      (detail === "full" || (characterClass !== "space" && !NOT_IN_STACK_TRACES.includes(character)))
    ) {
      edited.addSourcemapLocation(offset);
    }
    const commentEnd = character === "/" ? commentEnds.get(offset) : undefined;
    if (commentEnd !== undefined) offset = commentEnd - 1;
    previousClass = characterClass;
  }
}

/**
 * The map of Astro 7's compiler points only to the start of each line. So this map needs a mapping there, even on a
 * line that starts with generated code.
 */
function mapFromLineStarts(edited: MagicString): SourceMap {
  const decoded = edited.generateDecodedMap();
  for (const [firstSegment] of decoded.mappings) if (firstSegment) firstSegment[0] = 0;
  return new SourceMap(decoded);
}

/** `edited` holds the edits to `text`, and `comments` are the comments of `text`. */
export function toTransformedText(edited: MagicString, text: string, comments?: Plan["comments"]): TransformedText {
  return {
    code: edited.toString(),
    map(source, detail = "full") {
      markTokens(edited, text, detail, comments);
      const map = source.endsWith(".astro") ? mapFromLineStarts(edited) : edited.generateMap();
      return Object.assign(map, { sources: [source], sourcesContent: [text] });
    },
  };
}
