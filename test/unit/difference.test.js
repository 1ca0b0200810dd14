import { expect } from "chai";
import fc from "fast-check";
import { execute } from "../support/execute.js";
import { withBabel } from "../support/integrations.js";
import { Project } from "../support/project.js";
import { HOOK, reportOf } from "../support/reports.js";

/** The lines under the two operands' rows, joined by ` | `. */
const linesAfterRows = (report) =>
  report
    .split(/^ {4}b += .*\n?/m)[1]
    .trim()
    .replace(/\n */g, " | ");

const differenceOf = async (a, b) => linesAfterRows(await reportOf(`const a = ${a}, b = ${b}; assert(a === b);`));

const ALIKE = "a and b look alike, but are different objects";
const at = (place, left, right) => `first difference at a${place}: | ${left} | ${right}`;
const dashes = (count) => "-".repeat(count);

describe("the first difference", () => {
  for (const [a, b, expected] of [
    ["1", "2", ""],
    ["'apple'", "'apply'", ""],
    ["{}", "null", ""],
    ["new Date(0)", "new Date(1)", ""],
    ["'-'.repeat(900) + 'e'", "'-'.repeat(900) + 'y'", at(", offset 900", `…"${dashes(32)}e"`, `…"${dashes(32)}y"`)],
    ["'-'.repeat(40)", "'-'.repeat(41)", at(", offset 40", `…"${dashes(32)}"`, `…"${dashes(33)}"`)],
    ["'a' + '-'.repeat(99)", "'b'", at(", offset 0", `"a${dashes(63)}…"`, '"b"')],
    ["{ x: [1, { y: 2 }] }", "{ x: [1, { y: 3 }] }", at(".x[1].y", 2, 3)],
    ["{ x: '-'.repeat(33) }", "{ x: '' }", at(".x, offset 0", `"${dashes(33)}"`, '""')],
    ["{ x: 1, y: 2 }", "{ y: 3, x: 1 }", at(".y", 2, 3)],
    ["{ x: undefined }", "{}", at(".x", "undefined", "[Missing]")],
    ["[1]", "[1, 2]", at("[1]", "[Missing]", 2)],
    ["[0, NaN]", "[-0, NaN]", at("[0]", 0, "-0")],
    ["[new (class A {})()]", "[{}]", at("[0]", "A {}", "{}")],
    ["[new URL('a:b')]", "[new URL('a:c')]", at("[0]", "URL { a:b }", "URL { a:c }")],
    ["new Map([['k', [1]]])", "new Map([['k', [2]]])", at('["k"][0]', 1, 2)],
    ["new Set([1, 2])", "new Set([3, 1])", at("[2]", 2, "[Missing]")],
    ["Buffer.alloc(999)", "Buffer.alloc(999).fill(1, 998)", at("[998]", 0, 1)],
    ["new Proxy({ x: 1 }, { get() { throw 1; } })", "{ x: 2 }", at(".x, in a proxy's target", 1, 2)],
    ["Array(1e6).fill(0)", "Array(1e6).fill(0).fill(1, 5000)", at("[5000]", 0, 1)],
    ["{ x: 1, y: [new Date(0)] }", "{ y: [new Date(0)], x: 1 }", ALIKE],
    ["((o) => (o.self = o))({})", "((o) => (o.self = o))({})", ALIKE],
    ["{ get x() { throw 1; } }", "{ get x() { throw 2; } }", ""],
    [`{ x: 1, ${HOOK}: () => "box" }`, `{ x: 2, ${HOOK}: () => "box" }`, ""],
    ["new Uint8Array(1e8)", "new Uint8Array(1e8)", ""],
    ["new Set([{}, 1])", "new Set([{}, 2])", at("[1]", 1, "[Missing]")],
    ["new Set([{}])", "new Set([{}])", ""],
    ["/x/g", "/x/i", ""],
    ["[/x/g]", "[/x/i]", at("[0]", "RegExp { /x/g }", "RegExp { /x/i }")],
    ["new ArrayBuffer(1)", "new ArrayBuffer(2)", at("[1]", "[Missing]", 0)],
    ["new (class {})()", "new (class {})()", "first difference at a: two objects with different prototypes"],
    ["[Object.create(null)]", "[{}]", "first difference at a[0]: two objects with different prototypes"],
    ["{ x: Symbol('s') }", "{ x: Symbol('s') }", "first difference at a.x: two different symbols"],
    ["{ x() { 1; } }", "{ x() { 2; } }", "first difference at a.x: two different functions"],
    ["{ [Symbol.for('s')]: 1 }", "{ [Symbol.for('s')]: 2 }", at("[Symbol(s)]", 1, 2)],
    ["[Object(1)]", "[Object(2)]", at("[0]", "Number { 1 }", "Number { 2 }")],
    ["[1].values()", "[2].values()", ""],
    ["new WeakMap()", "new WeakMap()", ""],
    [
      String.raw`"caf\u00e9"`,
      String.raw`"cafe\u0301"`,
      at(", offset 3", String.raw`"caf\u00e9"`, String.raw`"cafe\u0301"`),
    ],
    ["'1 kg'", String.raw`"1\u202fkg"`, at(", offset 1", '"1 kg"', String.raw`"1\u202fkg"`)],
    ["'pay'", String.raw`"p\u0430y"`, at(", offset 1", '"pay"', String.raw`"p\u0430y"`)],
    ["'東京'", "'大阪'", ""],
    ["{ user: { password: 'a' } }", "{ user: { password: 'b' } }", at(".user.password", "[redacted]", "[redacted]")],
    ["{ apiKey: Buffer.from('ab') }", "{ apiKey: Buffer.from('ac') }", at(".apiKey", "[redacted]", "[redacted]")],
    ["{ apiKey: Buffer.from('ab'), n: 1 }", "{ apiKey: Buffer.from('ab'), n: 2 }", at(".n", 1, 2)],
  ]) {
    it(`of ${a} and ${b}`, async () => expect(await differenceOf(a, b)).to.equal(expected));
  }

  it("is found for a literal, and for node:assert's comparisons", async () => {
    const setUp = "const order = { qty: 1 }, text = '-'.repeat(40);";
    for (const call of [
      "deepStrictEqual(order, { qty: 2 })",
      "deepEqual(order, { qty: 2 })",
      "equal(order, { qty: 2 })",
    ]) {
      expect(await reportOf(`${setUp} nodeAssert.${call};`)).to.include("first difference at order.qty:\n    1\n    2");
    }
    expect(await reportOf(`${setUp} assert(text === "${dashes(39)}+");`)).to.include("text, offset 39");
  });

  it("follows the rule of the comparison that failed", async () => {
    const setUp = 'class A { id = "1"; n = 1; } const a = new A(), b = { id: 1, n: 2 };';
    expect(await reportOf(`${setUp} nodeAssert.deepEqual(a, b);`)).to.include("at a.n:\n    1\n    2");
    expect(await reportOf(`${setUp} nodeAssert.deepStrictEqual({ ...a }, b);`)).to.include('.id:\n    "1"\n    1');
    expect(await reportOf(`${setUp} nodeAssert.strict.deepEqual({ ...a }, b);`)).to.include('.id:\n    "1"\n    1');
    const sets = "const a = [new Set(['1']), 1], b = [new Set([1]), 2]; nodeAssert.deepEqual(a, b);";
    expect(await reportOf(sets)).to.include("at a[1]:");
    const getters =
      "const a = { get x() { return 1; } }, b = { get x() { return 2; } }; nodeAssert.deepStrictEqual(a, b);";
    expect(await reportOf(getters)).to.not.match(/look alike|first difference/);
  });

  it("between a helper's operands is preferably one that every kind of comparison would find", async () => {
    const project = new Project({ "checks.mjs": "export function deepEqual() { throw new Error('no'); }" });
    const file = project.path("a.js");
    const source = `import { deepEqual } from "./checks.mjs"; const a = { id: "1", n: 1 };
      for (const n of [2, 1]) print(/first difference at (.*):/.exec(thrownBy(() => deepEqual(a, { id: 1, n })).stack)[1]);`;
    const options = { root: project.root, mode: "debug", adopt: [{ module: "./checks.mjs", names: ["deepEqual"] }] };
    expect(await execute(withBabel(source, file, options), file)).to.deep.equal(["a.n", "a.id"]);
  });

  it("reveals neither a secret nor a value that is compared with one", async () => {
    const setUp = `const password = "opensesame".repeat(9), guess = password.slice(1), line = password + "!", other = password + "?";`;
    for (const condition of ["guess === password", "password && line === other", `password === "${dashes(40)}"`]) {
      const report = await reportOf(`${setUp} assert(${condition});`);
      expect(report.split("\n").slice(3).join()).to.not.match(/sesame|offset|--/);
    }
    expect(await reportOf('const field = "name"; assert(field === "password");')).to.include('field = "name"');
  });

  it("points to values that really differ, for any two JSON values", async () => {
    const project = new Project();
    const file = project.path("a.js");
    const source = 'import { assert } from "assertsite"; globalThis.same = (a, b) => { assert(a === b); };';
    await execute(withBabel(source, file, { root: project.root, mode: "debug" }), file);
    const { tree } = fc.letrec((tie) => ({
      tree: fc.oneof(
        { maxDepth: 3 },
        fc.constantFrom(0, 1, null),
        fc.array(tie("tree"), { maxLength: 2 }),
        fc.dictionary(fc.constantFrom("x", "y"), tie("tree"), { noNullPrototype: true }),
      ),
    }));
    fc.assert(
      fc.property(tree, tree, (left, right) => {
        const { message } = globalThis.thrownBy(() => globalThis.same([left], [right]));
        const path = /first difference at a(.*):/.exec(message)?.[1];
        const follow = new Function("value", `return value${path ?? ""}`);
        if (path) expect(follow([left])).to.not.deep.equal(follow([right]));
        else expect([left, message.endsWith(ALIKE)]).to.deep.equal([right, true]);
      }),
      { seed: 1, numRuns: 500 },
    );
  });
});
