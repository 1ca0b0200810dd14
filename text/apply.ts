// Applies a plan to the text of a file.
//
// Edits nest and share their ends, and magic-string 0.30 gives such edits no dependable order. So the plan is first
// flattened into the ranges of the source that stay and the gaps between them. Each gap is then filled once.
//
// For example, if `assert(a > b)` becomes `(a > b || fail())`, then `a > b` stays. One gap replaces `assert(` with `(`,
// and another replaces `)` with ` || fail())`.
//
// magic-string is held at 0.30, because version 1 is only an ES module, and the Node hook has to load it with `require`.
import MagicString from "magic-string";
import { NESTING_DEPTH, type Edit, type Plan, type Statement } from "../core/index.ts";
import type { OffsetRange } from "../core/syntax/source-file.ts";
import { print, type OutputPiece } from "./print.ts";

/** A range of the source that is removed, and the text that takes its place. Either may be empty. */
interface Gap extends OffsetRange {
  text: string;
  /** In the source map, the text from `textOffset` on points to the source at `sourceOffset`. */
  origin?: { textOffset: number; sourceOffset: number };
}

const rangeOf = (edit: Edit): OffsetRange => edit.span ?? edit.target;

const outermostFirst = (a: Edit, b: Edit): number =>
  rangeOf(a).start - rangeOf(b).start ||
  rangeOf(b).end - rangeOf(a).end ||
  NESTING_DEPTH[a.target.role] - NESTING_DEPTH[b.target.role];

const printStatements = (body: Statement[]): OutputPiece[] => print({ kind: "statements", body });

/** The prologue shares a line with the user's code, so the coverage of Vitest 4 would count a call in it as the user's. */
function printPrologueStatement(statement: Statement): OutputPiece[] {
  return [statement.kind === "evaluate" ? "/* istanbul ignore next */ " : "", ...printStatements([statement]), " "];
}

/** Walks the source from its start to its end, and returns the gaps in that order. */
function findGaps(plan: Plan, source: string): Gap[] {
  const edits = plan.edits.toSorted(outermostFirst);
  let nextEditIndex = 0;
  const closedGaps: Gap[] = [];
  let openGap: Gap = { start: 0, end: 0, text: "" };

  /** Keeps a range as it is. That closes the open gap, and opens another after the range. */
  function keep(start: number, end: number): void {
    if (start >= end) return;
    closedGaps.push({ ...openGap, end: start });
    openGap = { start: end, end, text: "" };
  }

  function write(pieces: OutputPiece[]): void {
    for (const piece of pieces) {
      if (typeof piece === "string") {
        openGap.text += piece;
      } else if (piece.kind === "origin") {
        openGap.origin = { textOffset: openGap.text.length, sourceOffset: piece.start };
      } else {
        keepWithEdits(piece);
        if (piece.role === "statement" && source[piece.end - 1] !== ";") openGap.text += ";";
      }
    }
  }

  /** Writes an edit, and keeps the source from `keptFrom` up to it. */
  function writeEdit(edit: Edit, keptFrom: number): void {
    const { start } = rangeOf(edit);
    const commentsStart = edit.commentsStart ?? start;
    const pieces = edit.code ? print(edit.code) : [];
    keep(keptFrom, commentsStart);
    if (edit.needsSemicolon) openGap.text += ";";
    if (edit.before) {
      const statements = printStatements(edit.before);
      write(commentsStart < start ? [" ", ...statements] : [...statements, " "]);
    }
    // The comments go inside the opening parenthesis, so that they stay next to the expression.
    if (edit.takesComments && pieces[0] === "(") write(pieces.splice(0, 1));
    keep(commentsStart, start);
    write(pieces);
  }

  /** Keeps a range, apart from the edits inside it. */
  function keepWithEdits({ start, end }: OffsetRange): void {
    let offset = start;
    while (nextEditIndex < edits.length && rangeOf(edits[nextEditIndex]!).start < end) {
      const edit = edits[nextEditIndex++]!;
      writeEdit(edit, offset);
      offset = rangeOf(edit).end;
    }
    keep(offset, end);
  }

  const prologueOffset = plan.prologue?.offset ?? 0;
  keep(0, prologueOffset);
  if (plan.prologue) write(plan.prologue.statements.flatMap(printPrologueStatement));
  keepWithEdits({ start: prologueOffset, end: source.length });
  return [...closedGaps, { ...openGap, end: source.length }];
}

/**
 * Adds the line breaks of the removed code to its replacement. They go before a closing parenthesis, because TypeScript
 * allows no line break between an expression and a following `as`.
 */
function withLineBreaks(text: string, removed: string): string {
  const lineBreaks = "\n".repeat(removed.match(/[\n\u2028\u2029]/g)?.length ?? 0);
  return text.endsWith(")") ? `${text.slice(0, -1)}${lineBreaks})` : text + lineBreaks;
}

/**
 * magic-string maps new text to an offset only if the text replaces the character there. So an origin can be used only
 * if its character is removed, and only by one gap.
 */
function dropUnusableOrigins(gaps: Gap[]): void {
  const unusedOffsets = new Set<number>();
  for (const { start, end } of gaps) {
    for (let offset = start; offset < end; offset++) unusedOffsets.add(offset);
  }
  for (const gap of gaps) {
    if (gap.origin && !unusedOffsets.delete(gap.origin.sourceOffset)) gap.origin = undefined;
  }
}

/** The last line of the output, which has a use of each orphaned import and then the epilogue. */
function closingLine({ orphans, epilogue }: Plan): string {
  const statements = [...orphans.map((name) => `false && ${name};`), ...epilogue.flatMap(print)];
  if (statements.length === 0) return "";
  return `\n${orphans.length > 0 ? ";" : ""}${statements.join(" ")}\n`;
}

/** Returns the edited text. Every line of the user's code that is left keeps its line number. */
export function applyPlan(plan: Plan, original: string): MagicString {
  // magic-string counts only line feeds as line breaks. To a parser, a lone carriage return is one too.
  const source = original.replace(/\r(?!\n)/g, "\n");
  const edited = new MagicString(source);
  const gaps = findGaps(plan, source);
  dropUnusableOrigins(gaps);

  for (const gap of gaps) {
    gap.text = withLineBreaks(gap.text, source.slice(gap.start, gap.end));
    if (gap.end > gap.start) edited.remove(gap.start, gap.end);
    if (gap.text) edited.appendLeft(gap.start, gap.text.slice(0, gap.origin?.textOffset));
  }
  // The text that has an origin replaces the character at that origin, which then moves to the end of the gap.
  for (const { origin, text, end } of gaps) {
    if (!origin) continue;
    const { sourceOffset, textOffset } = origin;
    edited.update(sourceOffset, sourceOffset + 1, text.slice(textOffset));
    if (sourceOffset + 1 !== end) edited.move(sourceOffset, sourceOffset + 1, end);
  }
  return edited.append(closingLine(plan));
}
