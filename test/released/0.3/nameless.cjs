var _$assertsite = require("assertsite/internal");
const nodeAssert = require("node:assert");
const { assert, } = require("assertsite");
function must(text, ok) {
    if (!ok)
        throw new RangeError(text);
}
const own = (item) => (void (_$assertsite.watch.on && _$assertsite.saw(((item) => { try {
    if (!(item.qty > 0))
        return (['["88uqk98g","",0,0,"","","check",{}]']);
}
catch (_$v1) {
    return ([true, '["88uqk98g","",0,0,"","","check",{}]', _$v1]);
} })(item))));
const value = (item) => { let _$1; return ((_$1 = item.qty), (!_$1 && _$assertsite.watch.on) && _$assertsite.saw(((item, _$1) => { try {
    return (['["9gnob8uf","",0,0,"","","check",{}]']);
}
catch (_$v2) {
    return ([true, '["9gnob8uf","",0,0,"","","check",{}]', _$v2]);
} })(item, _$1)), _$1); };
const field = (item) => { let _$1; return ([((_$1 = item.name), (((_$1 === null) || (_$1 === (void 0))) && _$assertsite.watch.on) && _$assertsite.saw(((item, _$1) => { try {
        return (['["ge7b9lis","",0,0,"","","check",{}]']);
    }
    catch (_$v3) {
        return ([true, '["ge7b9lis","",0,0,"","","check",{}]', _$v3]);
    } })(item, _$1)), _$1)]); };
const method = (item) => { let _$1_item_count; return ((_$1_item_count = item.count), (((_$1_item_count === null) || (_$1_item_count === (void 0))) && _$assertsite.watch.on) && _$assertsite.saw(((item, _$1_item_count) => { try {
    return (['["av7rdqgd","",0,0,"","","check",{}]']);
}
catch (_$v4) {
    return ([true, '["av7rdqgd","",0,0,"","","check",{}]', _$v4]);
} })(item, _$1_item_count)), globalThis.Reflect.apply(_$1_item_count, item, [])); };
const helper = (item) => void (_$assertsite.watch.on && _$assertsite.saw(((item) => { try {
    if (!(item.qty > 0))
        return (['["jvjj8qve","",0,0,"","","check",{}]']);
}
catch (_$v5) {
    return ([true, '["jvjj8qve","",0,0,"","","check",{}]', _$v5]);
} })(item)));
const deep = (item) => (void (_$assertsite.watch.on && _$assertsite.saw(((item, _$v6) => { try {
    nodeAssert.deepEqual(..._$v6 = [item, {}]);
}
catch (_$v7) {
    if (_$v6)
        return (['["i1c7ofr5","",0,0,"","","check",{}]']);
    return ([true, '["i1c7ofr5","",0,0,"","","check",{}]', _$v7]);
} })(item))));
const inTurn = (item) => { let _$1, _$2; return (void (_$1 = _$assertsite.watch.on && _$assertsite.early(() => { return (item.qty); }), (_$2 = item.queue.shift()), (_$1 && _$assertsite.watch.on) && _$assertsite.saw(((item, _$1, _$2, _$v8) => { try {
    nodeAssert.equal(..._$v8 = [_$1(), _$2]);
}
catch (_$v9) {
    if (_$v8)
        return (['["t0actlku","",0,0,"","","check",{}]']);
    return ([true, '["t0actlku","",0,0,"","","check",{}]', _$v9]);
} })(item, _$1, _$2)))); };
const fatal = (item) => (void (!(!item) && _$assertsite.violated("bms8l5bd")));
function keptOwn(item) {
    // assertsite-keep
    (_$assertsite.sited(assert, '["4h6mq705","",0,0,"","","check",{}]'))(!item);
}
function keptNode(item) {
    // assertsite-keep
    try {
        nodeAssert(!item);
    }
    catch (_$v10) {
        throw (_$assertsite.keptThrew(_$v10, '["7e51611u","",0,0,"","","node",{}]'));
    }
}
module.exports = { own, value, field, method, helper, deep, inTurn, fatal, keptOwn, keptNode };
