const nodeAssert = require("node:assert");
const { assert, invariant, verify } = require("assertsite");

type Entry = { amount: number; isOpen?: boolean; note?: string; tags: string[]; equals(other: unknown): boolean };

function debugAssert(test: () => boolean) {
  if (!test()) throw new RangeError("failed");
}

const isKnown = (tag: string) => tag === "known";

function group(entry: Entry, limit = 9) {
  assert(entry.amount < limit);
  assert(entry.amount > 0, `bad ${entry.amount}`);
}
const holder = (entry: Entry) => assert(entry.isOpen);
const pair = (entry: Entry) => assert(entry.equals({}));
const search = (entry: Entry) => assert(entry.tags.every(isKnown));
const value = (entry: Entry) => verify(entry.amount);
const callback = (entry: Entry) => void debugAssert(() => entry.amount > 1);
const compared = (entry: Entry) => nodeAssert?.equal(entry.amount, entry.tags.shift());
const fatal = (entry: Entry) => invariant(!entry, "fatal");
function useNote(entry: Entry, note = entry.note!) {
  return useMemo(note);
}
const useMemo = (note: string) => note;

module.exports = { group, holder, pair, search, value, callback, compared, fatal, useNote };
