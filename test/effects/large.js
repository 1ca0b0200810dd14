// Generates large files. In each, the last assert has a side effect, and the analysis must follow a long chain or compare
// many definitions. They show that the analysis does not overflow the stack or give up.
const times = (count, line) => Array.from({ length: count }, (_, index) => line(index, index + 1)).join("\n");

export const large = {
  "a chain of calls": (count) =>
    `${times(count, (i, next) => `function f${i}(a) { return f${next}(a) }`)}
    function f${count}(a) { a.x = 1 } assert(f0(state))`,
  "a ring of calls, with an assert for each": (count) =>
    `${times(count, (i, next) => `function f${i}() { return f${next}() } assert(f${i}());`)}
    function f${count}() { return f0() + n++ }`,
  "a chain of aliases": (count) =>
    `const f0 = () => n++; ${times(count, (i, next) => `const f${next} = f${i};`)} assert(f${count}())`,
  "a chain of results": (count) =>
    `${times(count, (i, next) => `const f${i} = () => f${next}();`)} const f${count} = () => list; assert(f0().sort())`,
  "a chain of methods": (count) =>
    `const o = { ${times(count, (i, next) => `m${i}() { return o.m${next}() },`)} m${count}() { n++ } }; assert(o.m0())`,
  "a chain of superclasses": (count) =>
    `class C0 { constructor() { n++ } } ${times(count, (i, next) => `class C${next} extends C${i} { m() {} }`)}
    assert(new C${count}().m())`,
  "methods of one name": (count) =>
    `${times(count, (i) => `class C${i} { isOk(other) { return other.isOk() && this.isOk() } }`)}
    class Last { isOk() { n++ } } assert(new C0().isOk(state))`,
  "a chain of callers": (count) =>
    `${times(count, (i, next) => `function f${next}(isOk) { assert(isOk()); f${i}(isOk) }`)}
    f${count}(() => true); assert(n++)`,
  "a variable with many values": (count) =>
    `let f; ${times(count, (i) => `f = () => ${i}; assert(f());`)} f = () => n++`,
};
