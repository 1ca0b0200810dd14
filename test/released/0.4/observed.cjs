"use strict";
var _$assertsite = require("assertsite/internal");
var _$v1 = /* @__PURE__ */ _$assertsite.observedSite('["gbtshc5n","ledger.ts",13,3,"group","entry.amount < limit","check",{"observed":1,"rows":[["entry.amount",0],["limit",2],["entry",1,1]],"gates":[[0,"nullish"]]}]'), _$v3 = /* @__PURE__ */ _$assertsite.observedSite('["710orrse","ledger.ts",14,3,"group","entry.amount > 0","check",{"observed":1,"rows":[["entry.amount",0],["entry",1,1]],"gates":[[0,"nullish"]],"message":2}]', _$v1), _$v5 = /* @__PURE__ */ _$assertsite.observedSite('["4pcrdjms","ledger.ts",16,34,"holder","entry.isOpen","check",{"observed":1,"rows":[["entry.isOpen",0],["entry",1,1]],"gates":[[0,"falsy"]]}]'), _$watch = _$assertsite.watch, _$v7 = /* @__PURE__ */ _$assertsite.observedSite('["keu9b6ea","ledger.ts",17,32,"pair","entry.equals({})","check",{"observed":1,"rows":[["entry.equals({})",0],["entry",1,1]],"gates":[[0,"vague"],[0,"falsy"]],"pairs":[[["entry",1,2],["{}",2,2],true]]}]'), _$v10 = /* @__PURE__ */ _$assertsite.observedSite('["6m8jehmu","ledger.ts",18,34,"search","entry.tags.every(isKnown)","check",{"observed":1,"rows":[["entry.tags.every(isKnown)",0],["isKnown",1],["entry.tags",2,1]],"gates":[[0,"vague"]]}]'), _$v14 = /* @__PURE__ */ _$assertsite.observedSite('["gbb96rt0","ledger.ts",19,33,"value","entry.amount","check",{"observed":1,"rows":[["entry.amount",0],["entry",1,1]],"gates":[[0,"falsy"]]}]'), _$v15 = /* @__PURE__ */ _$assertsite.observedSite('["q2emiflo","ledger.ts",20,41,"callback","() => entry.amount > 1","check",{"observed":1}]'), _$v18 = /* @__PURE__ */ _$assertsite.observedSite('["p6d43vvh","ledger.ts",21,36,"compared","nodeAssert?.equal(entry.amount, entry.tags.shift())","check",{"observed":1,"rows":[["entry.tags.shift()",0],["entry.tags",1,1]],"gates":[[0,"vague"]]}]'), _$v22 = /* @__PURE__ */ _$assertsite.observedSite('["if9oct4o","ledger.ts",23,39,"useNote","entry.note","check",{"observed":1,"rows":[["entry.note",0],["entry",1,1]],"gates":[[0,"nullish"]]}]');
const nodeAssert = require("node:assert");
function debugAssert(test) {
    if (!test())
        throw new RangeError("failed");
}
const isKnown = (tag) => tag === "known";
function group(entry, limit = 9) {
    let _$1_failed;
    _$1_failed = 0;
    try {
        _$watch.on && (_$1_failed = 1, entry.amount < limit) && (_$1_failed = 2, entry.amount > 0) && (_$1_failed = 0, _$v1.passed());
    }
    catch (_$v25) {
    }
    _$1_failed && _$v1.explain(_$1_failed, (entry, limit, _$v2) => {
        if (!((_$v2 = entry.amount) < limit)) return ([_$v2, entry, limit]);
    }, void 0, entry, limit);
    _$1_failed && _$v3.explain(_$1_failed, (entry, _$v4) => {
        if (!((_$v4 = entry.amount) > 0)) return ([_$v4, entry, `bad ${entry.amount}`]);
    }, void 0, entry);
}
const holder = (entry) => void (typeof _$watch !== "undefined" && _$watch.on && _$v5.run((entry, _$v6) => {
    if (!(_$v6 = entry.isOpen)) return ([_$v6, entry]);
}, void 0, entry));
const pair = (entry) => void (typeof _$watch !== "undefined" && _$watch.on && _$v7.run((entry, _$v8, _$v9) => {
    if (!(_$v8 = _$v7.track(entry.equals(_$v9 = {})))) return ([_$v8, entry, _$v9]);
}, void 0, entry));
const search = (entry) => void (typeof _$watch !== "undefined" && _$watch.on && _$v10.run((entry, _$v11, _$v12, _$v13) => {
    if (!(_$v11 = _$v10.track((_$v13 = entry.tags).every(_$v12 = _$v10.trackCalls(isKnown))))) return ([_$v11, _$v12, _$v13]);
}, void 0, entry));
const value = (entry) => {
    let _$1;
    return ((_$1 = entry.amount, typeof _$watch !== "undefined" && _$watch.on && (!_$1 ? _$v14.run((entry, _$1) => {
        return ([_$1, entry]);
    }, void 0, entry, _$1) : _$v14.passed()), _$1));
};
const callback = (entry) => void (typeof _$watch !== "undefined" && _$watch.on && _$v15.run((entry, _$v16) => {
    try {
        _$v15.track(debugAssert(..._$v16 = [() => entry.amount > 1]));
    }
    catch (_$v17) {
        if (_$v16) return ([]);
        throw _$v17;
    }
}, void 0, entry));
const compared = (entry) => {
    let _$1, _$2, _$3, _$4_entry_tags;
    return (void (_$1 = typeof _$watch !== "undefined" && _$watch.on && ((..._$v19) => {
        return (nodeAssert?.equal?.(..._$v19));
    }), _$2 = typeof _$watch !== "undefined" && _$watch.on && _$assertsite.early(() => {
        return (entry.amount);
    }), _$3 = (_$4_entry_tags = entry.tags).shift(), _$1 && _$2 && (typeof _$watch !== "undefined" && _$watch.on) && _$v18.run((entry, _$1, _$2, _$3, _$4_entry_tags, _$v20) => {
        try {
            _$v18.track(_$1?.(..._$v20 = [_$2(), _$3]));
        }
        catch (_$v21) {
            if (_$v20) return ([_$3, _$4_entry_tags]);
            throw _$v21;
        }
    }, void 0, entry, _$1, _$2, _$3, _$4_entry_tags)));
};
const fatal = (entry) => void (!!entry && _$assertsite.violated("n275p9ie", "fatal", void 0, _$assertsite.where('["n275p9ie","ledger.ts",22,33,"fatal","!entry","fatal",{"observed":1,"rows":[["entry",0]]}]', entry)));
function useNote(entry, note = (() => {
    let _$v23, _$v24;
    [_$v23, _$v24].pop();
    return ((_$v23 = (_$v24 = entry).note, typeof _$watch !== "undefined" && _$watch.on && (_$v23 === null || _$v23 === void 0 ? _$v22.run((_$v23, _$v24) => {
        return ([_$v23, _$v24]);
    }, void 0, _$v23, _$v24) : _$v22.passed()), _$v23));
})()) {
    return useMemo(note);
}
const useMemo = (note) => note;
module.exports = { group, holder, pair, search, value, callback, compared, fatal, useNote };
