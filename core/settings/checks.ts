export const OWN_CHECKS = ["assert", "fail", "verify", "defined", "invariant", "unreachable", "trace"] as const;

/** One of assertsite's own functions. */
export interface OwnCheck {
  kind: (typeof OWN_CHECKS)[number];
}

/** The `adopt` entry for TypeScript's non-null assertions, and the kind of their sites. */
export const NON_NULL = "x!";

export interface NonNullCheck {
  kind: typeof NON_NULL;
}

/** How a call's arguments read: `(condition, message)`, `(actual, expected, message)` or `(message)`. */
export type Shape = "condition" | "comparison" | "message";

/** A function from another module that throws when its check fails. */
export interface AdoptedCheck {
  kind: "adopted";
  shape: Shape;
  isNode: boolean;
  /** For `node:assert`, which export it is. The module itself is `"ok"`. */
  name?: string;
  /** For `node:assert`, whether it was reached through `strict`, where `equal` means `strictEqual`. */
  isStrict?: boolean;
  /** Whether it is `console.assert`, which logs and does not throw. */
  isConsole?: boolean;
  /** Whether it is the `t.assert` of a node:test callback. That counts its calls, and is never removed. */
  isCounted?: boolean;
  /** Which argument is the condition, for a helper that is known to do nothing unless that is falsy. */
  condition?: number;
  /** Whether its entry says `release: "keep"`. */
  keep: boolean;
  /** Whether its entry says `release: "remove"` in so many words. */
  isRemoveExplicit: boolean;
}

export function adopted(shape: Shape, release?: string): AdoptedCheck {
  return { kind: "adopted", shape, isNode: false, keep: release === "keep", isRemoveExplicit: release === "remove" };
}

export type Check = OwnCheck | AdoptedCheck | NonNullCheck;

/** `ifError`, `throws`, `rejects` and their opposites run code or pass on real errors, so they are not here. */
export const NODE_CHECKS: ReadonlyMap<string, Shape> = new Map([
  ["default", "condition"],
  ["ok", "condition"],
  ["fail", "message"],
  ["equal", "comparison"],
  ["notEqual", "comparison"],
  ["strictEqual", "comparison"],
  ["notStrictEqual", "comparison"],
  ["deepEqual", "comparison"],
  ["notDeepEqual", "comparison"],
  ["deepStrictEqual", "comparison"],
  ["notDeepStrictEqual", "comparison"],
  ["partialDeepStrictEqual", "comparison"],
  ["match", "comparison"],
  ["doesNotMatch", "comparison"],
]);

export const CONSOLE_ASSERT = "console.assert";

export const NODE_SPECIFIERS = ["node:assert", "node:assert/strict", "assert", "assert/strict"];

export const isNodeAssert = (specifier: string): boolean => NODE_SPECIFIERS.includes(specifier);

/** Nothing but its name tells how a user's function reads its arguments. Only the report depends on the guess. */
export function guessShape(name: string): Shape {
  const last = name.slice(name.lastIndexOf(".") + 1);
  if (/equal|^(assert)?(eq|ne|(doesNot)?match)$|(less|greater)Than/i.test(last)) return "comparison";
  return /^(fail|unreachable)$/.test(last) ? "message" : "condition";
}
