// What the runtime takes from other tools' internals. test/compat runs this file on each supported Node.
import nodeAssert from "node:assert";
import { unreachable } from "assertsite";
import { expect } from "chai";
import { Project } from "./support/project.js";

const SCRIPT = `const { unreachable } = require("assertsite");
  const rejected = Promise.reject(Error("no"));
  rejected.catch(() => {});
  try { unreachable([new Proxy({ password: "p" }, {}), Promise.resolve("a"), rejected]); } catch (error) { console.log(error.message); }`;

describe("the internals of util.inspect", () => {
  const run = async (script) => (await new Project().succeed(process.execPath, ["-e", script])).stdout;

  it("open promises and proxies", async () => {
    expect(await run(SCRIPT)).to.include(
      '[Proxy({ password: [redacted] }), Promise { "a" }, Promise { <rejected> Error { message: "no" } }]',
    );
    expect(() => unreachable(new Promise(() => {}))).to.throw("Promise { <pending> }");
  });

  for (const [what, change] of Object.entries({
    "hand over no state":
      "(value, { stylize, ...options }) => inspect(value, { ...options, stylize: (...args) => stylize(...args) })",
    throw: "() => { throw Error('gone'); }",
  })) {
    it(`leave them closed if they ${what}`, async () => {
      const changed = `const util = require("util"), { inspect } = util; util.inspect = Object.assign(${change}, inspect);`;
      expect(await run(changed + SCRIPT)).to.include("value = [[Proxy], [Promise], [Promise]]");
    });
  }
});

describe("the internals of Jest", () => {
  it("are left alone where they are not as expected", async () => {
    for (const handlers of ["{}", "[null, () => {}]"]) {
      const script = `const list = (globalThis[Symbol.for("EVENT_HANDLERS")] = ${handlers}), before = JSON.stringify(list);
        try { require("assertsite").assert(0, "m"); } catch (error) { console.log(error.message, JSON.stringify(list) === before); }`;
      expect((await new Project().succeed(process.execPath, ["-e", script])).stdout).to.equal("m true\n");
    }
  });
});

describe("Node's own comparisons", () => {
  it("give a report that follows their rule, and hold no secret", async () => {
    const project = new Project({
      "a.mjs": `import assert from "node:assert";
        const password = "plum" + "jam", [x, y] = ["the first apple", "the first apply"];
        const show = (action) => { try { action(); } catch (error) { console.log(error.stack); } };
        show(() => { assert.deepStrictEqual({ password, n: 1 }, { password, n: 2 }, "differs"); });
        show(() => { assert.strictEqual(x, y); });`,
    });
    for (const env of [{}, { NO_COLOR: "", FORCE_COLOR: "3" }]) {
      const { stdout } = await project.node(["--import", "assertsite/register", "a.mjs"], { env });
      expect(stdout)
        .to.include("differs")
        .and.include('x = "the first apple"')
        .and.not.match(/plumjam|appley|applye/);
    }
  });

  // Node 20 lacks this function. test/compat runs the test on the versions that have it.
  (nodeAssert.partialDeepStrictEqual ? it : it.skip)("ignore extra properties in a partial comparison", async () => {
    const project = new Project({
      "a.mjs": `import assert from "node:assert";
        const a = { id: 9, n: 1 };
        try { assert.partialDeepStrictEqual(a, { n: 2 }); } catch (error) { console.log(error.stack); }`,
    });
    for (const env of [{}, { NO_COLOR: "", FORCE_COLOR: "3" }]) {
      const { stdout } = await project.node(["--import", "assertsite/register", "a.mjs"], { env });
      expect(stdout).to.include("first difference at a.n:");
    }
  });
});
