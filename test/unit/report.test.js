import {
  AssertionError,
  assert,
  defined,
  DEBUG,
  fail,
  invariant,
  listeners,
  report,
  unreachable,
  verify,
} from "assertsite";
import { expect } from "chai";
import { errorOf, HOOK, reportOf, shown } from "../support/reports.js";
import { Project } from "../support/project.js";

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
    const report = await reportOf("const f = () => 0;\nassert(\n\t\tf(\n\t\t\t1),\n);");
    expect(report).to.equal("Assertion failed\n  a.js:3:1\n  f(\n    1)\n    f( 1) = 0");
  });

  it("aligns by terminal cells in every part of Chinese and Japanese, and after an escape", async () => {
    const cells = { データ: 6, ﾃﾞｰﾀ: 4, "𠮷": 2, "\ufa11": 2, "￥": 2, "、": 2, "𝑥": 1, "か\u3099": 2, "\u200b": 6 };
    const reads = Object.keys(cells).map((key) => `o["${key}"]`);
    const report = await reportOf(`const o = {}; assert(${reads.map((read) => `${read} > 0`).join(" || ")});`);
    const gaps = [...report.matchAll(/^ {4}o\[".*"\]( +)= /gm)].map(([, gap]) => gap.length);
    expect(gaps.map((gap, index) => gap + Object.values(cells)[index])).to.deep.equal(Array(9).fill(11));
  });

  it("leaves out a row that only repeats the verdict, unless it is the only one", async () => {
    const rows = async (call) =>
      (await reportOf(`const key = 1, is = (x) => x === 0, no = false;\n${call}`)).split("\n").slice(3);
    expect(await rows("assert(is(key))")).to.deep.equal(["    key = 1"]);
    expect(await rows("assert(!is(key - 1))")).to.deep.equal(["    key - 1 = 0", "    key     = 1"]);
    expect(await rows("assert(no)")).to.deep.equal(["    no = false"]);
    expect(await rows("assert(Math.log(key))")).to.include("    Math.log(key) = 0");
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
    ["[2n ** 70n, 1n << 30_000_000n, -(1n << 30_000_000n)]", "[1180591620717411303424n, [BigInt], [BigInt]]"],
    ["new String('x'.repeat(1e7))", `String { ${"x".repeat(391)}…`],
    [
      "[/x/g, new Date(NaN), Object(1), new (class {})()]",
      "[RegExp { /x/g }, Date { invalid }, Number { 1 }, (anonymous) {}]",
    ],
    ["[new ArrayBuffer(2), new DataView(Uint8Array.of(1, 2).buffer, 1)]", "[ArrayBuffer [0, 0], [DataView]]"],
    [
      "[[].values(), new Map().keys(), (function* () {})(), new WeakMap()]",
      "[[Array Iterator], [Map Iterator], [Generator], [WeakMap]]",
    ],
    ["Object.assign([1, , 3], { more: 4, [Symbol('s')]: 5 })", "[1, [Missing], 3, more: 4, Symbol(s): 5]"],
    [String.raw`["caf\u00e9", "cafe\u0301", "a\u00a0b"]`, String.raw`["café", "cafe\u0301", "a\u00a0b"]`],
    ["Buffer.from('a')", "Buffer [97]"],
    ["new URL('https://example.com/a?b=1#c')", "URL { https://example.com/a?b=1#c }"],
    ["new Headers({ Accept: 'text/html' })", 'Headers { "accept" => "text/html" }'],
    ["new URLSearchParams('a=1&a=2')", 'URLSearchParams { "a" => "1", "a" => "2" }'],
    ["new (class Link extends URL {})('a:b')", "Link { a:b }"],
    ["[new (class Map { size = 1 })(), new (class Promise { n = 1 })()]", "[Map { size: 1 }, Promise { n: 1 }]"],
    [
      "[new Promise(() => {}), Promise.resolve(1), Promise.resolve([2])]",
      "[Promise { <pending> }, Promise { 1 }, Promise { [2] }]",
    ],
    ["((p) => (p.catch(() => {}), p))(Promise.reject(Error('no')))", 'Promise { <rejected> Error { message: "no" } }'],
    ["Error('a', { cause: TypeError('b') })", 'Error { message: "a", cause: TypeError { message: "b" } }'],
    ["new Proxy(new Proxy({ a: [1] }, {}), {})", "Proxy({ a: [1] })"],
    ["{ 0: 'a', 2: 'c', b: 1 }", '{ 0: "a", 2: "c", b: 1 }'],
    [String.raw`"a\u200bb\u00adc\ufeff\u{e0041}"`, String.raw`"a\u200bb\u00adc\ufeff\ue0041"`],
    [String.raw`"👩\u200d🔬 ❤\ufe0f a\u200d"`, '"👩\u200d🔬 ❤\ufe0f a\\u200d"'],
  ]) {
    it(`shows ${value}`, async () => expect(await shown(value)).to.equal(text));
  }

  for (const [what, body, text] of [
    ["text", 'return options.stylize(`Money<${inspect(this.cents)}>`, "special")', "Money<5>"],
    ["another value", "return { euros: this.cents / 100 }", "{ euros: 0.05 }"],
    ["the object itself", "return this", "Money { cents: 5 }"],
    ["a throw, which reveals nothing", "throw 1", "[?]"],
    ["more of its own kind without end", "return new Money()", "…"],
    ["the text of more without end", "return `(${inspect(new Money())}${inspect(new Money())})`.slice(0, 5)", "((((…"],
  ]) {
    it(`honours a custom inspection that gives ${what}`, async () => {
      const money = `new (class Money { cents = 5; ${HOOK}(depth, options, inspect) { ${body}; } })()`;
      expect(await shown(money)).to.equal(text);
    });
  }

  it("honours a custom inspection on a built-in's subclass, and behind a proxy", async () => {
    const vault = `new (class extends Map { ${HOOK}() { return "vault"; } })([[1, 2]])`;
    expect(await shown(`[${vault}, new Proxy(${vault}, {})]`)).to.equal("[vault, Proxy(vault)]");
  });

  it("is the same under any clock", async () => {
    const { now } = Date;
    let time = 0;
    Date.now = () => (time += 1000);
    const text = await shown("{ id: 7 }").finally(() => (Date.now = now));
    expect(text).to.equal("{ id: 7 }");
  });

  it("is the same in a terminal with colours", async () => {
    const project = new Project({
      "a.mjs": `import assert from "node:assert";
        const [a, b] = ["the first apple", "the first apply"];
        for (const [x, y] of [[a, b], [{ a }, { a: b }], [1, 2]]) try { assert.deepStrictEqual(x, y); } catch (error) { console.log(error.message); }`,
    });
    const run = async (env) => (await project.node(["--import", "assertsite/register", "a.mjs"], { env })).stdout;
    const plain = await run({});
    expect(plain).to.include('y = "the first apply"').and.include("1 !== 2");
    expect(await run({ NO_COLOR: "", FORCE_COLOR: "3" })).to.equal(plain);
  });

  it("is given to a listener by `report`, as the error has it", async () => {
    const texts = [];
    const handle = listeners.add({ fail: (failure) => void texts.push(report(failure)) });
    const setUp = 'const ssn = "123-45", a = { n: 1 };';
    const errors = [];
    for (const call of [
      'assert(!ssn, "m", a)',
      "invariant(!a)",
      "nodeAssert(!a)",
      "nodeAssert.deepEqual(a, { n: 2 })",
    ]) {
      errors.push(await errorOf(setUp + call, { redact: ["ssn"] }));
    }
    errors.push(await errorOf('invariant(0, "m")', { mode: "release" }));
    handle.dispose();
    expect(texts).to.deep.equal(errors.map(({ message }) => message));
    expect(texts[0]).to.include("ssn = [redacted]");
  });

  describe("with ASSERTSITE_REPORT", () => {
    afterEach(() => delete process.env.ASSERTSITE_REPORT);

    it("set to full shows a hundred times as much, and no secret", async () => {
      process.env.ASSERTSITE_REPORT = "full";
      expect(await shown("'x'.repeat(50_000)")).to.equal(`"${"x".repeat(39_999)}…`);
      expect(await shown("Array(3000).fill(7)")).to.equal(`(3000) [${"7, ".repeat(2000)}…]`);
      const nested = "Array(400).fill().reduce((inner) => [inner], 0)";
      expect(await shown(nested)).to.equal(`${"[".repeat(300)}[Array]${"]".repeat(300)}`);
      expect(await shown("[[[[[{ password: 'p' }]]]]]")).to.equal("[[[[[{ password: [redacted] }]]]]]");
      const endless = `new (class A { ${HOOK}(depth, options, inspect) { return (inspect(new A()) + inspect(new A())).slice(0, 1); } })()`;
      expect(await shown(endless)).to.equal("…");
    });

    it("set to an unknown value reports that value as wrong", async () => {
      process.env.ASSERTSITE_REPORT = "long";
      expect(await reportOf("assert(0)")).to.include("ASSERTSITE_REPORT has an unknown value");
    });
  });

  it("keeps the frames of a stack that was given as the message", async () => {
    for (const call of [
      "nodeAssert.ok(!error, error.stack)",
      "nodeAssert.equal(error, 0, error.stack)",
      "assert(!error, error.stack)",
    ]) {
      const { stack } = await errorOf(
        `const error = (function loadConfig() { return new Error("disk full"); })();\n${call};`,
      );
      expect(stack, call).to.match(/disk full\n +at loadConfig [^]*a\.js:3:1\n[^]*\n +at .*a\.js/);
      expect(stack, call).not.to.match(/dist[\\/]runtime/);
    }
  });

  it("runs none of the user's code", async () => {
    globalThis.ran = [];
    const trap = (name) => `{ ran.push("${name}"); throw 1; }`;
    const text = await shown(`[
      { get getter() ${trap("getter")}, toString() ${trap("toString")}, then() ${trap("then")}, toJSON() ${trap("toJSON")} },
      new Proxy({}, new Proxy({}, { get() ${trap("proxy")} })),
      Promise.resolve({ get [Symbol.toStringTag]() ${trap("tag")} }),
      Object.create(new Proxy({}, new Proxy({}, { get() ${trap("prototype")} }))),
      new (class extends Map { entries() ${trap("entries")} get size() ${trap("size")} static get name() ${trap("name")} })(),
      new (class extends Uint8Array { get length() ${trap("length")} })(1),
      new (class extends RegExp { get source() ${trap("source")} })("a"),
      (({ proxy, revoke }) => (revoke(), proxy))(Proxy.revocable({}, {})),
    ]`);
    expect(text).to.include("getter: [Getter]").and.include("[Proxy]");
    await reportOf(`assert(false, { toString() ${trap("message")} }, { get detail() ${trap("detail")} });`);
    await reportOf(`invariant(false, { toString() ${trap("release")} });`, { mode: "release" });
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

  it("escapes control characters, in both modes", async () => {
    const code = String.raw`const v = { "\x1b[2J": "\x9b\u202e" }; invariant(!v, "\x1b]0;title\x07\rover", Symbol("\x1b"));`;
    expect(await reportOf(code))
      .to.include(String.raw`\u001b]0;title\u0007\u000dover`)
      .and.not.match(/(?!\n)[\p{Cc}\u202e]/u);
    expect(await reportOf(code, { mode: "release" }))
      .to.include("title")
      .and.not.match(/\p{Cc}/u);
  });
});

