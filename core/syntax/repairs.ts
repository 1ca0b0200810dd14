// A workaround for @babel/parser 7.29, which rejects some code that TypeScript accepts. When the parser stops at such a
// place, that place is rewritten and the file is parsed again. Only the parser sees the rewritten text. It has the same
// length as the original, so every offset in the tree is still right for the user's text.

/** White space and comments, as the source of a regular expression. It also works inside a lookbehind. */
export const TRIVIA = String.raw`(?:\s|/\*(?:(?!\*/)[^])*\*/|(?://|<!--).*[\n\r\u2028\u2029])*`;

const STRING = String.raw`(?<quote>["'${"`"}])(?:\\.|(?!\k<quote>).)*\k<quote>`;

const toSpaces = (text: string): string => text.replace(/./g, " ");

/** Turns a keyword into an ordinary name: `function` becomes `_unction`. */
const toPlainName = (keyword: string): string => `_${keyword.slice(1)}`;

/** Turns a computed key into a string key, with spaces in place of the brackets. A template becomes a string too. */
function toStringKey(computedKey: string): string {
  const templateToString = (template: string): string => `"${template.slice(1, -1).replace(/["\\]/g, "_")}"`;
  return ` ${computedKey.slice(1, -1).replace(/`.*`/, templateToString)} `;
}

/** Each pattern is tried where the parser stopped. Its first group is the text to rewrite. */
const REPAIRS: [pattern: string, rewrite: (text: string) => string][] = [
  // export default @d abstract class A {}
  [`(?<=\\b(abstract)${TRIVIA})class\\b`, toSpaces],
  // @d declare class A {}
  [`(declare)${TRIVIA}(?:abstract|class)\\b`, toSpaces],
  // @d! method() {}
  [`(?<=@[\\w$.#\\s]+)(!)`, toSpaces],
  // method(@d() ...rest) {}
  [`(?<=[\\w$)]${TRIVIA})(\\.\\.\\.)`, toSpaces],
  // enum E { ["c"] = 2 }
  [`(?<=[{,]${TRIVIA})(\\[${TRIVIA}${STRING}${TRIVIA}\\])${TRIVIA}[=,}]`, toStringKey],
  // type T = import("a", { assert: { … } }).T
  [`(?<=\\{${TRIVIA})(assert)${TRIVIA}:`, () => "with  "],
  // type T = [function: F]
  [`(?<=[[,.]${TRIVIA})(function)${TRIVIA}\\??${TRIVIA}:`, toPlainName],
  // function f(asserts): asserts is string {}
  [`(?<=:${TRIVIA}(asserts)\\s+is\\b${TRIVIA})`, toPlainName],
];

/** The rewritten text, if the parser stopped at `offset` for one of the reasons above. */
export function repair(text: string, offset: number): string | undefined {
  for (const [source, rewrite] of REPAIRS) {
    const pattern = new RegExp(source, "dy");
    pattern.lastIndex = offset;
    const [start, end] = pattern.exec(text)?.indices![1] ?? [];
    if (start !== undefined) return text.slice(0, start) + rewrite(text.slice(start, end)) + text.slice(end);
  }
  return undefined;
}
