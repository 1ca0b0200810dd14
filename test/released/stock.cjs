const nodeAssert = require("node:assert");
const { assert, defined, invariant, trace } = require("assertsite");

const own = (item, ssn) => assert(ssn && item.qty > 0, `bad ${ssn}`);
const lazy = (item) => defined(item.name, `no name: ${item.qty}`);
const every = (item) => assert([item].every((row) => row.qty > 0));
const some = (item) => assert(![item].some((row) => row.qty === 0));
const fatal = (item) => invariant(item.qty > 0, "fatal");
const equal = (item) => nodeAssert.equal(item.qty, item.most);
const strict = (item) => nodeAssert.strictEqual(item.qty, item.most);
const unequal = (item) => nodeAssert.notEqual(item.qty, item.qty);
const strictlyUnequal = (item) => nodeAssert.notStrictEqual(item.qty, item.qty);
const deep = (item) => nodeAssert.deepEqual(item, {});
const traced = (item) => trace("seen", item.qty);
function alone(item) {
  const ok = require("node:assert");
  ok(item.qty);
}
function useItem(item) {
  assert(item.qty, `in a hook: ${item.qty}`);
}

module.exports = { own, lazy, every, some, fatal, equal, strict, unequal, strictlyUnequal, deep, traced, alone, useItem };
