// Observed builds. That they do what a release build does is also tested on generated programs.
import { inspect } from "node:util";
import { AssertionError, listeners, observe } from "assertsite";
import { expect } from "chai";
import fc from "fast-check";
import { execute } from "./support/execute.js";
import { asText, integrations, withBabel } from "./support/integrations.js";
import { cli, production, Project } from "./support/project.js";

const project = new Project({
  "must.cjs": "exports.must = (ok, text) => { if (!ok) throw new RangeError(text); };",
});
const file = project.path("app.ts");
const HEAD = `import { assert, fail, verify, defined, invariant, trace, DEBUG } from "assertsite";
import node from "node:assert"; import { must } from "./must.cjs";\n`;
const adopt = ["node:assert", { module: "./must.cjs", names: ["must"] }, "x!"];
const optionsWith = (options) => ({ mode: "release", observe: true, adopt, root: project.root, ...options });

/** Builds and runs `body`. Gives what it printed, and the errors that an observer got. */
async function run(body, { compile = withBabel, isObserved = true, ...options } = {}) {
  const compiled = await compile(HEAD + body, file, optionsWith(options));
  const errors = [];
  const handle = isObserved && observe((error) => errors.push(error));
  try {
    return { ...compiled, printed: await execute(compiled, file), errors, reports: errors.map(summary) };
  } finally {
    if (handle) handle.dispose();
  }
}

const summary = ({ failure: { site, fatal, values } }) =>
  [
    `${fatal ? "fatal " : ""}${site?.expression}`,
    ...values.map(({ expression, value }) => `${expression} = ${value}`),
  ].join("; ");

