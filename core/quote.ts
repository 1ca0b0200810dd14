/** What could end an inline script, or be taken for code by a later plugin that replaces text without parsing it. */
const HAZARD = /[\u2028\u2029]|<(?=\/script|!--)|(?<=process|import)\.|(?<=_)_|(?<=\/[/*])[#@]/gi;

const SINGLE_QUOTED: Record<string, string> = { '\\"': '"', "'": "\\'" };

/** A string literal for a user's text. */
export function quote(text: string): string {
  const double = JSON.stringify(text);
  // A site is JSON, which reads better between single quotes.
  const single = (): string => `'${double.slice(1, -1).replace(/\\.|'/g, (found) => SINGLE_QUOTED[found] ?? found)}'`;
  return (text.includes('"') ? single() : double).replace(
    HAZARD,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}
