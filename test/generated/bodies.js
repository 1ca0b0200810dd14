// Programs whose asserts call random functions of the same file. Nothing here knows which of them do work:
// running the program tells.
import fc from "fast-check";

/** Ways to get an object. O is another, and F is one of the functions. `a` and `b` are the parameters. */
const OBJECTS = [
  "a",
  "b",
  "mine",
  "mine",
  "make()",
  "make()",
  "new Node()",
  "shared",
  "this",
  "O.inner",
  "(depth % 2 ? O : O)",
  "same(O)",
  "[O][0]",
  "({ __proto__: Node.prototype, ...O })",
  "({ held: O }).held",
  "Object.assign(make(), O)",
  "(() => O)()",
  "F(O, O, depth - 1)",
  "O.self()",
];

const STATEMENTS = [
  "O.count++",
  "O.list.push(1)",
  "delete O.spare",
  "({ count: O.count } = { count: 7 })",
  "O.bump()",
  "O.peek()",
  "Object.assign(O, { spare: 2 })",
  "mine = O",
  "a = O",
  "({ inner: mine } = O)",
  "mine.inner = O",
  "local++",
  "local += O.count",
  "[O, O].forEach((item) => { local += item.count })",
  "[O].forEach((item) => item.count++)",
  "[1].forEach(() => { S })",
  "for (const item of [O]) item.count++",
  "{ const later = () => { S }; later() }",
  "{ const never = () => { S } }",
  "{ const change = (item) => { item.count++ }; change(O) }",
  "give(O, (item) => { S })",
  "give(O, function (a) { S })",
  "F(O, O, depth - 1)",
  "F.call(O, O, O, depth - 1)",
  "F.apply(O, [O, O, depth - 1])",
  "F.bind(O, O)(O, depth - 1)",
  "F(...[O, O], depth - 1)",
  "new (class { constructor(item) { item.count++ } })(O)",
  "[...(function* () { S })()]",
  "local += [...O.list].sort().length",
  "local += word.test('a a a a a a a')",
  "{ const [first] = ids }",
];

const FUNCTION_COUNT = 6;

const PRELUDE = `
import nodeAssert from "node:assert";
import { assert } from "assertsite";
class Node {
  count = 0; spare = 1; list = []; inner = this;
  bump() { return ++this.count }
  peek() { return this.count }
  self() { return this }
}
const make = () => new Node(), same = (value) => value, give = (value, use) => use.call(value, value);
const shared = make(), first = make(), second = make(), word = /a/g;
const ids = Array.from({ length: 1000 }, (_, index) => index).values();
const show = (node, depth = 2) => [node.count, node.spare, node.list.length, depth && show(node.inner, depth - 1)];
`;

function render(numbers, check) {
  let at = 0;
  const next = () => numbers[at++ % numbers.length] + at;
  const pick = (list) => list[next() % list.length];

  function fill(form, depth) {
    return form.replace(/\b[OSF]\b/g, (hole) => {
      if (hole === "F") return `f${next() % FUNCTION_COUNT}`;
      if (hole === "S") return fill(depth > 1 ? "O.count++" : pick(STATEMENTS), depth + 1);
      const object = fill(pick(depth > 1 ? OBJECTS.slice(0, 8) : OBJECTS), depth + 1);
      return object === "this" ? "(this ?? shared)" : object;
    });
  }

  const functions = Array.from({ length: FUNCTION_COUNT }, (_, index) => {
    const body = Array.from({ length: 1 + (next() % 2) }, () => `  ${fill(pick(STATEMENTS), 0)};\n`).join("");
    const head = `function f${index}(a, b, depth) {\n  if (depth < 0) return make();\n  let mine = make(), local = 0;\n`;
    return `${head}${body}  return ${fill("O", 1)};\n}\n`;
  });
  const checks = functions.map((_, index) => {
    const [a, b] = ["first", "second"].map((name) => pick([name, "make()"]));
    return `${check}(f${index}(${a}, ${b}, 1) !== "mark");\nprint(JSON.stringify([shared, first, second].map((node) => show(node))), word.lastIndex, ids.next().value);\n`;
  });
  return PRELUDE + functions.join("") + checks.join("");
}

export const programsWithBodies = fc
  .tuple(fc.array(fc.noBias(fc.nat(9999)), { minLength: 60, maxLength: 60 }), fc.constantFrom("assert", "nodeAssert"))
  .map(([numbers, check]) => render(numbers, check));
