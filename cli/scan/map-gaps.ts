// Finds built code that its source map does not account for. A check could be hiding in such code.

export interface MapGaps {
  /**
   * Whether some call has no mapping. It may belong to the bundler's own helpers. But it may also belong to a module
   * that is missing from the map, because a plugin changed the module and returned no map.
   */
  hasUnmappedCall: boolean;
  /** Whether a line that has mappings skips a whole function. Terser, in webpack 5, does that to one that it inlines. */
  skipsFunction: boolean;
}

/** The start of a function's body, and a call in that body. */
const FUNCTION_WITH_CALL = /(?:\)\s?\{|=>)[^}\n]{0,200}[\w$)]\(/;

/** A call with at least one argument. Keywords such as `if(` match too, which only makes the answer more cautious. */
const CALL_WITH_ARGUMENT = /[\w$)]\(\s*[^\s)]/;

/** What compilers add to every CommonJS module, without a mapping. */
const ES_MODULE_MARKER = /Object\.defineProperty\(exports, ?"__esModule"/;

/** The callee that a mapping points at, such as `a.b(`. The mapping accounts for that call. */
const LEADING_CALLEE = /^[^(\n]*\(/;

/** No gap that is this short can hold a function, and most gaps are shorter. */
const SHORTEST_FUNCTION = 10;

/** Looks at the code between one mapping and the next. Call `add` for each mapping in order, and then `finish`. */
export class GapFinder {
  private readonly gaps: MapGaps = { hasUnmappedCall: false, skipsFunction: false };
  private previousOffset?: number;

  constructor(private readonly code: string) {}

  add(builtOffset: number): void {
    this.examineUpTo(builtOffset);
    this.previousOffset = builtOffset;
  }

  finish(): MapGaps {
    this.examineUpTo(this.code.length);
    return this.gaps;
  }

  private examineUpTo(end: number): void {
    const { gaps, previousOffset } = this;
    const followsMapping = previousOffset !== undefined;
    const text = this.code.slice(previousOffset ?? 0, end);
    if (!gaps.hasUnmappedCall && text.includes("(")) {
      const unmapped = followsMapping ? text.replace(LEADING_CALLEE, "") : text;
      gaps.hasUnmappedCall = CALL_WITH_ARGUMENT.test(unmapped.replace(ES_MODULE_MARKER, ""));
    }
    if (!gaps.skipsFunction && followsMapping && text.length > SHORTEST_FUNCTION) {
      const [restOfLine] = text.split("\n", 1);
      gaps.skipsFunction = FUNCTION_WITH_CALL.test(restOfLine!);
    }
  }
}
