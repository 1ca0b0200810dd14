// Generates programs whose asserts call random functions of the same file, to test the side-effect analysis.
//
// The generator does not know which functions have a side effect. Each program prints its shared state after each
// assert, so a release build that wrongly drops a call prints something else than the untransformed program.
import fc from "fast-check";

/**
 * Expressions that give an object. In this list and the next, O stands for another such expression, S for a statement
 * and F for one of the generated functions. `a` and `b` are the parameters, and `mine` is an object that the function made.
 */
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

/** The first entries of OBJECTS have no placeholder, so they end the recursion. */
const SIMPLE_OBJECTS = OBJECTS.slice(0, 8);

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

/** Writes one program. `numbers` makes every random choice, and `check` is the name of the assert to call. */
function writeProgram(numbers, check) {
  let position = 0;
  const next = () => numbers[position++ % numbers.length] + position;
  const pick = (list) => list[next() % list.length];

  function fill(form, depth) {
    return form.replace(/\b[OSF]\b/g, (placeholder) => {
      if (placeholder === "F") return `f${next() % FUNCTION_COUNT}`;
      if (placeholder === "S") return fill(depth > 1 ? "O.count++" : pick(STATEMENTS), depth + 1);
      const object = fill(pick(depth > 1 ? SIMPLE_OBJECTS : OBJECTS), depth + 1);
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

/** Each condition is compared with the string "mark", so that a test can count the conditions that a build kept. */
export const functionBodyPrograms = fc
  .tuple(fc.array(fc.noBias(fc.nat(9999)), { minLength: 60, maxLength: 60 }), fc.constantFrom("assert", "nodeAssert"))
  .map(([numbers, check]) => writeProgram(numbers, check));
