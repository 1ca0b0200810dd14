var _$assertsite = require("assertsite/internal"); 


const own = (item, ssn) => (void 0);
const lazy = (item) => (item.name);
const every = (item) => (void 0);
const some = (item) => (void 0);
const fatal = (item) => (void (!(item.qty > 0) && _$assertsite.violated("2rknn90n", "fatal")));
const equal = (item) => (void 0);
const strict = (item) => (void 0);
const unequal = (item) => (void 0);
const strictlyUnequal = (item) => (void 0);
const deep = (item) => (void 0);
const traced = (item) => (void 0);
function alone(item) {
  
  
}
function useItem(item) {
  
}

module.exports = { own, lazy, every, some, fatal, equal, strict, unequal, strictlyUnequal, deep, traced, alone, useItem };
