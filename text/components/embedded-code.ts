// Finds where a piece of JavaScript inside markup ends, without parsing it. For example, the code in `{f("}", {})}`
// ends at the last brace, because the other two are inside a string and an object.
import { matchAt, skipMatch } from "../../core/match-at.ts";

/** Whitespace, a comment, a string, a word, `++`, `--`, or any other single character. */
const TOKEN = /\s+|\/\/.*|\/\*[^]*?\*\/|"(?:\\[^]|[^"\\\n])*"|'(?:\\[^]|[^'\\\n])*'|[\w$\x80-\uffff]+|\+\+|--|[^]/y;
const REGEXP_LITERAL = /\/(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\[\n])+\//y;
/** The text of a template literal, up to its next `${` or its closing backtick. */
const TEMPLATE_TEXT = /(?:\\[^]|\$(?!\{)|[^`\\$]+)*/y;
const ELEMENT_START = /<[A-Za-z>]/y;

/** Whitespace and comments, and the operators that can be on either side of an operand. */
const NEUTRAL_TOKEN = /^(\s|\/[/*]|!|\+\+|--)/;
/** A word, a string or a closing bracket. */
const END_OF_OPERAND = /^[\w$\x80-\uffff"')\]}]/;
const KEYWORDS_BEFORE_OPERAND = new Set("return typeof case in of void else do yield await".split(" "));

/** For code that may contain elements. It takes the offset of an element, and returns the offset after it. */
type ElementSkipper = (offset: number) => number;

/** Takes the offset of an opening backtick, and returns the offset after the closing one. */
export function skipTemplateLiteral(text: string, start: number, skipElement?: ElementSkipper): number {
  let offset = skipMatch(TEMPLATE_TEXT, text, start + 1);
  while (text[offset] === "$") {
    const closingBrace = findEndOfCode(text, offset + "${".length, "}", skipElement);
    offset = skipMatch(TEMPLATE_TEXT, text, closingBrace + 1);
  }
  return offset + 1;
}

/** The offset of the first `terminator` that is outside all braces, strings and comments, or the end of the text. */
export function findEndOfCode(text: string, start: number, terminator: string, skipElement?: ElementSkipper): number {
  let braceDepth = 0;
  // Where an operand is expected, `/` starts a regular expression and `<` an element. Elsewhere they are operators.
  let expectsOperand = true;

  /** If an operand that is more than one token starts at `offset`, returns the offset after it. */
  function skipLongOperand(token: string, offset: number): number | undefined {
    if (token === "`") return skipTemplateLiteral(text, offset, skipElement);
    if (!expectsOperand) return undefined;
    if (matchAt(ELEMENT_START, text, offset)) return skipElement?.(offset);
    const regexp = token === "/" ? matchAt(REGEXP_LITERAL, text, offset) : undefined;
    return regexp && offset + regexp[0].length;
  }

  for (let offset = start; offset < text.length;) {
    if (braceDepth <= 0 && text.startsWith(terminator, offset)) return offset;
    const token = matchAt(TOKEN, text, offset)![0];
    const operandEnd = skipLongOperand(token, offset);
    if (operandEnd !== undefined) {
      expectsOperand = false;
      offset = operandEnd;
      continue;
    }
    if (token === "{") braceDepth++;
    if (token === "}") braceDepth--;
    if (!NEUTRAL_TOKEN.test(token)) expectsOperand = KEYWORDS_BEFORE_OPERAND.has(token) || !END_OF_OPERAND.test(token);
    offset += token.length;
  }
  return text.length;
}