describe("an observed build", () => {
  const EACH = `
    function take(user: any, n: number, queue: number[]) {
      assert(user);
      assert(user.name);
      node.strictEqual(n, 2);
      must(n > 1, "few");
      if (!verify(queue.pop())) print("recovered");
      fail("odd");
      trace("passing");
      if (DEBUG) assert(n < 0);
      return [defined(user), queue[5]!];
    }
    print(take(null, 1, [0]));`;

  for (const [integration, compile] of Object.entries(integrations)) {
    it(`reports each kind of check and continues, in ${integration}`, async () => {
      const { printed, reports } = await run(EACH, { compile });
      expect(printed).to.deep.equal(["recovered", "[ null, undefined ]"]);
      expect(reports.map((line) => line.split("; ").slice(0, 2).join("; "))).to.deep.equal([
        "user; user = null",
        "user.name; (thrown) = TypeError",
        "node.strictEqual(n, 2); n = 1",
        "n > 1; n = 1",
        "queue.pop(); queue.pop() = 0",
        "",
        "user; user = null",
        "queue[5]; queue[5] = undefined",
      ]);
      expect((await run(EACH, { compile, isObserved: false })).printed).to.deep.equal(printed);
    });

    it(`gives a kept call its site and leaves it its own error, in ${integration}`, async () => {
      const body = `
        function one(n: number) { invariant(n > 1, "few"); }
        function two(n: number) { /* assertsite-keep */ node(n > 2, "few"); }
        function three(n: number) { /* assertsite-keep */ must(n > 3, "few"); }
        function four(n: number) { /* assertsite-keep */ return verify(n > 4, "few"); }
        for (const kept of [one, two, three, four]) print(String(thrownBy(() => kept(0))));
        print(four(5));`;
      const { printed, reports, errors } = await run(body, { compile });
      expect(printed).to.deep.equal((await run(body, { compile, observe: false })).printed);
      expect(reports).to.deep.equal([1, 2, 3, 4].map((n) => `fatal n > ${n}; n = 0`));
      const tops = errors.map(({ stack }) => /\n {4}at (\w+)/.exec(stack)[1]);
      expect(tops).to.deep.equal(["one", "two", "three", "four"]);

      const thrown = `${body} for (const kept of [one, two, three, four]) {
        const { failure, stack } = thrownBy(() => kept(0));
        print(failure.site.function, stack.includes("at entry"));
      }`;
      for (const isObserved of [true, false]) {
        const sites = (await run(thrown, { compile, isObserved })).printed.slice(-4);
        expect(sites).to.deep.equal(tops.map((name) => `${name} false`));
      }
    });
  }

  it("evaluates nothing more than release until there is an observer, and after the last", async () => {
    const { code } = withBabel(`${HEAD}globalThis.look = (box) => { assert(box.size); };`, file, optionsWith());
    await execute({ code }, file);
    let reads = 0;
    const box = Object.defineProperty({}, "size", { get: () => ++reads });
    const readsNow = () => (globalThis.look(box), reads);
    const before = readsNow();
    const [first, second] = [observe(() => {}), observe(() => {})];
    const counts = [before, readsNow(), (first.dispose(), readsNow()), (second.dispose(), readsNow())];
    expect(counts).to.deep.equal([0, 1, 2, 2]);
  });

  it("evaluates an argument with a side effect once, and lets its exception propagate", async () => {
    const body = `const queue: any = [1, 0];
      assert(queue.shift()); assert(queue.shift()); print(queue.length);
      print(thrownBy(() => assert(queue.missing.shift())).name);`;
    const { printed, reports } = await run(body);
    expect([printed, reports.length]).to.deep.equal([["0", "TypeError"], 1]);
  });

  it("does not run a call that cannot be analysed, and that a release build drops", async () => {
    const { printed, reports } = await run("assert((globalThis as any).print('ran')); print('end');");
    expect([printed, reports]).to.deep.equal([["end"], []]);
  });

  it("notifies each observer of the 1st, 10th and 100th failure, and listeners of all", async () => {
    const real = [];
    const listener = listeners.add({
      fail({ values }) {
        real.push(values[0].value);
        throw new Error("the listener's own");
      },
    });
    const { errors, printed } = await run(
      "for (let i = 0; i < 150; i++) { const text = `t${i}`; assert(!text); } print('end');",
    ).finally(() => listener.dispose());
    expect(errors.map(({ failure }) => failure.count)).to.deep.equal([1, 10, 100]);
    expect([printed, real.length, real[149]]).to.deep.equal([["end"], 150, "t149"]);
  });

  it("survives an observer that throws, rejects or fails a check itself", async () => {
    project.write({
      "hostile.mjs": `import { assert, observe } from "assertsite";
        let calls = 0;
        observe(() => { calls++; throw new Error("thrown"); });
        observe(async () => { calls++; throw new Error("rejected"); });
        observe((error) => { calls++; assert(!error); });
        assert(calls < 0);
        setTimeout(() => console.log("end", calls));`,
      "assertsite.config.json": { observe: true },
    });
    const result = await project.node(["--import", "assertsite/register", "hostile.mjs"], production);
    expect(result).to.include({ status: 0, output: "end 5\n" });
  });

  it("gives an error with the report, the id and shapes", async () => {
    const { errors } = await run(`class Order {}
      function ship(order: Order, name: string, items: number[], password: number) {
        assert([order, name, items, password].length < 2, "too many");
      }
      ship(new Order(), "Ada Lovelace", [1, 2, 3], 1234);`);
    const [error] = errors;
    expect(error).to.be.instanceOf(AssertionError);
    expect(error.failure).to.have.keys("id", "site", "message", "fatal", "count", "values");
    expect(error.message)
      .to.include(`too many [assertsite:${error.failure.id}]\n  app.ts:5:9 in ship\n`)
      .and.match(/order = Order\n +name = string\(12\)\n +items = Array\(3\)\n +password = \[redacted\]/);
  });

  it("has no rows with values: false, and only ids with messages: drop", async () => {
    const body = 'const stock = 0; assert(stock > 1, "sold out"); node.equal(stock, 2, "sold out");';
    expect((await run(body, { values: false })).reports).to.deep.equal([
      "stock > 1",
      'node.equal(stock, 2, "sold out")',
    ]);
    const { code, errors } = await run(body, { messages: "drop" });
    expect(code).not.to.match(/sold out|app\.ts/);
    expect(errors.map(({ message }) => message.replace(/:\w{8}/, ""))).to.deep.equal(
      Array(2).fill("Assertion failed [assertsite]"),
    );
  });

  it("leaves a file outside its globs byte for byte as release does", () => {
    const build = (observed) => asText(HEAD + EACH, file, optionsWith({ observe: observed })).code;
    expect(build(["lib/**"]))
      .to.equal(build(false))
      .and.not.include("assertsite/internal");
    expect(build(["*.ts"]))
      .to.equal(build(true))
      .and.include("assertsite/internal");
  });

  it("is marked by list", async () => {
    const listed = new Project({
      "assertsite.config.json": { observe: true },
      "src/a.js": 'import { assert, trace } from "assertsite";\nassert(a);\ntrace("b");\nassert(unknown());',
    });
    const { sites } = JSON.parse((await listed.node([cli, "list", "--json", "src"])).stdout);
    expect(sites.map(({ observed }) => Boolean(observed))).to.deep.equal([true, false, false]);
    expect((await listed.node([cli, "list", "src"])).stdout.match(/observed/g)).to.have.length(1);
  });
});

