/**
 * Spells out control and invisible characters, so that a user's text cannot drive or reorder a terminal, or hide in it.
 * Tabs and line feeds pass, and so do a joiner and an emoji selector where they shape a script or an emoji.
 */
export const printable = (text: string): string =>
  text.replace(
    /(?![\t\n]|(?<=[^\0-~])[\ufe0f\u200c\u200d])[\p{Cc}\p{DI}\u2028\u2029]/gu,
    (character) => "\\u" + character.codePointAt(0)!.toString(16).padStart(4, "0"),
  );

/** Cuts `text` to `limit` UTF-16 units and an ellipsis, never inside a surrogate pair. */
export const clip = (text: string, limit: number): string =>
  text.length > limit ? text.slice(0, limit).replace(/\p{Cs}$/u, "") + "…" : text;

/** How many terminal cells `text` takes: none for a combining mark, two for CJK and emoji. */
export const width = (text: string): number =>
  [...text.replace(/\p{Mn}/gu, "").replace(/[\u2e80-\ud7a3\uff01-\uff60\uffe0-\uffe6\p{Ideo}\p{EPres}]/gu, "..")]
    .length;

/** An expression on one short line. */
export const labelOf = (expression: string): string => printable(clip(expression.replace(/\s+/g, " "), 60));
