var _$assertsite = require("assertsite/internal");
const nodeAssert = require("node:assert");
const { assert, } = require("assertsite");
function must(text, ok) {
    if (!ok)
        throw new RangeError(text);
}
const own = (item) => (void (_$assertsite.watch.on && _$assertsite.saw(((item, _$v1) => { try {
    if (!((_$v1 = item.qty) > 0))
        return (['["88uqk98g","shop/shelf.ts",10,29,"own","item.qty > 0","check",{"observed":1,"rows":[["item.qty",0],["item",1,1]],"gates":[[0,"nullish"]],"message":2}]', _$v1, item, `bad ${item.qty}`]);
}
catch (_$v2) {
    return ([true, '["88uqk98g","shop/shelf.ts",10,29,"own","item.qty > 0","check",{"observed":1,"rows":[["item.qty",0],["item",1,1]],"gates":[[0,"nullish"]],"message":2}]', _$v2]);
} })(item))));
const value = (item) => { let _$1; return ((_$1 = item.qty), (!_$1 && _$assertsite.watch.on) && _$assertsite.saw(((item, _$1) => { try {
    return (['["9gnob8uf","shop/shelf.ts",11,31,"value","item.qty","check",{"observed":1,"rows":[["item.qty",0],["item",1,1]],"gates":[[0,"nullish"]]}]', _$1, item]);
}
catch (_$v3) {
    return ([true, '["9gnob8uf","shop/shelf.ts",11,31,"value","item.qty","check",{"observed":1,"rows":[["item.qty",0],["item",1,1]],"gates":[[0,"nullish"]]}]', _$v3]);
} })(item, _$1)), _$1); };
const field = (item) => { let _$1; return ([((_$1 = item.name), (((_$1 === null) || (_$1 === (void 0))) && _$assertsite.watch.on) && _$assertsite.saw(((item, _$1) => { try {
        return (['["ge7b9lis","shop/shelf.ts",12,32,"field","item.name","check",{"observed":1,"rows":[["item.name",0],["item",1,1]],"gates":[[0,"nullish"]]}]', _$1, item]);
    }
    catch (_$v4) {
        return ([true, '["ge7b9lis","shop/shelf.ts",12,32,"field","item.name","check",{"observed":1,"rows":[["item.name",0],["item",1,1]],"gates":[[0,"nullish"]]}]', _$v4]);
    } })(item, _$1)), _$1)]); };
const method = (item) => { let _$1_item_count; return ((_$1_item_count = item.count), (((_$1_item_count === null) || (_$1_item_count === (void 0))) && _$assertsite.watch.on) && _$assertsite.saw(((item, _$1_item_count) => { try {
    return (['["av7rdqgd","shop/shelf.ts",13,32,"method","item.count","check",{"observed":1,"rows":[["item.count",0],["item",1,1]],"gates":[[0,"nullish"]]}]', _$1_item_count, item]);
}
catch (_$v5) {
    return ([true, '["av7rdqgd","shop/shelf.ts",13,32,"method","item.count","check",{"observed":1,"rows":[["item.count",0],["item",1,1]],"gates":[[0,"nullish"]]}]', _$v5]);
} })(item, _$1_item_count)), globalThis.Reflect.apply(_$1_item_count, item, [])); };
const helper = (item) => void (_$assertsite.watch.on && _$assertsite.saw(((item, _$v6) => { try {
    if (!((_$v6 = item.qty) > 0))
        return (['["jvjj8qve","shop/shelf.ts",14,37,"helper","item.qty > 0","check",{"observed":1,"rows":[["item.qty",0],["item",1,1]],"gates":[[0,"nullish"]],"message":["few"]}]', _$v6, item]);
}
catch (_$v7) {
    return ([true, '["jvjj8qve","shop/shelf.ts",14,37,"helper","item.qty > 0","check",{"observed":1,"rows":[["item.qty",0],["item",1,1]],"gates":[[0,"nullish"]],"message":["few"]}]', _$v7]);
} })(item)));
const deep = (item) => (void (_$assertsite.watch.on && _$assertsite.saw(((item, _$v8) => { try {
    nodeAssert.deepEqual(..._$v8 = [item, {}]);
}
catch (_$v9) {
    if (_$v8)
        return (['["i1c7ofr5","shop/shelf.ts",15,30,"deep","nodeAssert.deepEqual(item, {})","check",{"observed":1,"rows":[["item",0]]}]', item]);
    return ([true, '["i1c7ofr5","shop/shelf.ts",15,30,"deep","nodeAssert.deepEqual(item, {})","check",{"observed":1,"rows":[["item",0]]}]', _$v9]);
} })(item))));
const inTurn = (item) => { let _$1, _$2, _$3_item_queue; return (void (_$1 = _$assertsite.watch.on && _$assertsite.early(() => { return (item.qty); }), (_$2 = (_$3_item_queue = item.queue).shift()), (_$1 && _$assertsite.watch.on) && _$assertsite.saw(((item, _$1, _$2, _$3_item_queue, _$v10) => { try {
    nodeAssert.equal(..._$v10 = [_$1(), _$2]);
}
catch (_$v11) {
    if (_$v10)
        return (['["t0actlku","shop/shelf.ts",16,32,"inTurn","nodeAssert.equal(item.qty, item.queue.shift())","check",{"observed":1,"rows":[["item.queue.shift()",0],["item.queue",1,1]],"gates":[[0,"vague"]]}]', _$2, _$3_item_queue]);
    return ([true, '["t0actlku","shop/shelf.ts",16,32,"inTurn","nodeAssert.equal(item.qty, item.queue.shift())","check",{"observed":1,"rows":[["item.queue.shift()",0],["item.queue",1,1]],"gates":[[0,"vague"]]}]', _$v11]);
} })(item, _$1, _$2, _$3_item_queue)))); };
const fatal = (item) => (void (!(!item) && _$assertsite.violated("bms8l5bd", "fatal", void 0, _$assertsite.where('["bms8l5bd","shop/shelf.ts",17,31,"fatal","!item","fatal",{"observed":1,"rows":[["item",0]]}]', item))));
function keptOwn(item) {
    // assertsite-keep
    (_$assertsite.sited(assert, '["4h6mq705","shop/shelf.ts",20,3,"keptOwn","!item","check",{"observed":1,"rows":[["item",0]]}]', item))(!item);
}
function keptNode(item) {
    // assertsite-keep
    try {
        nodeAssert(!item);
    }
    catch (_$v12) {
        throw (_$assertsite.keptThrew(_$v12, '["7e51611u","shop/shelf.ts",24,3,"keptNode","!item","node",{"observed":1,"rows":[["item",0]]}]', item));
    }
}
module.exports = { own, value, field, method, helper, deep, inTurn, fatal, keptOwn, keptNode };
