export const OWN_CHECKS = ["assert", "fail", "verify", "defined", "invariant", "unreachable", "trace"] as const;

/** One of assertsite's own functions. */
export interface OwnCheck {
  kind: (typeof OWN_CHECKS)[number];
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
  /** Whether its entry says `release: "keep"`. */
  keep: boolean;
  /** Whether its entry says `release: "remove"` in so many words. */
  isRemoveExplicit: boolean;
}

export function adopted(shape: Shape, release?: string): AdoptedCheck {
  return { kind: "adopted", shape, isNode: false, keep: release === "keep", isRemoveExplicit: release === "remove" };
}

export type Check = OwnCheck | AdoptedCheck;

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
