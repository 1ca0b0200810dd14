// What a source map shows of one source in the built code.
import type { DroppedSite } from "../../core/queries/removed-sites.ts";
import type { OffsetRange as Range } from "../../core/syntax/source-file.ts";
import type { Source } from "./sources.ts";

/** A text whose places are given by line and column, from 0. */
export class Lines {
  private readonly starts: number[];

  constructor(readonly text: string) {
    const ends = Array.from(text.matchAll(/\r\n?|[\n\u2028\u2029]/g), (end) => end.index + end[0].length);
    this.starts = [0, ...ends, text.length + 1];
  }

  /** -1 for a place that the text does not have. */
  offsetOf(line: number, column: number): number {
    const offset = this.starts[line]! + column;
    return column >= 0 && offset < this.starts[line + 1]! ? offset : -1;
  }
}

const WORD = /[\w$]/;
const isInsideWord = (text: string, at: number): boolean => WORD.test(text[at] ?? "") && WORD.test(text[at - 1] ?? "");

const TOKEN = /[\w$]{1,100}|["'`]([^"'`\\\n]{1,20})/y;

/** The word at a place, or the start of the string there, whatever its quotes. */
function tokenAt(text: string, at: number): string | undefined {
  TOKEN.lastIndex = at;
  const match = TOKEN.exec(text);
  return match?.[1] === undefined ? match?.[0] : `"${match[1]}`;
}

/** Some code is mapped to this place. For `SAME`, that code is what stands here, or the map says that it was renamed. */
const [MAPPED, SAME] = [1, 2];

/** Sound maps have a few places that are off, such as those of code which a tool has added. */
const MOST_MISFITS = 0.1;

export interface Verdict {
  /** The sites that are in the built code. */
  present: DroppedSite[];
  /** Those that may be. */
  unclear: DroppedSite[];
}

export class Traces {
  private readonly lines: Lines;
  private readonly marks: Uint8Array;
  private mappings = 0;
  private misfits = 0;
  private hasColumns = false;
  private last = { line: -1, column: 0 };

  constructor(private readonly source: Source) {
    this.lines = new Lines(source.text);
    this.marks = new Uint8Array(source.text.length + 1);
  }

  /** Notes that the built `code` at `offset` comes from this line and column. */
  add(code: string, offset: number, line: number, column: number, name: unknown): void {
    const { text } = this.source;
    const at = this.lines.offsetOf(line, column);
    this.mappings++;
    if (line === this.last.line && column !== this.last.column) this.hasColumns = true;
    if (!this.hasColumns) this.last = { line, column };
    if (at < 0 || offset < 0 || isInsideWord(text, at) !== isInsideWord(code, offset)) return void this.misfits++;
    const token = isInsideWord(text, at) ? undefined : tokenAt(text, at);
    const isSame = token !== undefined && (token === name || token === tokenAt(code, offset));
    this.marks[at]! |= isSame ? MAPPED | SAME : MAPPED;
  }

  private has(mark: number, { start, end }: Range): boolean {
    return this.marks.subarray(start, end).some((marks) => marks & mark);
  }

  /** Whether the map covers a function in which one of these sites would show, if it were there. */
  covers(sites: DroppedSite[]): boolean {
    const telling = new Map(sites.filter(({ gone }) => gone.length > 0).map(({ around }) => [around.start, around]));
    return [...telling.values()].some((around) => this.has(MAPPED, around));
  }

  /**
   * A release build may map code to a call that it has taken away, so a mapping alone proves nothing. The callee's name
   * does, or a token of an argument that goes. A file is transformed as a whole, so one such site speaks for the others.
   */
  judge(sites: DroppedSite[]): Verdict {
    if (this.mappings === 0) return { present: [], unclear: [] };
    if (!this.hasColumns || this.misfits > this.mappings * MOST_MISFITS) return { present: [], unclear: sites };
    const mapped = sites.filter(({ call }) => this.has(MAPPED, call));
    if (mapped.some(({ name, gone }) => [name, ...gone].some((range) => this.has(SAME, range)))) {
      return { present: mapped, unclear: [] };
    }
    const stray = mapped.filter(({ gone }) => gone.some((range) => this.has(MAPPED, range)));
    if (stray.length > 0) return { present: [], unclear: stray };
    // A call that keeps all its arguments looks much the same either way, once a minifier has renamed or inlined it.
    return { present: [], unclear: this.covers(sites) ? [] : mapped.filter(({ gone }) => gone.length === 0) };
  }
}
