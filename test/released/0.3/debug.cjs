var _$assertsite = require("assertsite/internal");
const nodeAssert = require("node:assert");
function must(text, ok) {
    if (!ok)
        throw new RangeError(text);
}
const own = (item) => { let _$1; if (!((_$1 = item.qty) > 0))
    if (_$assertsite.tripped('["88uqk98g","shop/shelf.ts",10,29,"own","item.qty > 0","check",{"rows":[["item.qty",0],["item",1,1]],"gates":[[0,"nullish"]],"message":2}]', _$1, item, `bad ${item.qty}`))
        debugger; return (void 0); };
const value = (item) => { let _$1; if (!(_$1 = item.qty))
    if (_$assertsite.tripped('["9gnob8uf","shop/shelf.ts",11,31,"value","item.qty","check",{"rows":[["item.qty",0],["item",1,1]],"gates":[[0,"nullish"]]}]', _$1, item))
        debugger; return _$1; };
const field = (item) => { let _$1; return ([((((_$1 = item.name) === null) || (_$1 === (void 0))) && (_$assertsite.tripped('["ge7b9lis","shop/shelf.ts",12,32,"field","item.name","check",{"rows":[["item.name",0],["item",1,1]],"gates":[[0,"nullish"]]}]', _$1, item) && (() => { debugger; })()), _$1)]); };
const method = (item) => { let _$1_item_count; return ((((_$1_item_count = item.count) === null) || (_$1_item_count === (void 0))) && (_$assertsite.tripped('["av7rdqgd","shop/shelf.ts",13,32,"method","item.count","check",{"rows":[["item.count",0],["item",1,1]],"gates":[[0,"nullish"]]}]', _$1_item_count, item) && (() => { debugger; })()), globalThis.Reflect.apply(_$1_item_count, item, [])); };
const helper = (item) => { let _$1, _$2, _$3; _$3 = 0; _$2 = void (!((_$1 = item.qty) > 0) && (_$3 = _$assertsite.trippedAdopted('["jvjj8qve","shop/shelf.ts",14,37,"helper","item.qty > 0","helper",{"rows":[["item.qty",0],["item",1,1]],"gates":[[0,"nullish"]],"message":["few"],"call":[2,["few"],[false]]}]', _$1, item, must))); if (_$3) {
    debugger;
    _$3();
} return _$2; };
const deep = (item) => { let _$1, _$2; void ((_$1 = {})); try {
    return (nodeAssert.deepEqual(item, _$1));
}
catch (_$v1) {
    _$2 = _$assertsite.threw(_$v1, '["i1c7ofr5","shop/shelf.ts",15,30,"deep","nodeAssert.deepEqual(item, {})","node",{"rows":[["item",0]],"pairs":[[["item",0],["{}",1]]],"compares":true}]', item, _$1);
    {
        debugger;
        _$2();
    }
} };
const inTurn = (item) => { let _$1, _$2, _$3_item_queue, _$4; if (!_$assertsite.sameLoosely((_$1 = item.qty), (_$2 = (_$3_item_queue = item.queue).shift())))
    if (_$4 = _$assertsite.trippedAdopted('["t0actlku","shop/shelf.ts",16,32,"inTurn","nodeAssert.equal(item.qty, item.queue.shift())","node",{"rows":[["item.qty",0],["item.queue.shift()",2],["item",1,1],["item.queue",3,2]],"gates":[[0,"nullish"],[2,"vague"]],"pairs":[[["item.qty",0],["item.queue.shift()",2]]],"call":[4,0,2],"compares":true}]', _$1, item, _$2, _$3_item_queue, nodeAssert.equal)) {
        debugger;
        _$4();
    } return (void 0); };
const fatal = (item) => { let _$1; if (!(!item))
    if (_$1 = _$assertsite.tripped('["bms8l5bd","shop/shelf.ts",17,31,"fatal","!item","fatal",{"rows":[["item",0]],"message":["fatal"]}]', item)) {
        debugger;
        _$1();
    } return (void 0); };
function keptOwn(item) {
    // assertsite-keep
    if (!(!item))
        if (_$assertsite.tripped('["4h6mq705","shop/shelf.ts",20,3,"keptOwn","!item","check",{"rows":[["item",0]]}]', item))
            debugger;
}
function keptNode(item) {
    let _$1;
    // assertsite-keep
    if (!(!item))
        if (_$1 = _$assertsite.trippedAdopted('["7e51611u","shop/shelf.ts",24,3,"keptNode","!item","node",{"rows":[["item",0]],"call":[1,[false]]}]', item, nodeAssert)) {
            debugger;
            _$1();
        }
}
module.exports = { own, value, field, method, helper, deep, inTurn, fatal, keptOwn, keptNode };
