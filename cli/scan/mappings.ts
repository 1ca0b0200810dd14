// Decodes the `mappings` of a source map as a stream.
//
// @jridgewell/trace-mapping 0.3 is not used here. It keeps an array for each mapping, which takes many times the size
// of the map, and it decodes damaged text into numbers without an error.
import { DamagedMapError, type MapSection } from "./source-map.ts";

/** Says that the built code at one position comes from a position in a source. Everything counts from 0. */
export interface DecodedMapping {
  builtLine: number;
  builtColumn: number;
  /** An index into the section's `sources`. */
  sourceIndex: number;
  sourceLine: number;
  sourceColumn: number;
  /** The name that the code had in the source, if the map gives one. */
  originalName: unknown;
}

const BASE64_DIGITS = new Int8Array(128).fill(-1);
for (const [value, digit] of [..."ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"].entries()) {
  BASE64_DIGITS[digit.charCodeAt(0)] = value;
}

const END_OF_SEGMENT = ",".charCodeAt(0);
const END_OF_LINE = ";".charCodeAt(0);

/** Each digit holds five bits of a number, and one bit that says whether another digit follows. */
const VALUE_BITS = 0b011111;
const CONTINUATION_BIT = 0b100000;

/** The lowest bit of a decoded number is its sign. */
const signed = (value: number): number => (value % 2 === 1 ? (1 - value) / 2 : value / 2);

/** Calls `visit` for each mapping that has a source, in the order of the built code. */
export function forEachMapping(section: MapSection, visit: (mapping: DecodedMapping) => void): void {
  const { mappings, sources, names } = section;
  // A segment has 1, 4 or 5 fields, and gives each as the difference from the previous segment. These are the totals.
  const fields: [builtColumn: number, source: number, line: number, column: number, name: number] = [
    section.column,
    0,
    0,
    0,
    0,
  ];
  let builtLine = section.line;
  let fieldCount = 0;
  let value = 0;
  let digitWeight = 1;

  function endSegment(): void {
    const hasSource = fieldCount >= 4 && fields[1] in sources;
    if (digitWeight !== 1 || (fieldCount > 1 && !hasSource)) {
      throw new DamagedMapError("a mapping is incomplete, or refers to a source that is not listed");
    }
    if (hasSource) {
      const [builtColumn, sourceIndex, sourceLine, sourceColumn, nameIndex] = fields;
      const originalName = fieldCount === 5 ? names[nameIndex] : undefined;
      visit({ builtLine, builtColumn, sourceIndex, sourceLine, sourceColumn, originalName });
    }
    fieldCount = 0;
  }

  function addDigit(digit: number): void {
    if (digit < 0 || fieldCount === 5) throw new DamagedMapError("its mappings cannot be decoded");
    value += (digit & VALUE_BITS) * digitWeight;
    digitWeight *= 32;
    if (digit & CONTINUATION_BIT) return;
    fields[fieldCount++]! += signed(value);
    value = 0;
    digitWeight = 1;
  }

  for (let index = 0; index < mappings.length; index++) {
    const character = mappings.charCodeAt(index);
    if (character === END_OF_SEGMENT) {
      endSegment();
    } else if (character === END_OF_LINE) {
      endSegment();
      builtLine++;
      fields[0] = 0;
    } else {
      addDigit(BASE64_DIGITS[character] ?? -1);
    }
  }
  endSegment();
}
