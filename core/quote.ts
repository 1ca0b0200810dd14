// Writes a user's text as a JavaScript string literal that stays plain text wherever the emitted code goes.

/**
 * Characters that are written as `\uXXXX`, because something that does not parse the code could misread them:
 * - the line separators U+2028 and U+2029;
 * - the `<` of `</script` and `<!--`, which would end an inline script;
 * - the dot of `process.env` and `import.meta`, and the second `_` of `__DEV__`, which plugins replace as text;
 * - the `#` or `@` of a comment such as a source map's.
 */
const UNSAFE_CHARACTER = /[\u2028\u2029]|<(?=\/script|!--)|(?<=process|import)\.|(?<=_)_|(?<=\/[/*])[#@]/gi;

const ESCAPES_FOR_SINGLE_QUOTES: Record<string, string> = { '\\"': '"', "'": "\\'" };

function singleQuoted(text: string): string {
  const escaped = JSON.stringify(text).slice(1, -1);
  return `'${escaped.replace(/\\.|'/g, (match) => ESCAPES_FOR_SINGLE_QUOTES[match] ?? match)}'`;
}

const unicodeEscape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;

export function quote(text: string): string {
  // A site's string is JSON, which is easier to read between single quotes.
  const literal = text.includes('"') ? singleQuoted(text) : JSON.stringify(text);
  return literal.replace(UNSAFE_CHARACTER, unicodeEscape);
}
