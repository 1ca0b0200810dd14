// Decides from the text alone whether a file may import an assert module, so that most files need not be parsed.
// When in doubt, the answer is yes.
import { matchAt } from "../match-at.ts";
import type { Mention } from "../settings/modules.ts";
import { TRIVIA } from "./repairs.ts";
import { REQUIRE_NAME } from "./require-functions.ts";

/** An identifier, which may contain an escape such as `\u{69}`. */
const NAME = String.raw`[\w$\\{}\x80-\uffff]+`;

/** Matches at the string in `from "assert"` and in `import "assert"`. */
const AFTER_KEYWORD = new RegExp(`(?<=\\b(?:from|import)${TRIVIA})`, "y");

/**
 * Matches at the first argument of a call, and captures the callee's name. No name is captured in calls such as
 * `(require as any)(…)` and `require<T>(…)`.
 */
const AFTER_CALLEE = new RegExp(`(?<=(?:(${NAME})|[)>!.])${TRIVIA}(?:\\(${TRIVIA})+)`, "y");

/** The callee in `require("assert")`, `__require("assert")`, `import("assert")` and `import.defer("assert")`. */
const LOADING_CALLEE = new RegExp(`(${REQUIRE_NAME})$|^(import|defer)$`, "i");

/** How many characters around `createRequire` are searched for the variable that holds its result. */
const SEARCH_BEFORE = 1000;
const SEARCH_AFTER = 100;

/** How many characters before an offset are searched for the start of a comment. */
const MAX_COMMENT_LENGTH = 10_000;

/** The words that may name a `require` function that the file creates, as in `const load = createRequire(url)`. */
function requireNames(text: string): Set<string> {
  const surroundings = [...text.matchAll(/createRequire|getBuiltinModule/g)].map(({ index }) =>
    text.slice(Math.max(0, index - SEARCH_BEFORE), index + SEARCH_AFTER),
  );
  return new Set(surroundings.flatMap((nearby) => nearby.match(/[\w$\x80-\uffff]+/g) ?? []));
}

/** The mentions that may give the file an assert: those that may load a module, and those that need no import. */
export function possibleImports(text: string, mentions: Mention[]): Mention[] {
  let names: Set<string> | undefined;
  return mentions.filter(({ offset, module, isImplicit }) => {
    if (!module) return false;
    if (isImplicit || matchAt(AFTER_KEYWORD, text, offset)) return true;
    const call = matchAt(AFTER_CALLEE, text, offset);
    if (!call) return false;
    const callee = call[1];
    // A callee with no plain name, or with an escape in its name, may be `require`.
    if (callee === undefined || callee.includes("\\")) return true;
    // Without an escape, a brace is not a part of the name. It belongs to the code before, as in `{load("assert")}`.
    const name = callee.replace(/^.*[{}]/, "");
    if (LOADING_CALLEE.test(name)) return true;
    names ??= requireNames(text);
    return names.has(name);
  });
}

/** Whether the start of a line leaves a string open. The line must not end a comment or a template from an earlier line. */
function opensString(lineStart: string): boolean {
  // This removes each complete string, and replaces an open one with "\0".
  const rest = lineStart.replace(/"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|["'].*/g, (text) =>
    text.length > 1 && text.endsWith(text[0]!) ? "" : "\0",
  );
  // After a `/`, the quote may be inside a regular expression.
  return rest.endsWith("\0") && !rest.includes("/");
}

/**
 * Whether the nearby lines show that an offset is inside a comment or a string. Text in JSX can look the same,
 * so this is used only for a file that is too large to parse.
 */
export function isPlainlyText(text: string, offset: number): boolean {
  const lines = text.slice(Math.max(0, offset - MAX_COMMENT_LENGTH), offset).split(/\r\n?|[\n\u2028\u2029]/);
  const lineStart = lines.at(-1)!.trimStart();
  const isLineCutOff = lines.length === 1 && offset > MAX_COMMENT_LENGTH;
  const mayBeBackInCode = /`|\*\/|\$\{/.test(lineStart);
  if (isLineCutOff || mayBeBackInCode) return false;
  // The inner lines of a block comment start with `*`, so the last line that does not may be the comment's first.
  const opening = lines.findLast((line) => !/^\s*\*/.test(line) || line.includes("*/")) ?? "";
  const isInBlockComment = /^\s*\/\*(?!.*\*\/)/.test(opening);
  return lineStart.startsWith("//") || isInBlockComment || opensString(lineStart);
}
