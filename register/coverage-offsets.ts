// Converts offsets in transformed text to offsets in the original file, for `coverage.ts`.
import type { EncodedSourceMap } from "@jridgewell/trace-mapping";
import { tracing } from "../config/libraries.ts";
import type { SourceMap } from "../text/source-maps.ts";

/** A stretch of the file that the transform copied unchanged. It is a tuple because it is stored in the source map. */
export type CopiedSpan = [transformedStart: number, originalStart: number, length: number];

/** A range in V8's coverage format. */
export interface CoverageRange {
  startOffset: number;
  endOffset: number;
}

const lineStarts = (text: string): number[] => [0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1)];

/** The copied spans in order. The first and the last are empty, and mark the start and the end of both texts. */
export function findCopiedSpans(original: string, transformed: string, map: SourceMap): CopiedSpan[] {
  const transformedLines = lineStarts(transformed);
  const originalLines = lineStarts(original);
  const spans: CopiedSpan[] = [[0, 0, 0]];

  function addSpanAt(transformedStart: number, originalStart: number): void {
    const [lastTransformed, lastOriginal, lastLength] = spans.at(-1)!;
    // A generated call is mapped to the start of its assert, which may lie before the end of the last span.
    if (transformedStart < lastTransformed + lastLength || originalStart < lastOriginal + lastLength) return;
    const maxLength = original.length - originalStart;
    let length = 0;
    while (length < maxLength && transformed[transformedStart + length] === original[originalStart + length]) length++;
    if (length > 0) spans.push([transformedStart, originalStart, length]);
  }

  const { decodedMappings, TraceMap } = tracing();
  for (const [line, segments] of decodedMappings(new TraceMap(map as EncodedSourceMap)).entries()) {
    for (const [column, , originalLine, originalColumn] of segments) {
      if (originalLine === undefined) continue;
      addSpanAt(transformedLines[line]! + column, originalLines[originalLine]! + originalColumn!);
    }
  }
  return [...spans, [transformed.length, original.length, 0]];
}

/**
 * Returns `undefined` for a range that has only generated code. If one end of a range lies in generated code, the range
 * is widened to include the code that was replaced there.
 */
export function toOriginalRange(range: CoverageRange, spans: CopiedSpan[]): CoverageRange | undefined {
  const { startOffset: start, endOffset: end } = range;
  const firstIndex = spans.findLastIndex(([transformedStart]) => transformedStart <= start);
  const foundIndex = spans.findIndex(([transformedStart, , length]) => transformedStart + length >= end);
  const lastIndex = foundIndex === -1 ? spans.length - 1 : foundIndex;
  const [firstTransformed, firstOriginal, firstLength] = spans[firstIndex]!;
  const [lastTransformed, lastOriginal, lastLength] = spans[lastIndex]!;

  const isBetweenSpans =
    lastIndex === firstIndex + 1 && start > firstTransformed + firstLength && end <= lastTransformed;
  if (isBetweenSpans) return undefined;
  const startOffset = firstOriginal + Math.min(start - firstTransformed, firstLength);
  const endOffset = lastOriginal + Math.min(Math.max(end - lastTransformed, 0), lastLength);
  return startOffset < endOffset ? { ...range, startOffset, endOffset } : undefined;
}
