// Finds the first place where two values differ, by the rules of the comparison that failed.
import type { Comparison } from "../types.ts";
import { MISSING, type Contents, type Entry, type Parts } from "./contents.ts";
import { isObject, isProxy } from "./reflect.ts";
import { PLAIN, type Secrecy } from "./secret-names.ts";
import type { Printer } from "./show.ts";

/** Two values at the same place in each operand. */
export interface Pair {
  left: unknown;
  right: unknown;
  secrecy: Secrecy;
  /** The keys that lead here, each with whether it is written in brackets. */
  path: [key: unknown, isIndex: boolean][];
}

const MAX_DEPTH = 500;
const MAX_ENTRIES = 100_000;

export const havePrototypesApart = (left: unknown, right: unknown): boolean =>
  [left, right].every((side) => isObject(side) && !isProxy(side)) &&
  Object.getPrototypeOf(left) !== Object.getPrototypeOf(right);

/** Where they differ, `"alike"` if nowhere, or `"unsure"` if something had to be passed over. */
export function search(top: Pair, comparison: Comparison, printer: Printer): Pair | "alike" | "unsure" {
  const isStrict = comparison === "identity" || comparison === "strict";
  const isPartial = comparison === "partial";
  const visited = new Map<object, object>();
  let entriesLeft = MAX_ENTRIES;
  let isUnsure = false;

  function giveUp(): undefined {
    isUnsure = true;
    return undefined;
  }

  function find(pair: Pair): Pair | undefined {
    const { left, right } = pair;
    if (Object.is(left, right)) return undefined;
    if (!isObject(left) || !isObject(right)) {
      // oxlint-disable-next-line eqeqeq
      const isLooselyEqual = comparison === "loose" && !isObject(left) && !isObject(right) && left == right;
      return isLooselyEqual ? undefined : pair;
    }
    if (pair.path.length > MAX_DEPTH) return giveUp();
    if (visited.get(left) === right) return undefined;
    visited.set(left, right);

    const inner = inContents(pair, printer.open(left), printer.open(right));
    if (!inner) return isStrict && havePrototypesApart(left, right) ? pair : undefined;
    // What differs may be a copy of a secret beside it, deeper than any row goes. Showing the objects makes that known.
    if (inner.path.length === pair.path.length + 1) for (const side of [left, right]) printer.show(side);
    // The path stops at a secret, since even where it differs tells something of it.
    return pair.secrecy === PLAIN ? inner : pair;
  }

  function inContents(pair: Pair, ours: Contents, theirs: Contents): Pair | undefined {
    if ("text" in ours && "text" in theirs) {
      // Two functions are never equal, however deep the comparison.
      if (ours.text !== theirs.text || typeof pair.left === "function") return pair;
      return ours.isClosed ? giveUp() : undefined;
    }
    if ("text" in ours || "text" in theirs || ours.shape !== theirs.shape) return pair;
    if (ours.kind !== theirs.kind && (isStrict || ours.shape === "list")) return pair;
    // A partial comparison lets a list skip items.
    return isPartial && ours.shape === "list" ? giveUp() : inEntries(pair, ours, theirs);
  }

  function inEntries(pair: Pair, ours: Parts, theirs: Parts): Pair | undefined {
    // The keys may be in another order, so the right side is read ahead, and only as far as needed.
    const ahead = new Map<unknown, unknown>();
    const rest: Iterator<Entry> = theirs.entries[Symbol.iterator]();
    function readAhead(): boolean {
      const next = rest.next();
      if (!next.done) ahead.set(...next.value);
      return entriesLeft-- > 0 && !next.done;
    }

    function compare(key: unknown, left: unknown): Pair | undefined {
      while (!ahead.has(key) && readAhead());
      const right = ahead.has(key) ? ahead.get(key) : MISSING;
      ahead.delete(key);
      if (isPartial && right === MISSING) return undefined;
      // A key or a member that is missing may have its like on the other side, and that search has no bound.
      const mayHaveLike = isObject(key) || (comparison === "loose" && /set|map/.test(ours.shape));
      if (entriesLeft < 0 || (mayHaveLike && (left === MISSING || right === MISSING))) return giveUp();
      const isIndex = ours.shape !== "object" || typeof key === "symbol";
      return find({
        left,
        right,
        secrecy: printer.secrets.ofKey(key, pair.secrecy),
        path: [...pair.path, [key, isIndex]],
      });
    }

    for (const [key, value] of ours.entries) {
      const inner = compare(key, value);
      if (inner || entriesLeft < 0) return inner;
    }
    while (ahead.size > 0 || readAhead()) {
      const inner = compare(ahead.keys().next().value, MISSING);
      if (inner) return inner;
    }
    return undefined;
  }

  return find(top) ?? (isUnsure || entriesLeft < 0 ? "unsure" : "alike");
}
