// From offsets in edited text back to offsets in the file.
import type { EncodedSourceMap } from "@jridgewell/trace-mapping";
import { tracing } from "../config/libraries.ts";
import type { SourceMap } from "../text/source-maps.ts";

/** A stretch of the file that stands unchanged in the edited text. */
export type Run = [edited: number, original: number, length: number];

export interface Range {
  startOffset: number;
  endOffset: number;
}

const lineStarts = (text: string): number[] => [0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1)];

/** In order. The last is empty, and stands for the end of both texts. */
export function keptRuns(original: string, edited: string, map: SourceMap): Run[] {
  const [editedLines, originalLines] = [lineStarts(edited), lineStarts(original)];
  const runs: Run[] = [[0, 0, 0]];
  tracing()
    .decodedMappings(new (tracing().TraceMap)(map as EncodedSourceMap))
    .forEach((segments, line) => {
      for (const [column, , originalLine, originalColumn] of segments) {
        if (originalLine === undefined) continue;
        const [at, from] = [editedLines[line]! + column, originalLines[originalLine]! + originalColumn!];
        const last = runs.at(-1)!;
        // Generated calls are mapped to the assert, which may lie behind what is already counted.
        if (at < last[0] + last[2] || from < last[1] + last[2]) continue;
        let length = 0;
        while (from + length < original.length && edited[at + length] === original[from + length]) length++;
        if (length > 0) runs.push([at, from, length]);
      }
    });
  return [...runs, [edited.length, original.length, 0]];
}

/** Nothing for a range that is wholly generated. An end that lies in generated text takes in what that text replaced. */
export function originalRange<Counted extends Range>(range: Counted, runs: Run[]): Counted | undefined {
  const { startOffset: start, endOffset: end } = range;
  const first = runs.findLastIndex(([at]) => at <= start);
  const found = runs.findIndex(([at, , length]) => at + length >= end);
  const last = found === -1 ? runs.length - 1 : found;
  const [startAt, startFrom, startLength] = runs[first]!;
  const [endAt, endFrom, endLength] = runs[last]!;
  if (start > startAt + startLength && last === first + 1 && end <= endAt) return undefined;
  const startOffset = startFrom + Math.min(start - startAt, startLength);
  const endOffset = endFrom + Math.min(Math.max(end - endAt, 0), endLength);
  return startOffset < endOffset ? { ...range, startOffset, endOffset } : undefined;
}
