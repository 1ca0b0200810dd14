"use strict";
var _$assertsite = require("assertsite/internal");
const nodeAssert = require("node:assert");
const { assert, invariant, verify } = require("assertsite");
function debugAssert(test) {
    if (!test())
        throw new RangeError("failed");
}
const isKnown = (tag) => tag === "known";
function group(entry, limit = 9) {
    let _$1, _$2;
    _$assertsite.check(!((_$1 = entry.amount) < limit), '["gbtshc5n","ledger.ts",13,3,"group","entry.amount < limit","check",{"rows":[["entry.amount",0],["limit",2],["entry",1,1]],"gates":[[0,"nullish"]]}]', _$1, entry, limit);
    (_$2 = !((_$1 = entry.amount) > 0), _$2 &&= _$assertsite.check(true, '["710orrse","ledger.ts",14,3,"group","entry.amount > 0","check",{"rows":[["entry.amount",0],["entry",1,1]],"gates":[[0,"nullish"]],"message":2}]', _$1, entry, `bad ${entry.amount}`));
}
const holder = (entry) => {
    let _$1;
    return (void _$assertsite.check(!(_$1 = entry.isOpen), '["4pcrdjms","ledger.ts",16,34,"holder","entry.isOpen","check",{"rows":[["entry.isOpen",0],["entry",1,1]],"gates":[[0,"falsy"]]}]', _$1, entry));
};
const pair = (entry) => {
    let _$1, _$2;
    return (void (_$2 = 0, _$assertsite.check(!(_$1 = entry.equals(_$2 = {})), '["keu9b6ea","ledger.ts",17,32,"pair","entry.equals({})","check",{"rows":[["entry.equals({})",0],["entry",1,1]],"gates":[[0,"vague"],[0,"falsy"]],"pairs":[[["entry",1,2],["{}",2,2],true]]}]', _$1, entry, _$2)));
};
const search = (entry) => {
    let _$1, _$2, _$3_entry_tags, _$4;
    return (void _$assertsite.check(!(_$1 = [_$assertsite.searchNamed("entry.tags.every", (_$3_entry_tags = entry.tags).every, _$3_entry_tags, _$2 = isKnown), _$4 = _$assertsite.decided()][0]), '["6m8jehmu","ledger.ts",18,34,"search","entry.tags.every(isKnown)","check",{"rows":[["entry.tags.every(isKnown)",0],["isKnown",1],["entry.tags",2,1]],"gates":[[0,"vague"]],"searches":[["entry.tags",3]]}]', _$1, _$2, _$3_entry_tags, _$4));
};
const value = (entry) => {
    let _$1;
    return ((_$assertsite.check(!(_$1 = entry.amount), '["gbb96rt0","ledger.ts",19,33,"value","entry.amount","check",{"rows":[["entry.amount",0],["entry",1,1]],"gates":[[0,"falsy"]]}]', _$1, entry), _$1));
};
const callback = (entry) => void _$assertsite.apply(debugAssert, void 0, [() => {
        let _$1, _$2;
        return (_$assertsite.noted((_$1 = (_$2 = entry).amount) > 1, false, '["q2emiflo",{"rows":[["entry.amount",0],["entry",1,1]],"gates":[[0,"nullish"]]}]', _$1, _$2));
    }], '["q2emiflo","ledger.ts",20,41,"callback","() => entry.amount > 1","helper",{}]');
const compared = (entry) => {
    let _$1, _$2, _$3_entry_tags, _$4_nodeAssert;
    return (_$assertsite.apply((_$4_nodeAssert = nodeAssert)?.equal, _$4_nodeAssert, [_$1 = entry.amount, _$2 = (_$3_entry_tags = entry.tags).shift()], '["p6d43vvh","ledger.ts",21,36,"compared","nodeAssert?.equal(entry.amount, entry.tags.shift())","node",{"rows":[["entry.amount",0],["entry.tags.shift()",2],["entry",1,1],["entry.tags",3,2]],"gates":[[0,"nullish"],[2,"vague"]],"pairs":[[["entry.amount",0],["entry.tags.shift()",2]]],"compares":true,"isOptional":true}]', _$1, entry, _$2, _$3_entry_tags));
};
const fatal = (entry) => void _$assertsite.check(!!entry, '["n275p9ie","ledger.ts",22,33,"fatal","!entry","fatal",{"rows":[["entry",0]],"message":["fatal"]}]', entry);
function useNote(entry, note = _$assertsite.nonNull(entry.note, '["if9oct4o","ledger.ts",23,39,"useNote","entry.note","check",{"rows":[["entry.note",0]]}]')) {
    return useMemo(note);
}
const useMemo = (note) => note;
module.exports = { group, holder, pair, search, value, callback, compared, fatal, useNote };
