"use strict";
var _$assertsite = require("assertsite/internal");
const nodeAssert = require("node:assert");
function debugAssert(test) {
    if (!test())
        throw new RangeError("failed");
}
const isKnown = (tag) => tag === "known";
function group(entry, limit = 9) {
    let _$1;
    if (!((_$1 = entry.amount) < limit)) if (_$assertsite.tripped('["gbtshc5n","ledger.ts",13,3,"group","entry.amount < limit","check",{"rows":[["entry.amount",0],["limit",2],["entry",1,1]],"gates":[[0,"nullish"]]}]', _$1, entry, limit)) debugger;
    if (!((_$1 = entry.amount) > 0)) if (_$assertsite.tripped('["710orrse","ledger.ts",14,3,"group","entry.amount > 0","check",{"rows":[["entry.amount",0],["entry",1,1]],"gates":[[0,"nullish"]],"message":2}]', _$1, entry, `bad ${entry.amount}`)) debugger;
}
const holder = (entry) => {
    let _$1;
    if (!(_$1 = entry.isOpen)) if (_$assertsite.tripped('["4pcrdjms","ledger.ts",16,34,"holder","entry.isOpen","check",{"rows":[["entry.isOpen",0],["entry",1,1]],"gates":[[0,"falsy"]]}]', _$1, entry)) debugger;
    return (void 0);
};
const pair = (entry) => {
    let _$1, _$2;
    _$2 = 0;
    if (!(_$1 = entry.equals(_$2 = {}))) if (_$assertsite.tripped('["keu9b6ea","ledger.ts",17,32,"pair","entry.equals({})","check",{"rows":[["entry.equals({})",0],["entry",1,1]],"gates":[[0,"vague"],[0,"falsy"]],"pairs":[[["entry",1,2],["{}",2,2],true]]}]', _$1, entry, _$2)) debugger;
    return (void 0);
};
const search = (entry) => {
    let _$1, _$2, _$3_entry_tags, _$4, _$5, _$6, _$7;
    if (!(_$1 = (_$7 = (_$4 = (_$3_entry_tags = entry.tags).every, _$5 = _$2 = isKnown, _$assertsite.canWatch(_$4, _$5) ? _$4.call(_$3_entry_tags, _$assertsite.watchEvery, _$5) : _$assertsite.searchNamed("entry.tags.every", _$4, _$3_entry_tags, _$5)), _$6 = _$assertsite.decided(), _$7))) if (_$assertsite.tripped('["6m8jehmu","ledger.ts",18,34,"search","entry.tags.every(isKnown)","check",{"rows":[["entry.tags.every(isKnown)",0],["isKnown",1],["entry.tags",2,1]],"gates":[[0,"vague"]],"searches":[["entry.tags",3]]}]', _$1, _$2, _$3_entry_tags, _$6)) debugger;
    return (void 0);
};
const value = (entry) => {
    let _$1;
    if (!(_$1 = entry.amount)) if (_$assertsite.tripped('["gbb96rt0","ledger.ts",19,33,"value","entry.amount","check",{"rows":[["entry.amount",0],["entry",1,1]],"gates":[[0,"falsy"]]}]', _$1, entry)) debugger;
    return (_$1);
};
const callback = (entry) => {
    let _$1, _$2;
    _$2 = 0;
    _$1 = void (_$2 = (_$v1 => {
        try {
            debugAssert(_$v1);
        }
        catch (_$v3) {
            return (_$assertsite.threw(_$v3, '["q2emiflo","ledger.ts",20,41,"callback","() => entry.amount > 1","helper",{}]'));
        }
    })(() => {
        let _$1, _$2;
        return ((_$1 = (_$2 = entry).amount) > 1 || _$assertsite.noted(false, false, '["q2emiflo",{"rows":[["entry.amount",0],["entry",1,1]],"gates":[[0,"nullish"]]}]', _$1, _$2));
    }));
    if (_$2) {
        debugger;
        _$2();
    }
    return (_$1);
};
const compared = (entry) => {
    let _$1, _$2, _$3_entry_tags;
    return (((_$v4, _$v5, _$v6, _$v7, _$v8, _$v9, _$v10) => {
        try {
            return (nodeAssert?.equal?.(_$v4, _$v5));
        }
        catch (_$v11) {
            _$v10 = _$assertsite.threw(_$v11, '["p6d43vvh","ledger.ts",21,36,"compared","nodeAssert?.equal(entry.amount, entry.tags.shift())","node",{"rows":[["entry.amount",0],["entry.tags.shift()",2],["entry",1,1],["entry.tags",3,2]],"gates":[[0,"nullish"],[2,"vague"]],"pairs":[[["entry.amount",0],["entry.tags.shift()",2]]],"compares":true}]', _$v6, _$v7, _$v8, _$v9);
            {
                debugger;
                _$v10();
            }
        }
    })(_$1 = entry.amount, _$2 = (_$3_entry_tags = entry.tags).shift(), _$1, entry, _$2, _$3_entry_tags));
};
const fatal = (entry) => {
    let _$1;
    if (!!entry) if (_$1 = _$assertsite.tripped('["n275p9ie","ledger.ts",22,33,"fatal","!entry","fatal",{"rows":[["entry",0]],"message":["fatal"]}]', entry)) {
        debugger;
        _$1();
    }
    return (void 0);
};
function useNote(entry, note = _$assertsite.nonNull(entry.note, '["if9oct4o","ledger.ts",23,39,"useNote","entry.note","check",{"rows":[["entry.note",0]]}]')) {
    return useMemo(note);
}
const useMemo = (note) => note;
module.exports = { group, holder, pair, search, value, callback, compared, fatal, useNote };
