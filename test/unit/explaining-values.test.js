// The values that a report adds to explain a failure, and the secrets that it hides among them.
import { expect } from "chai";
import { execute } from "../support/execute.js";
import { mainIntegrations } from "../support/integrations.js";
import { Project } from "../support/project.js";
import { reportOf, shown } from "../support/reports.js";

/** The lines of a report after its condition. */
const rowsOf = async (code, options) =>
  (await reportOf(code, options))
    .split("\n")
    .slice(3)
    .map((line) => line.trim().replace(/ +=/, " ="));

describe("the object that holds a property", () => {
  const JOB = "const job = { done: true, size: 0 }, other = { ok: 1 };";
  const HOLDER = "job = { done: true, size: 0 }";

  for (const [condition, rows] of [
    ["job.size", ["job.size = 0", HOLDER]],
    ["!job.done", ["job.done = true", HOLDER]],
    ["job?.size", ["job?.size = 0", HOLDER]],
    ["other.ok && job.size", ["other.ok = 1", "job.size = 0", HOLDER]],
    ["!(other.no || job.done)", ["other.no = undefined", "job.done = true", HOLDER]],
    ["job.size > 0", ["job.size = 0"]],
  ]) {
    it(`is shown only if the property failed ${condition}`, async () => {
      expect(await rowsOf(`${JOB} assert(${condition});`)).to.deep.equal(rows);
    });
  }

  it("keeps room for the properties after a large one", async () => {
    const text = await shown('{ log: ["x".repeat(900)], source: "y".repeat(900), paused: true }');
    expect(text).to.match(/^{ log: \["x+…, source: "y+…, paused: true }$/);
  });

  it("shows a response's status, and a request's method and URL", async () => {
    expect(await rowsOf("const res = new Response(null, { status: 503 }); assert(res.ok);")).to.deep.equal([
      "res.ok = false",
      'res = Response { status: 503, url: "", headers: Headers {} }',
    ]);
    expect(
      await shown('new Request("http://shop.test/?api_key=k", { method: "PUT", headers: { cookie: "c" } })'),
    ).to.equal(
      'Request { method: "PUT", url: "http://shop.test/?api_key=[redacted]", headers: Headers { "cookie" => [redacted] } }',
    );
  });

  it("runs no getter of a user's class that is named like one of the platform's", async () => {
    const response = "new (class Response { id = 1; get status() { return 200; } })()";
    const node = "new (class Node { id = 2; get nodeType() { return 1; } })()";
    expect(await shown(`[${response}, ${node}]`)).to.equal("[Response { id: 1 }, Node { id: 2 }]");
  });
});

describe("a call that tests equality", () => {
  const SET_UP = `const isEqual = () => false, lib = { deepEqual: isEqual, notEqual: isEqual, isValidReq: isEqual };
    const a = { n: [1, 2] }, b = { n: [1, 3] };`;
  const DIFFERENCE = ["first difference at a.n[1]:", "2", "3"];

  it("finds the byte in which a Buffer and a Uint8Array differ", async () => {
    const rows = await rowsOf("const a = Buffer.alloc(100), b = new Uint8Array(100); b[77] = 1; assert(a.equals(b));");
    expect(rows.slice(-3)).to.deep.equal(["first difference at a[77]:", "0", "1"]);
  });

  it("shows where two buffers differ", async () => {
    const rows = await rowsOf("const a = Buffer.alloc(100), b = Buffer.alloc(100); b[77] = 1; assert(a.equals(b));");
    expect(rows.slice(-3)).to.deep.equal(["first difference at a[77]:", "0", "1"]);
  });

  for (const condition of ["isEqual(a, b)", "lib.deepEqual(a, { n: [1, 3] }, {})", "a && isEqual(a, b)"]) {
    it(`shows the first difference for ${condition}`, async () => {
      expect((await rowsOf(`${SET_UP} assert(${condition});`)).slice(-3)).to.deep.equal(DIFFERENCE);
    });
  }

  for (const condition of [
    "lib.notEqual(a, b)",
    "lib.isValidReq(a, b)",
    "!a && isEqual(a, b)",
    "isEqual(a, { n: [1, 2] })",
  ]) {
    it(`adds nothing for ${condition}`, async () => {
      expect(await reportOf(`${SET_UP} assert(${condition});`)).not.to.match(/first difference|look alike/);
    });
  }
});

describe("two objects that a report cannot see inside", () => {
  for (const create of [
    "new (class { #n = 1; id = 1; read() { return this.#n; } })()",
    "new (class { id = 1; get n() { return 1; } })()",
    "new (class {})()",
    "Object.defineProperty({}, 'n', { value: 1 })",
    "new Proxy({}, {})",
    "new Response()",
  ]) {
    it(`are not said to look alike: ${create}`, async () => {
      const code = `const a = ${create}, b = new a.constructor(); assert([a] === [b]);`;
      expect(await reportOf(code)).not.to.match(/first difference|look alike/);
    });
  }

  it("do not include instances that only have properties", async () => {
    const code = "class Point { x = 1; move() {} } const a = new Point(), b = new Point(); assert(a === b);";
    expect(await reportOf(code)).to.include("look alike");
  });
});

describe("a condition in an adopted helper's callback", () => {
  const project = new Project({
    "helper.mjs": `export function debugAssert(test) { const result = test(); if (result !== true) throw new Error(result); }`,
  });
  const file = project.path("a.js");
  const options = { root: project.root, mode: "debug", adopt: [{ module: "./helper.mjs", names: ["debugAssert"] }] };
  const source = `import { debugAssert } from "./helper.mjs";
    const used = 5, cap = 3, pool = { cap }, sizes = [1, 9];
    let reads = 0;
    print(valuesOf(() => debugAssert(() => used <= cap)));
    print(valuesOf(() => { debugAssert(() => used <= pool.cap || "over " + used); }));
    print(thrownBy(() => debugAssert(() => used <= cap || \`over \${used}\`)).message);
    print(valuesOf(() => debugAssert(function () { const free = cap - used; return free >= 0; })));
    print(valuesOf(() => debugAssert(() => sizes.every((size) => size < cap))).split("; ").slice(-3).join("; "));
    print(valuesOf(() => debugAssert(() => ++reads > 1)), reads);
    print(valuesOf(() => debugAssert(() => cap < used || "unused")));
    const check = (item) => debugAssert(() => item.size > 0);
    print(valuesOf(() => check({ size: 0 })), "|", valuesOf(() => check(null)), "|");`;

  for (const [name, compile] of Object.entries(mainIntegrations)) {
    it(`has its operands recorded with ${name}`, async () => {
      expect(await execute(await compile(source, file, options), file)).to.deep.equal([
        "used = 5; cap = 3",
        "used = 5; pool.cap = 3",
        "over 5",
        "free = -2",
        "sizes[1] = 9; size = 9; cap = 3",
        "++reads = 1 1",
        "passed",
        "item.size = 0 |  |",
      ]);
    });

    it(`may end in another check with ${name}`, async () => {
      const results = ["o.no!", "(o.no! as boolean)", "o.yes && o.no!", "o.yes ? o.no! : o.yes!", "o.no! || 'no'"];
      const callbacks = results.flatMap((result) => [`() => ${result}`, `() => { return ${result}; }`]);
      const calls = callbacks.flatMap((callback) => [
        `debugAssert(${callback})`,
        `assert([1].every(${callback}) && o.no)`,
      ]);
      const checks = `import { debugAssert } from "./helper.mjs"; import { assert } from "assertsite";
        const o: any = { yes: true, no: false };
        ${calls.map((call) => `print("failure" in thrownBy(() => { ${call}; }));`).join("\n")}`;
      const typeScriptFile = project.path("b.ts");
      const compiled = await compile(checks, typeScriptFile, { ...options, adopt: [...options.adopt, "x!"] });
      expect(await execute(compiled, typeScriptFile)).to.deep.equal(calls.map(() => "true"));
    });
  }
});

describe("the value of an environment variable", () => {
  const VARIABLES = {
    STRIPE_KEY: "plum-jam-42",
    SECRET_KEY_BASE: "fig-jam-7",
    USE_API_KEY: "true",
    KEYMAP: "de-latin1",
  };
  beforeEach(() => Object.assign(process.env, VARIABLES));
  afterEach(() => Object.keys(VARIABLES).forEach((name) => delete process.env[name]));

  for (const code of [
    'const name = "STRIPE_KEY"; assert(!process.env[name]);',
    "const { STRIPE_KEY } = process.env; assert(!STRIPE_KEY);",
    "const { SECRET_KEY_BASE: base } = process.env; assert(!base);",
    "const { STRIPE_KEY, KEYMAP } = process.env, copy = { STRIPE_KEY, KEYMAP }; assert(copy.PORT);",
    "const text = `sent ${process.env.STRIPE_KEY} twice`; assert(!text, text);",
    'const { STRIPE_KEY: a } = process.env; nodeAssert.strictEqual(a, "other");',
  ]) {
    it(`is hidden if its name is a secret's: ${code}`, async () => {
      expect(await reportOf(code))
        .to.include("[redacted]")
        .and.not.include("-jam");
    });
  }

  it("is shown if it is a switch, the working directory or no secret", async () => {
    const values = ["true", "de-latin1", process.env.PWD ?? "/"];
    expect(JSON.parse(await shown(JSON.stringify(values)))).to.deep.equal(values);
  });

  it("is shown with redact: false", async () => {
    expect(await shown("process.env.STRIPE_KEY", { redact: false })).to.equal('"plum-jam-42"');
  });
});

describe("more secrets", () => {
  it("are known by their names, but a parser's tokens are not", async () => {
    expect(await shown('{ encryptionKey: "a", resetToken: "b", token: "c", nextToken: "d" }')).to.equal(
      '{ encryptionKey: [redacted], resetToken: [redacted], token: "c", nextToken: "d" }',
    );
  });

  it("include a Basic header, but not ordinary words after Basic", async () => {
    const texts = ["Basic authentication", "Basic JavaScript", 'Basic realm="shop"'];
    expect(JSON.parse(await shown(JSON.stringify([`Basic ${btoa("ann:hunter2")}`, ...texts])))).to.deep.equal([
      "Basic [redacted]",
      ...texts,
    ]);
  });
});
