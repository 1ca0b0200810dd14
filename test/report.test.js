import { AssertionError, assert, defined, DEBUG, fail, invariant, unreachable, verify } from "assertsite";
import { expect } from "chai";
import { execute } from "./support/execute.js";
import { withBabel } from "./support/hosts.js";
import { Project } from "./support/project.js";

const project = new Project();

/** The message of the error that `code` throws in a debug build. */
async function reportOf(code, mode = "debug") {
  const source = `import { assert, invariant } from "assertsite"; print(thrownBy(() => {\n${code}\n}).message);`;
  const file = project.path("a.js");
  const [message] = await execute(withBabel(source, file, { root: project.root, mode }), file);
  return message;
}

const shown = async (value) => (await reportOf(`const v = ${value}; assert(v === 0 / 0);`)).match(/^ +v += (.*)/m)[1];

describe("the report", () => {
  it("aligns values under wide and combining characters", async () => {
    expect(
      await reportOf(
        'const 在庫 = 1, qty = 2, e\u0301te\u0301 = 3;\nassert(在庫 + qty > e\u0301te\u0301, "足りない");',
      ),
    ).to.equal(
      [
        "足りない",
        "  a.js:3:1",
        "  在庫 + qty > e\u0301te\u0301",
        "    在庫 + qty = 3",
        "    在庫       = 1",
        "    qty        = 2",
        "    e\u0301te\u0301        = 3",
      ].join("\n"),
    );
  });

  it("indents an expression of several lines, and labels its values on one", async () => {
    const report = await reportOf("const a = [];\nassert(\n\t\ta\n\t\t\t.includes(1),\n);");
    expect(report).to.equal("Assertion failed\n  a.js:3:1\n  a\n    .includes(1)\n    a .includes(1) = false");
  });

  for (const [value, text] of [
    ["[-0, 1n, Symbol('s'), undefined, null, 'a\"b']", '[-0, 1n, Symbol(s), undefined, null, "a\\"b"]'],
    ["new Map([[1, new Set(['x'])]])", 'Map { 1 => Set { "x" } }'],
    [
      "[new Date(0), /a+/, new RangeError('no')]",
      '[Date { 1970-01-01T00:00:00.000Z }, RegExp { /a+/ }, RangeError { message: "no" }]',
    ],
    ["[new (class Point { x = 1 })(), Object.create(null), parseInt]", "[Point { x: 1 }, {}, [Function parseInt]]"],
    ["(() => { const o = { n: 1 }; return o.self = o; })()", "{ n: 1, self: [Circular] }"],
    ["{ a: { b: { c: { d: 1 } } } }", "{ a: { b: { c: [Object] } } }"],
    ["new Array(1e7).fill(7)", `(10000000) [${"7, ".repeat(20)}…]`],
    ["new Uint8Array(1e8)", `Uint8Array [${"0, ".repeat(20)}…]`],
    ["'x'.repeat(1e7)", `"${"x".repeat(399)}…`],
  ]) {
    it(`shows ${value}`, async () => expect(await shown(value)).to.equal(text));
  }

  it("runs none of the user's code", async () => {
    globalThis.ran = [];
    const trap = (name) => `{ ran.push("${name}"); throw 1; }`;
    const text = await shown(`[
      { get getter() ${trap("getter")}, toString() ${trap("toString")}, then() ${trap("then")}, toJSON() ${trap("toJSON")} },
      new Proxy({}, new Proxy({}, { get() ${trap("proxy")} })),
      Object.create(new Proxy({}, new Proxy({}, { get() ${trap("prototype")} }))),
      new (class extends Map { entries() ${trap("entries")} get size() ${trap("size")} static get name() ${trap("name")} })(),
      new (class extends Uint8Array { get length() ${trap("length")} })(1),
      new (class extends RegExp { get source() ${trap("source")} })("a"),
      (({ proxy, revoke }) => (revoke(), proxy))(Proxy.revocable({}, {})),
    ]`);
    expect(text).to.include("getter: [Getter]").and.include("[Proxy]");
    await reportOf(`assert(false, { toString() ${trap("message")} }, { get detail() ${trap("detail")} });`);
    await reportOf(`invariant(false, { toString() ${trap("release")} });`, "release");
    expect(globalThis.ran).to.deep.equal([]);
  });

  it("is bounded, however much goes into it", async () => {
    const operands = Array.from({ length: 500 }, (_, index) => `big.repeat(${index + 1}) === "${"y".repeat(50)}"`);
    const report = await reportOf(
      `const big = "\\x01".repeat(999); assert(${operands.join(" || ")}, big.repeat(999));`,
    );
    expect(report.length).to.be.within(10_000, 16_002);
    expect(report).to.include("a.js:2:");
  });

  it("spells out control characters, in both modes", async () => {
    const code = String.raw`const v = { "\x1b[2J": "\x9b\u202e" }; invariant(!v, "\x1b]0;title\x07\rover", Symbol("\x1b"));`;
    expect(await reportOf(code))
      .to.include(String.raw`\u001b]0;title\u0007\u000dover`)
      .and.not.match(/(?!\n)[\p{Cc}\u202e]/u);
    expect(await reportOf(code, "release"))
      .to.include("title")
      .and.not.match(/\p{Cc}/u);
  });
});

describe("with no transform", () => {
  it("everything still checks, without a site", () => {
    for (const action of [() => assert(0, "m"), () => fail("m"), () => verify("", "m"), () => defined(null, "m")]) {
      const error = globalThis.thrownBy(action);
      expect(error)
        .to.be.instanceOf(AssertionError)
        .and.include({ name: "AssertionError", code: "ERR_ASSERTION", message: "m" });
      expect(error.failure).to.deep.equal({ message: "m", values: [], fatal: false });
      expect(error.stack.split("\n")[1]).to.include("report.test.js");
    }
    expect(() => invariant(0, "m")).to.throw(AssertionError, "m");
    expect(() => unreachable("kind")).to.throw(AssertionError, 'value = "kind"');
    expect([verify(1), defined(0), assert(1), invariant(1), DEBUG]).to.deep.equal([1, 0, undefined, undefined, true]);
  });
});
