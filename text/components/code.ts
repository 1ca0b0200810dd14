// Finds where a piece of JavaScript inside markup ends, without parsing it.

const TOKEN = /\s+|\/\/.*|\/\*[^]*?\*\/|"(?:\\[^]|[^"\\\n])*"|'(?:\\[^]|[^'\\\n])*'|[\w$\x80-\uffff]+|\+\+|--|[^]/y;
const REGEXP = /\/(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\[\n])+\//y;
const TEMPLATE_TEXT = /(?:\\[^]|\$(?!\{)|[^`\\$]+)*/y;
const ELEMENT = /<[A-Za-z>]/y;

const BEFORE_OPERAND = new Set(["return", "typeof", "case", "in", "of", "void", "else", "do", "yield", "await"]);

export function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | undefined {
  pattern.lastIndex = offset;
  return pattern.exec(text) ?? undefined;
}

/** Takes the offset of an element in the code, and gives the offset after it. */
type SkipElement = (offset: number) => number;

/** From its opening backtick to after its closing one. */
export function skipTemplate(text: string, start: number, skipElement?: SkipElement): number {
  for (let at = start + 1; ;) {
    at += matchAt(TEMPLATE_TEXT, text, at)?.[0].length ?? 0;
    if (text[at] !== "$") return at + 1;
    at = endOfCode(text, at + 2, "}", skipElement) + 1;
  }
}

/** The offset of the first `closer` that is outside all braces, strings and comments, or the end of the text. */
export function endOfCode(text: string, start: number, closer: string, skipElement?: SkipElement): number {
  let depth = 0;
  let wantsOperand = true;
  for (let at = start; at < text.length;) {
    if (depth <= 0 && text.startsWith(closer, at)) return at;
    const token = matchAt(TOKEN, text, at)![0];
    const regexp = token === "/" && wantsOperand ? matchAt(REGEXP, text, at) : undefined;
    let operandEnd = regexp && at + regexp[0].length;
    if (token === "`") operandEnd = skipTemplate(text, at, skipElement);
    else if (wantsOperand && matchAt(ELEMENT, text, at)) operandEnd = skipElement?.(at);

    if (token === "{") depth++;
    else if (token === "}") depth--;
    // `!`, `++` and `--` may stand on either side of an operand, so they change nothing.
    if (operandEnd) wantsOperand = false;
    else if (!/^(\s|\/[/*]|!|\+\+|--)/.test(token)) {
      wantsOperand = BEFORE_OPERAND.has(token) || !/^[\w$\x80-\uffff"')\]}]/.test(token);
    }
    at = operandEnd ?? at + token.length;
  }
  return text.length;
}
