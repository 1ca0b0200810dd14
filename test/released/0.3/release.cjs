var _$assertsite = require("assertsite/internal");
const nodeAssert = require("node:assert");
const { assert, } = require("assertsite");
function must(text, ok) {
    if (!ok)
        throw new RangeError(text);
}
const own = (item) => (void 0);
const value = (item) => (item.qty);
const field = (item) => [item.name];
const method = (item) => item.count();
const helper = (item) => void (void 0);
const deep = (item) => (void 0);
const inTurn = (item) => (void item.queue.shift());
const fatal = (item) => (void (!(!item) && _$assertsite.violated("bms8l5bd", "fatal")));
function keptOwn(item) {
    // assertsite-keep
    assert(!item);
}
function keptNode(item) {
    // assertsite-keep
    nodeAssert(!item);
}
module.exports = { own, value, field, method, helper, deep, inTurn, fatal, keptOwn, keptNode };
