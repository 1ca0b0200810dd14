/** What could end an inline script, or be taken for code by a later plugin that replaces text without parsing it. */
const HAZARD = /[\u2028\u2029]|<(?=\/script|!--)|(?<=process|import)\.|(?<=_)_|(?<=\/[/*])[#@]/gi;

/** A string literal for a user's text. */
export function quote(text: string): string {
  return JSON.stringify(text).replace(
    HAZARD,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}
