// Edits nest and share their ends, and magic-string gives such edits no dependable order. So the plan is first
// flattened into kept ranges and new text, and each gap between two kept ranges is then filled once.
import MagicString from "magic-string";
import type { Edit, Plan } from "../core/index.ts";
import { print, type Piece } from "./print.ts";

interface Range {
  start: number;
  end: number;
}

/** What stands between two kept ranges. */
interface Gap extends Range {
  text: string;
  /** From `at` on, the text maps to the user's character at `start`. */
  origin?: { at: number; start: number };
}

const DEPTH = { statement: 0, item: 1, expression: 2 };

const rangeOf = (edit: Edit): Range => edit.span ?? edit.target;

const outerFirst = (a: Edit, b: Edit): number =>
  rangeOf(a).start - rangeOf(b).start || rangeOf(b).end - rangeOf(a).end || DEPTH[a.target.role] - DEPTH[b.target.role];

function findGaps(plan: Plan, source: string): Gap[] {
  const edits = plan.edits.toSorted(outerFirst);
  const gaps: Gap[] = [];
  let gap: Gap = { start: 0, end: 0, text: "" };
  let next = 0;

  function keep(start: number, end: number): void {
    if (start >= end) return;
    gaps.push({ ...gap, end: start });
    gap = { start: end, end, text: "" };
  }

  function write(pieces: Piece[]): void {
    for (const piece of pieces) {
      if (typeof piece === "string") gap.text += piece;
      else if (piece.kind === "origin") gap.origin = { at: gap.text.length, start: piece.start };
      else {
        copy(piece);
        if (piece.role === "statement" && source[piece.end - 1] !== ";") gap.text += ";";
      }
    }
  }

  function copy({ start, end }: Range): void {
    let at = start;
    while (next < edits.length && rangeOf(edits[next]!).start < end) {
      const edit = edits[next++]!;
      const { start: from } = rangeOf(edit);
      const { lead = from, before } = edit;
      const pieces = edit.code ? print(edit.code) : [];
      keep(at, lead);
      if (edit.needsSemicolon) gap.text += ";";
      if (before)
        write([lead < from ? " " : "", ...print({ kind: "statements", body: before }), lead < from ? "" : " "]);
      if (edit.takesComments && pieces[0] === "(") write(pieces.splice(0, 1));
      keep(lead, from);
      write(pieces);
      at = rangeOf(edit).end;
    }
    keep(at, end);
  }

  const offset = plan.prologue?.offset ?? 0;
  keep(0, offset);
  if (plan.prologue) gap.text += `${print({ kind: "statements", body: plan.prologue.statements }).join("")} `;
  copy({ start: offset, end: source.length });
  return [...gaps, { ...gap, end: source.length }];
}

/** Puts back the line breaks of what was removed. Inside a closing parenthesis they cannot part it from an `as`. */
function withLineBreaks(text: string, removed: string): string {
  const breaks = "\n".repeat(removed.match(/[\n\u2028\u2029]/g)?.length ?? 0);
  return text.endsWith(")") ? `${text.slice(0, -1)}${breaks})` : text + breaks;
}

/** The edited text. Every line of the user's that is left keeps its number. */
export function applyPlan(plan: Plan, original: string): MagicString {
  // magic-string counts lines by line feeds alone. To a parser, a lone carriage return is the same thing.
  const source = original.replace(/\r(?!\n)/g, "\n");
  const result = new MagicString(source);
  const gaps = findGaps(plan, source);
  // Text is mapped to a call by writing it over the call's first character, so that must not be one that is kept.
  const removed = new Set<number>();
  for (const { start, end } of gaps) for (let at = start; at < end; at++) removed.add(at);
  for (const gap of gaps) if (gap.origin && !removed.delete(gap.origin.start)) gap.origin = undefined;
  for (const gap of gaps) {
    gap.text = withLineBreaks(gap.text, source.slice(gap.start, gap.end));
    if (gap.end > gap.start) result.remove(gap.start, gap.end);
    if (gap.text) result.appendLeft(gap.start, gap.text.slice(0, gap.origin?.at));
  }
  for (const { origin, text, end } of gaps) {
    if (!origin) continue;
    result.update(origin.start, origin.start + 1, text.slice(origin.at));
    if (origin.start + 1 !== end) result.move(origin.start, origin.start + 1, end);
  }
  const closing = [...plan.orphans.map((name) => `false && ${name};`), ...plan.epilogue.flatMap(print)];
  return closing.length > 0 ? result.append(`\n${plan.orphans.length > 0 ? ";" : ""}${closing.join(" ")}\n`) : result;
}
