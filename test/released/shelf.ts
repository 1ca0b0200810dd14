const nodeAssert = require("node:assert");
const { assert, invariant, verify } = require("assertsite");

type Item = { qty: number; name?: string; queue: number[]; count?(): number };

function must(text: string, ok: unknown) {
  if (!ok) throw new RangeError(text);
}

const own = (item: Item) => assert(item.qty > 0, `bad ${item.qty}`);
const value = (item: Item) => verify(item.qty);
const field = (item: Item) => [item.name!];
const method = (item: Item) => item.count!();
const helper = (item: Item) => void must("few", item.qty > 0);
const deep = (item: Item) => nodeAssert.deepEqual(item, {});
const inTurn = (item: Item) => nodeAssert.equal(item.qty, item.queue.shift());
const fatal = (item: Item) => invariant(!item, "fatal");
function keptOwn(item: Item) {
  // assertsite-keep
  assert(!item);
}
function keptNode(item: Item) {
  // assertsite-keep
  nodeAssert(!item);
}

module.exports = { own, value, field, method, helper, deep, inTurn, fatal, keptOwn, keptNode };
