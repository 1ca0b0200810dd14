// Converts the lines and columns of a source map into offsets in a text.

const LINE_BREAK = /\r\n?|[\n\u2028\u2029]/g;

export class LineIndex {
  /** The offset at which each line starts, followed by one past the end of the text. */
  private readonly lineStarts: number[];

  constructor(text: string) {
    const afterBreaks = Array.from(text.matchAll(LINE_BREAK), (match) => match.index + match[0].length);
    this.lineStarts = [0, ...afterBreaks, text.length + 1];
  }

  /** `line` and `column` count from 0. Returns `undefined` for a position that the text does not have. */
  offsetOf(line: number, column: number): number | undefined {
    const offset = this.lineStarts[line]! + column;
    return column >= 0 && offset < this.lineStarts[line + 1]! ? offset : undefined;
  }
}
