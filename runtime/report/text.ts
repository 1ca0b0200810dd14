import type { Site } from "../types.ts";

/** `\u00e9` for `é`. */
export const escaped = (character: string): string => `\\u${character.codePointAt(0)!.toString(16).padStart(4, "0")}`;

/**
 * Spells out control and invisible characters, so that a user's text cannot drive or reorder a terminal, or hide in it.
 * Tabs and line feeds pass, and so do a joiner and an emoji selector where they shape a script or an emoji.
 */
export const printable = (text: string): string =>
  text.replace(/(?![\t\n]|(?<=[^\0-~])[\ufe0f\u200c\u200d])[\p{Cc}\p{DI}\u2028\u2029]/gu, escaped);

/** Spells out what would read as other text: a space that is not the plain one, and an accent that is not composed. */
export const distinct = (text: string): string =>
  text
    .replace(/(?![ \u3000])\p{Zs}/gu, escaped)
    .replace(/(.)(\p{M})/gu, (both, base: string, mark: string) =>
      both.normalize() === both ? both : base + escaped(mark),
    );

/** Cuts `text` to `limit` UTF-16 units and an ellipsis, never inside a surrogate pair. */
export const clip = (text: string, limit: number): string =>
  text.length > limit ? `${text.slice(0, limit).replace(/\p{Cs}$/u, "")}…` : text;

/** How many terminal cells `text` takes: none for a combining mark, two for CJK and emoji. */
export function width(text: string): number {
  const wide = text.match(/(?!\p{Mn})[\u2e80-\ud7a3\uff01-\uff60\uffe0-\uffe6\p{Ideo}\p{EPres}]/gu) ?? [];
  return [...text.replace(/\p{Mn}/gu, "")].length + wide.length;
}

/** An expression on one short line. */
export const labelOf = (expression: string): string => printable(clip(expression.replace(/\s+/g, " "), 60));

/** `src/cart.ts:5:3 in take` */
export const placeOf = (site: Site): string =>
  `${site.file}:${site.line}:${site.column}${site.function ? ` in ${site.function}` : ""}`;
