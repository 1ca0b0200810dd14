var _$assertsite = require("assertsite/internal");
const nodeAssert = require("node:assert");
const { assert, invariant, verify } = require("assertsite");
function must(text, ok) {
    if (!ok)
        throw new RangeError(text);
}
const own = (item) => { let _$1, _$2; return (void (_$2 = !((_$1 = item.qty) > 0), _$2 &&= _$assertsite.check(true, '["88uqk98g","shop/shelf.ts",10,29,"own","item.qty > 0","check",{"rows":[["item.qty",0],["item",1,1]],"gates":[[0,"nullish"]],"message":2}]', _$1, item, `bad ${item.qty}`))); };
const value = (item) => { let _$1; return (_$assertsite.check(!(_$1 = item.qty), '["9gnob8uf","shop/shelf.ts",11,31,"value","item.qty","check",{"rows":[["item.qty",0],["item",1,1]],"gates":[[0,"nullish"]]}]', _$1, item), _$1); };
const field = (item) => { let _$1, _$2; return ([(_$2 = [null, void 0].includes((_$1 = item.name)), _$2 &&= _$assertsite.check(true, '["ge7b9lis","shop/shelf.ts",12,32,"field","item.name","check",{"rows":[["item.name",0],["item",1,1]],"gates":[[0,"nullish"]]}]', _$1, item), _$1)]); };
const method = (item) => { let _$1_item_count, _$2; return (_$2 = [null, void 0].includes((_$1_item_count = item.count)), _$2 &&= _$assertsite.check(true, '["av7rdqgd","shop/shelf.ts",13,32,"method","item.count","check",{"rows":[["item.count",0],["item",1,1]],"gates":[[0,"nullish"]]}]', _$1_item_count, item), globalThis.Reflect.apply(_$1_item_count, item, [])); };
const helper = (item) => { let _$1; return (void (_$assertsite.checkAdopted(!((_$1 = item.qty) > 0), '["jvjj8qve","shop/shelf.ts",14,37,"helper","item.qty > 0","helper",{"rows":[["item.qty",0],["item",1,1]],"gates":[[0,"nullish"]],"message":["few"],"call":[2,["few"],[false]]}]', _$1, item, must))); };
const deep = (item) => { let _$1, _$2_nodeAssert; return (_$assertsite.apply((_$2_nodeAssert = nodeAssert).deepEqual, _$2_nodeAssert, [item, (_$1 = {})], '["i1c7ofr5","shop/shelf.ts",15,30,"deep","nodeAssert.deepEqual(item, {})","node",{"rows":[["item",0]],"pairs":[[["item",0],["{}",1]]],"compares":true}]', item, _$1)); };
const inTurn = (item) => { let _$1, _$2, _$3_item_queue; return (void _$assertsite.checkAdopted(!_$assertsite.sameLoosely((_$1 = item.qty), (_$2 = (_$3_item_queue = item.queue).shift())), '["t0actlku","shop/shelf.ts",16,32,"inTurn","nodeAssert.equal(item.qty, item.queue.shift())","node",{"rows":[["item.qty",0],["item.queue.shift()",2],["item",1,1],["item.queue",3,2]],"gates":[[0,"nullish"],[2,"vague"]],"pairs":[[["item.qty",0],["item.queue.shift()",2]]],"call":[4,0,2],"compares":true}]', _$1, item, _$2, _$3_item_queue, nodeAssert.equal)); };
const fatal = (item) => (void _$assertsite.check(!(!item), '["bms8l5bd","shop/shelf.ts",17,31,"fatal","!item","fatal",{"rows":[["item",0]],"message":["fatal"]}]', item));
function keptOwn(item) {
    // assertsite-keep
    (_$assertsite.check(!(!item), '["4h6mq705","shop/shelf.ts",20,3,"keptOwn","!item","check",{"rows":[["item",0]]}]', item));
}
function keptNode(item) {
    // assertsite-keep
    (_$assertsite.checkAdopted(!(!item), '["7e51611u","shop/shelf.ts",24,3,"keptNode","!item","node",{"rows":[["item",0]],"call":[1,[false]]}]', item, nodeAssert));
}
module.exports = { own, value, field, method, helper, deep, inTurn, fatal, keptOwn, keptNode };
