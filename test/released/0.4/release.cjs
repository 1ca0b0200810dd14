"use strict";
var _$assertsite = require("assertsite/internal");
function debugAssert(test) {
    if (!test())
        throw new RangeError("failed");
}
const isKnown = (tag) => tag === "known";
function group(entry, limit = 9) {
}
const holder = (entry) => void 0;
const pair = (entry) => void 0;
const search = (entry) => void 0;
const value = (entry) => entry.amount;
const callback = (entry) => void void 0;
const compared = (entry) => void entry.tags.shift();
const fatal = (entry) => void (!!entry && _$assertsite.violated("n275p9ie", "fatal"));
function useNote(entry, note = entry.note) {
    return useMemo(note);
}
const useMemo = (note) => note;
module.exports = { group, holder, pair, search, value, callback, compared, fatal, useNote };