describe("an observer in a debug build", () => {
  it("is notified of each failure, which still throws", async () => {
    const body = "const n = 1; print(thrownBy(() => assert(n > 1)).name, thrownBy(() => node(n > 2)).code);";
    const { printed, reports } = await run(body, { mode: "debug" });
    expect([printed, reports]).to.deep.equal([
      ["AssertionError ERR_ASSERTION"],
      ["n > 1; n = 1", "fatal n > 2; n = 1"],
    ]);
  });
});

describe("an observer's error", () => {
  const MARK = "plumjam";
  const CHECKS = [
    "assert(a === b)",
    "assert(!a, a === b ? 'same' : 'other', a)",
    "assert(!a, { a })",
    "assert(!a, () => { throw a; })",
    "assert(box.raise)",
    "assert(box[a].deep.er)",
    "assert([a, b].every((item) => !item))",
    "verify(!a)",
    "defined(box[String(a)])",
    "invariant(a === b, 'differ', b)",
    "node.deepStrictEqual(a, b)",
    "node.strictEqual(a, b, 'differ')",
    "node.match(String(a), /^$/)",
    "node.deepStrictEqual(a, b) // assertsite-keep",
    "assert(!a, 'kept', a) // assertsite-keep",
    "must(a === b, 'differ')",
    "must(a === b, 'differ') // assertsite-keep",
  ];
  const WRAPPERS = [
    (value) => [value],
    (value) => ({ value, [MARK]: 1 }),
    (value) => new Map([[value, value]]),
    (value) => new Error(MARK, { cause: value }),
    (value) => new Proxy({ value }, {}),
    (value) => Object.assign(() => value, { value }),
    (value) => Object.assign(Object.create(null), { value, [Symbol.toStringTag]: MARK }),
    () => Symbol(MARK),
    () => Object(MARK),
    () => Buffer.from(MARK),
  ];
  const planted = fc
    .tuple(fc.string(), fc.array(fc.constantFrom(...WRAPPERS), { maxLength: 3 }))
    .map(([tail, layers]) => layers.reduce((value, wrap) => wrap(value), MARK + tail));

  /** Everything that can be reached through own properties, including hidden ones. */
  function reachedFrom(value, found = new Set()) {
    if (found.has(value)) return found;
    found.add(value);
    if (Object(value) === value) for (const key of Reflect.ownKeys(value)) reachedFrom(value[key], found.add(key));
    return found;
  }

  for (const mode of ["release", "debug"]) {
    it(`reaches no string or object of the program, in a ${mode} build`, async () => {
      const list = CHECKS.map((check) => `(a: any, b: any, box: any) => {\n${check}\n}`).join(",\n");
      await run(`(globalThis as any).checks = [${list}];`, { mode });
      const heardOf = new Set();

      function holds(a, b) {
        const box = Object.defineProperty({}, "raise", {
          get() {
            throw a;
          },
        });
        const errors = [];
        const handle = observe((error) => errors.push(error));
        for (const check of globalThis.checks) globalThis.thrownBy(() => check(a, b, box));
        handle.dispose();
        for (const error of errors) {
          heardOf.add(error.failure.site?.line);
          const reached = [...reachedFrom(error)];
          expect(reached.some((part) => [a, b, box].includes(part))).to.equal(false);
          const texts = reached.filter((part) => Object(part) !== part).map(String);
          expect([...texts, inspect(error, { showHidden: true, depth: 9 })].join()).not.to.include(MARK);
        }
      }

      fc.assert(fc.property(planted, planted, holds), { numRuns: 100, seed: 1, includeErrorInReport: true });
      // In a debug build, an exception from a condition is no failure.
      const unheard = CHECKS.filter((_, index) => !heardOf.has(4 + index * 3));
      expect(unheard).to.deep.equal(mode === "debug" ? ["assert(box.raise)", "assert(box[a].deep.er)"] : []);
    });
  }
});
