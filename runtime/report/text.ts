// Helpers for putting a user's text into a message or a terminal. The compiler and the command line use them too.
import type { Site } from "../types.ts";

/** Returns the escape sequence for a character, such as `\u00e9` for `é`. */
export const unicodeEscape = (character: string): string =>
  `\\u${character.codePointAt(0)!.toString(16).padStart(4, "0")}`;

/**
 * Escapes control characters and invisible characters, so that a user's text cannot send commands to a terminal,
 * reorder its output or hide anything in it. Tabs and line feeds are kept. So are joiners and the emoji selector after
 * a non-ASCII character, where they are a normal part of a script or an emoji.
 */
export const printable = (text: string): string =>
  text.replace(/(?![\t\n]|(?<=[^\0-~])[\ufe0f\u200c\u200d])[\p{Cc}\p{DI}\u2028\u2029]/gu, unicodeEscape);

/**
 * Escapes characters that would make two different strings look the same: unusual spaces, such as the no-break space,
 * and a combining accent where a single composed character exists.
 */
export const escapeLookalikes = (text: string): string =>
  text
    .replace(/(?![ \u3000])\p{Zs}/gu, unicodeEscape)
    .replace(/(.)(\p{M})/gu, (pair, base: string, accent: string) =>
      pair.normalize() === pair ? pair : base + unicodeEscape(accent),
    );

/** Truncates `text` to `limit` UTF-16 code units and adds an ellipsis. It never splits a surrogate pair. */
export const clip = (text: string, limit: number): string =>
  text.length > limit ? `${text.slice(0, limit).replace(/\p{Cs}$/u, "")}…` : text;

/**
 * Returns how many terminal columns `text` takes. A combining mark takes none, and CJK characters and emoji take two.
 */
export function width(text: string): number {
  const wideCharacters = text.match(/(?!\p{Mn})[\u2e80-\ud7a3\uff01-\uff60\uffe0-\uffe6\p{Ideo}\p{EPres}]/gu) ?? [];
  return [...text.replace(/\p{Mn}/gu, "")].length + wideCharacters.length;
}

/** Shortens the source text of an expression to one line of about 60 characters. */
export const labelOf = (expression: string): string => printable(clip(expression.replace(/\s+/g, " "), 60));

/** Formats a site as `src/cart.ts:5:3 in take`. */
export const placeOf = (site: Site): string =>
  `${site.file}:${site.line}:${site.column}${site.function ? ` in ${site.function}` : ""}`;
