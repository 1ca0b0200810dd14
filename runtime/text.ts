/**
 * Spells out control characters, so that a user's text cannot drive or reorder a terminal.
 * Tabs and line feeds pass.
 */
export const printable = (text: string): string =>
  text.replace(
    /(?![\t\n])[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu,
    (character) => "\\u" + character.charCodeAt(0).toString(16).padStart(4, "0"),
  );

/** Cuts `text` to `limit` UTF-16 units and an ellipsis, never inside a surrogate pair. */
export const clip = (text: string, limit: number): string =>
  text.length > limit ? text.slice(0, limit).replace(/\p{Cs}$/u, "") + "…" : text;

/** How many terminal cells `text` takes: none for a combining mark, two for CJK and emoji. */
export const width = (text: string): number =>
  text.replace(/\p{Mn}/gu, "").replace(/[\u2e80-\ud7a3\uff01-\uff60\p{EPres}]/gu, "..").length;
