// Finds the first place where two values differ, following the rules of the comparison that failed.
//
// This is a depth-first walk of both values together. It only explains a failure and never decides one, so it may skip
// whatever would be slow or would run the user's code.
import type { Comparison } from "../types.ts";
import { GETTER, MISSING, type EntryContents, type ObjectContents, type ObjectEntry } from "./object-contents.ts";
import { isObject, isProxy } from "./reflect.ts";
import { NOT_SECRET, type Secrecy } from "./secret-names.ts";
import type { ValuePrinter } from "./show.ts";

/** The two values that are at the same place in the left and the right operand. */
export interface ComparedPair {
  left: unknown;
  right: unknown;
  /** The highest secrecy of the names that lead to this place. */
  secrecy: Secrecy;
  /** The keys that lead to this place. Each is written as `[key]` or as `.key`. */
  path: [key: unknown, isInBrackets: boolean][];
  /** Whether the path goes through the target of a proxy. */
  isBehindProxy?: boolean;
}

const MAX_DEPTH = 500;
const MAX_ENTRIES = 100_000;

export const haveDifferentPrototypes = (left: unknown, right: unknown): boolean =>
  [left, right].every((side) => isObject(side) && !isProxy(side)) &&
  Object.getPrototypeOf(left) !== Object.getPrototypeOf(right);

const isIncomplete = (contents: ObjectContents): boolean | undefined =>
  "text" in contents ? contents.isOpaque : contents.mayHideState?.();

/** Returns the first pair that differs. If none is found, it returns `"none"`, or `"unknown"` if a part was skipped. */
export function findDifference(
  operands: ComparedPair,
  comparison: Comparison,
  printer: ValuePrinter,
): ComparedPair | "none" | "unknown" {
  const isStrict = comparison === "identity" || comparison === "strict";
  const isPartial = comparison === "partial";
  /** Maps each left object to the right object that it was compared with, so that a cycle ends the walk. */
  const visited = new Map<object, object>();
  let entriesLeft = MAX_ENTRIES;
  let hasSkipped = false;

  function skip(): undefined {
    hasSkipped = true;
    return undefined;
  }

  function compareValues(pair: ComparedPair): ComparedPair | undefined {
    const { left, right } = pair;
    // A getter may return anything, so all that we can compare is whether the other side has the property.
    if ([left, right].includes(GETTER) && ![left, right].includes(MISSING)) return skip();
    if (Object.is(left, right)) return undefined;
    if (!isObject(left) || !isObject(right)) {
      // oxlint-disable-next-line eqeqeq
      const isLooselyEqual = comparison === "loose" && !isObject(left) && !isObject(right) && left == right;
      return isLooselyEqual ? undefined : pair;
    }
    if (pair.path.length > MAX_DEPTH) return skip();
    if (visited.get(left) === right) return undefined;
    visited.set(left, right);

    const contents = [printer.contentsOf(left), printer.contentsOf(right)] as const;
    const isBehindProxy = pair.isBehindProxy || contents.some((side) => side.isProxyTarget);
    const difference = compareContents({ ...pair, isBehindProxy }, ...contents);
    hasSkipped ||= !difference && (isBehindProxy || contents.some(isIncomplete));
    if (!difference) return isStrict && haveDifferentPrototypes(left, right) ? pair : undefined;
    // The value that differs may be a copy of a secret in a sibling property, deeper than the report's rows go.
    // Printing the two objects, and discarding the text, makes the printer remember such a secret.
    if (difference.path.length === pair.path.length + 1) for (const side of [left, right]) printer.show(side);
    // The path stops at a secret, because even the position of a difference inside it reveals something.
    return pair.secrecy === NOT_SECRET ? difference : pair;
  }

  function compareContents(pair: ComparedPair, left: ObjectContents, right: ObjectContents): ComparedPair | undefined {
    if ("text" in left && "text" in right) {
      // Two distinct functions are never equal, under any comparison.
      return left.text !== right.text || typeof pair.left === "function" ? pair : undefined;
    }
    if ("text" in left || "text" in right || left.shape !== right.shape) return pair;
    if (left.className !== right.className && (isStrict || left.shape === "list")) {
      // `buffer.equals(bytes)` accepts a `Uint8Array`, so a byte that differs says more than the classes do.
      const areTypedArrays = !isStrict && !isPartial && [pair.left, pair.right].every(ArrayBuffer.isView);
      return (areTypedArrays ? compareEntries(pair, left, right) : undefined) ?? pair;
    }
    // A partial comparison lets the expected array omit elements, so the indexes of the two sides do not correspond.
    return isPartial && left.shape === "list" ? skip() : compareEntries(pair, left, right);
  }

  function compareEntries(pair: ComparedPair, left: EntryContents, right: EntryContents): ComparedPair | undefined {
    // The two sides may list their keys in different orders. So the right side is read into a buffer, only as far as
    // needed.
    const unmatchedRightEntries = new Map<unknown, unknown>();
    const rightIterator: Iterator<ObjectEntry> = right.entries[Symbol.iterator]();
    function readNextRightEntry(): boolean {
      const next = rightIterator.next();
      if (!next.done) unmatchedRightEntries.set(...next.value);
      return entriesLeft-- > 0 && !next.done;
    }

    function compareKey(key: unknown, leftValue: unknown): ComparedPair | undefined {
      while (!unmatchedRightEntries.has(key) && readNextRightEntry());
      const rightValue = unmatchedRightEntries.has(key) ? unmatchedRightEntries.get(key) : MISSING;
      unmatchedRightEntries.delete(key);
      if (isPartial && rightValue === MISSING) return undefined;
      // A map key or set member may match one on the other side that is equal but not identical, such as `{}` and `{}`,
      // or `1` and `"1"` under a loose comparison. Searching for that match could take very long.
      const mayMatchAnotherKey = isObject(key) || (comparison === "loose" && /set|map/.test(left.shape));
      if (entriesLeft < 0 || (mayMatchAnotherKey && (leftValue === MISSING || rightValue === MISSING))) return skip();
      const isInBrackets = left.shape !== "object" || typeof key === "symbol";
      return compareValues({
        left: leftValue,
        right: rightValue,
        secrecy: printer.secrets.ofKey(key, pair.secrecy),
        path: [...pair.path, [key, isInBrackets]],
        isBehindProxy: pair.isBehindProxy,
      });
    }

    for (const [key, value] of left.entries) {
      const difference = compareKey(key, value);
      if (difference || entriesLeft < 0) return difference;
    }
    // Any keys that remain exist only on the right side.
    while (unmatchedRightEntries.size > 0 || readNextRightEntry()) {
      const difference = compareKey(unmatchedRightEntries.keys().next().value, MISSING);
      if (difference) return difference;
    }
    return undefined;
  }

  return compareValues(operands) ?? (hasSkipped || entriesLeft < 0 ? "unknown" : "none");
}
