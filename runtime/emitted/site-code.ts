// The format of the site string, which the compiler writes and the runtime reads.
//
// Everything that is known about a check at compile time goes into one string of JSON. A string literal costs a passing
// check nothing, and is a single node for the compiler. The values that are only known at run time follow it as
// arguments. For `assert(qty <= stock.max, "too many")`, with the JSON shown unquoted:
//
//     tripped(
//       ["k3f9x2ab", "cart.ts", 5, 3, "take", "qty <= stock.max", "check",
//         { "rows": [["qty", 0], ["stock.max", 1]], "message": ["too many"] }],
//       qty, a,
//     )
//
// Published libraries contain these strings, so you may add a field but never rename or change one.

/** Says where a value is. A number is an index into the arguments after the site string. `[value]` is a constant. */
export type Slot = number | [constant: string | number | boolean | null];

/** `vague` matches a call's result that explains little by itself: a falsy value, `true` or `-1`. */
export type GateTest = "truthy" | "falsy" | "nullish" | "vague";

/**
 * A condition under which a row is shown. A gate is open if the value in its slot passes the test, and its enclosing
 * gate is open. Gates are numbered from 1. In `a && b`, the row for `b` has the gate "`a` is truthy".
 */
export type Gate = [slot: Slot, test: GateTest, enclosingGate?: number];

/** One value of a report. If its gate is closed, the row is left out: the value was not computed, or is not useful. */
export type ValueRow = [label: string, slot: Slot, gate?: number];

/** The operands of an equality test. It is structural if it is a call such as `isEqual(a, b)`, rather than `a === b`. */
export type ValuePair = [left: ValueRow, right: ValueRow, isStructural?: true];

/** Says how to interpret the values that follow a site string. */
export interface ValueLayout {
  rows?: ValueRow[];
  gates?: Gate[];
  pairs?: ValuePair[];
  /** For each call of `every` or `some`: the label of the array, and the slot that holds the result of `decided()`. */
  searches?: ValueRow[];
}

/**
 * - `check`: a built-in check that continues if the listeners allow it, such as `assert`.
 * - `fatal`: `invariant` or `unreachable`.
 * - `trace`: a call of `trace`.
 * - `node`, `helper` and `console`: an adopted call of node:assert, of another library, or of `console.assert`.
 */
export type SiteKind = "check" | "fatal" | "trace" | "node" | "helper" | "console";

export interface SiteDetails extends ValueLayout {
  /**
   * Marks an observed check in a release build. It must be the first key, because `assertsite scan` looks for it there.
   */
  observed?: 1;
  /** Where the message is. For a built-in check, the `detail` argument is in the next slot. */
  message?: Slot;
  /** Replaces `message` for a template literal. The runtime joins these parts. */
  template?: Slot[];
  /** Whether the message's slot holds a function that returns `[message, detail]`. */
  isDeferred?: boolean;
  /** Whether the adopted function compares two values. If so, the text of its own error is worth keeping. */
  compares?: boolean;
  /** Whether the adopted function is called with `?.`, and so may be missing. */
  isOptional?: boolean;
  /** The adopted function and its arguments, if the runtime is to call it after a faster inline test has failed. */
  call?: Slot[];
  /** The `this` for that call. */
  receiver?: Slot;
  /** The key that the file passed to `redacting`, or `false` if redaction is turned off. */
  redact?: string | false;
}

/** The parsed site string. In an observed build with `messages: "drop"`, only the id and the kind are filled in. */
export type SiteCode = [
  id: string,
  file: string,
  line: number,
  column: number,
  enclosingFunction: string,
  expression: string,
  kind: SiteKind,
  details: SiteDetails,
];

/**
 * The parsed string that describes the operands inside a callback of `every`, `some` or an adopted helper. `id` is that
 * of the check.
 */
export type CallbackCode = [id: string, layout: ValueLayout];

/**
 * The name of the global through which a function reaches the runtime if it cannot use its file's import. See `share`.
 */
export const RUNTIME_GLOBAL = "__assertsite";

/** The name of the global to which a check assigns its id during `assertsite run`. See core/emit/run-marks.ts. */
export const RAN_GLOBAL = "__assertsiteRan";
