"use strict";
var _$assertsite = require("assertsite/internal");
var _$v1 = /* @__PURE__ */ _$assertsite.observedSite('["gbtshc5n","",0,0,"","","check",{}]'), _$v2 = /* @__PURE__ */ _$assertsite.observedSite('["710orrse","",0,0,"","","check",{}]', _$v1), _$v3 = /* @__PURE__ */ _$assertsite.observedSite('["4pcrdjms","",0,0,"","","check",{}]'), _$watch = _$assertsite.watch, _$v4 = /* @__PURE__ */ _$assertsite.observedSite('["keu9b6ea","",0,0,"","","check",{}]'), _$v5 = /* @__PURE__ */ _$assertsite.observedSite('["6m8jehmu","",0,0,"","","check",{}]'), _$v6 = /* @__PURE__ */ _$assertsite.observedSite('["gbb96rt0","",0,0,"","","check",{}]'), _$v7 = /* @__PURE__ */ _$assertsite.observedSite('["q2emiflo","",0,0,"","","check",{}]'), _$v10 = /* @__PURE__ */ _$assertsite.observedSite('["p6d43vvh","",0,0,"","","check",{}]'), _$v14 = /* @__PURE__ */ _$assertsite.observedSite('["if9oct4o","",0,0,"","","check",{}]');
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
    catch (_$v16) {
    }
    _$1_failed && _$v1.explain(_$1_failed, (entry, limit) => {
        if (!(entry.amount < limit)) return ([]);
    }, void 0, entry, limit);
    _$1_failed && _$v2.explain(_$1_failed, entry => {
        if (!(entry.amount > 0)) return ([]);
    }, void 0, entry);
}
const holder = (entry) => void (typeof _$watch !== "undefined" && _$watch.on && _$v3.run(entry => {
    if (!entry.isOpen) return ([]);
}, void 0, entry));
const pair = (entry) => void (typeof _$watch !== "undefined" && _$watch.on && _$v4.run(entry => {
    if (!_$v4.track(entry.equals({}))) return ([]);
}, void 0, entry));
const search = (entry) => void (typeof _$watch !== "undefined" && _$watch.on && _$v5.run(entry => {
    if (!_$v5.track(entry.tags.every(_$v5.trackCalls(isKnown)))) return ([]);
}, void 0, entry));
const value = (entry) => {
    let _$1;
    return ((_$1 = entry.amount, typeof _$watch !== "undefined" && _$watch.on && (!_$1 ? _$v6.run((entry, _$1) => {
        return ([]);
    }, void 0, entry, _$1) : _$v6.passed()), _$1));
};
const callback = (entry) => void (typeof _$watch !== "undefined" && _$watch.on && _$v7.run((entry, _$v8) => {
    try {
        _$v7.track(debugAssert(..._$v8 = [() => entry.amount > 1]));
    }
    catch (_$v9) {
        if (_$v8) return ([]);
        throw _$v9;
    }
}, void 0, entry));
const compared = (entry) => {
    let _$1, _$2, _$3;
    return (void (_$1 = typeof _$watch !== "undefined" && _$watch.on && ((..._$v11) => {
        return (nodeAssert?.equal?.(..._$v11));
    }), _$2 = typeof _$watch !== "undefined" && _$watch.on && _$assertsite.early(() => {
        return (entry.amount);
    }), _$3 = entry.tags.shift(), _$1 && _$2 && (typeof _$watch !== "undefined" && _$watch.on) && _$v10.run((entry, _$1, _$2, _$3, _$v12) => {
        try {
            _$v10.track(_$1?.(..._$v12 = [_$2(), _$3]));
        }
        catch (_$v13) {
            if (_$v12) return ([]);
            throw _$v13;
        }
    }, void 0, entry, _$1, _$2, _$3)));
};
const fatal = (entry) => void (!!entry && _$assertsite.violated("n275p9ie"));
function useNote(entry, note = (() => {
    let _$v15;
    [_$v15].pop();
    return ((_$v15 = entry.note, typeof _$watch !== "undefined" && _$watch.on && (_$v15 === null || _$v15 === void 0 ? _$v14.run(_$v15 => {
        return ([]);
    }, void 0, _$v15) : _$v14.passed()), _$v15));
})()) {
    return useMemo(note);
}
const useMemo = (note) => note;
module.exports = { group, holder, pair, search, value, callback, compared, fatal, useNote };
