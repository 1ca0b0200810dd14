// Babel's parser refuses some TypeScript that the compiler accepts. Where it stops at such a place, the code is
// respelt for the parser alone, at the same length, so that every offset still holds for the user's text.

/** White space and comments, as the source of a pattern. It also serves inside a look-behind. */
export const TRIVIA = String.raw`(?:\s|/\*(?:(?!\*/)[^])*\*/|(?://|<!--).*[\n\r\u2028\u2029])*`;

const STRING = String.raw`(?<quote>["'${"`"}])(?:\\.|(?!\k<quote>).)*\k<quote>`;

const blank = (text: string): string => text.replace(/./g, " ");
const renamed = (word: string): string => `_${word.slice(1)}`;

/** Each pattern is tried where the parser stopped. Its first group is what is respelt. */
const REPAIRS: [pattern: string, respell: (text: string) => string][] = [
  // export default @d abstract class A {}
  [`(?<=\\b(abstract)${TRIVIA})class\\b`, blank],
  // @d declare class A {}
  [`(declare)${TRIVIA}(?:abstract|class)\\b`, blank],
  // @d! method() {}
  [`(?<=@[\\w$.#\\s]+)(!)`, blank],
  // method(@d() ...rest) {}
  [`(?<=[\\w$)]${TRIVIA})(\\.\\.\\.)`, blank],
  // enum E { ["c"] = 2 }
  [
    `(?<=[{,]${TRIVIA})(\\[${TRIVIA}${STRING}${TRIVIA}\\])${TRIVIA}[=,}]`,
    (key) => ` ${key.slice(1, -1).replace(/`.*`/, (name) => `"${name.slice(1, -1).replace(/["\\]/g, "_")}"`)} `,
  ],
  // type T = import("a", { assert: { … } }).T
  [`(?<=\\{${TRIVIA})(assert)${TRIVIA}:`, () => "with  "],
  // type T = [function: F]
  [`(?<=[[,.]${TRIVIA})(function)${TRIVIA}\\??${TRIVIA}:`, renamed],
  // function f(asserts): asserts is string {}
  [`(?<=:${TRIVIA}(asserts)\\s+is\\b${TRIVIA})`, renamed],
];

/** The text with the place at `offset` respelt, if it is one of those that the parser is known to refuse. */
export function repair(text: string, offset: number): string | undefined {
  for (const [source, respell] of REPAIRS) {
    const pattern = new RegExp(source, "dy");
    pattern.lastIndex = offset;
    const [start, end] = pattern.exec(text)?.indices![1] ?? [];
    if (start !== undefined) return text.slice(0, start) + respell(text.slice(start, end)) + text.slice(end);
  }
  return undefined;
}