describe("without Node's modules", () => {
  it("a report is still made, also where `process` only throws", async () => {
    const { stdout } = await new Project().succeed(process.execPath, [
      "-e",
      `const { log } = console, values = [new URL("a:b"), Promise.resolve(1), new Proxy({ password: "p" }, {})];
      globalThis.process = { env: {}, getBuiltinModule() { throw Error("unsupported"); } };
      try { require("assertsite").unreachable(values); } catch (error) { log(error.message); }`,
    ]);
    expect(stdout).to.include("value = [URL { a:b }, [Promise], { password: [redacted] }]");
  });
});

describe("under Jest, with no guard", () => {
  it("the report is printed alone", async () => {
    const project = new Project({
      "package.json": { jest: { transformIgnorePatterns: ["/dist/"] } },
      "babel.config.json": { plugins: ["assertsite/babel-plugin"] },
      "a.test.js": `const { assert } = require("assertsite");
        const n = 1;
        it("throws", () => { assert(n > 1, "too small"); });
        it("rejects", async () => { jest.resetModules(); require("assertsite").invariant(0, "never"); });`,
    });
    const { stderr } = await project.run("jest", ["--no-cache"]);
    expect(stderr).to.match(/● throws\n\n +AssertionError: too small\n +a\.test\.js:3:\d+\n +n > 1\n +n = 1\n/);
    expect(stderr)
      .to.match(/● rejects\n\n +AssertionError: never\n/)
      .and.not.match(/Expected value|visual difference/);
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
