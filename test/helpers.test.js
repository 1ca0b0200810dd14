// Adopted helpers that are not exported or have the option `condition`, and node:test's `t.assert`.
import { transform } from "assertsite/transform";
import { expect } from "chai";
import { execute } from "./support/execute.js";
import { integrations } from "./support/integrations.js";
import { production, Project } from "./support/project.js";

const release = (source, entry) =>
  transform(source, { filename: "m.js", mode: "release", adopt: [{ module: "./m.js", ...entry }] });

describe("a helper that its file does not export", () => {
  const source =
    "function must(x) { if (!x) throw 1; } const mustBe = (x) => {}; export function f() { must(a); mustBe(b); }";
  const left = (names, code = source) => (release(code, { names })?.code ?? code).match(/(?<=\()[ab](?=\))/g)?.join("");

  it("is adopted by its name, and not by a pattern", () => {
    expect([["must"], ["must", "mustBe"], ["must*"]].map((names) => left(names))).to.deep.equal(["b", undefined, "ab"]);
  });

  it("is not adopted if an export has the same name, or if it is an import", () => {
    expect(left(["must"], `${source} export { mustBe as must };`)).to.equal("a");
    expect(left(["must"], 'const must = require("other"); must(a);')).to.equal("a");
  });
});

describe("a helper with the option condition", () => {
  const project = new Project({
    "checks.cjs": `exports.calls = [];
      exports.Debug = {
        kind: RangeError,
        ensure(why, holds) { exports.calls.push(why); if (!holds) throw new this.kind(why); return "its result"; },
      };`,
  });
  const file = project.path("a.js");
  const source = `import checks from "./checks.cjs";
    const order = [], noted = (value) => (order.push(value), value);
    function pay(sum) { checks.Debug.ensure(noted("no sum"), noted(sum) > 0, noted("more")); }
    checks.calls.length = 0;
    pay(1);
    print(checks.calls, order);
    const error = thrownBy(() => pay(-2));
    print(error?.name, error?.message, error?.failure.message, error?.failure.site.expression, valuesOf(() => pay(-2)));
    print(error?.stack.match(/at (\\w+)/)[1], checks.Debug.ensure("used", 1));`;
  const adopt = [{ module: "./checks.cjs", names: ["Debug.ensure"], condition: 1 }];

  for (const integration of ["babel", "typescript", "esbuild", "babel to ES5", "esbuild, covered"]) {
    it(`is called only on failure, with its this and all its arguments: ${integration}`, async () => {
      expect(
        await execute(await integrations[integration](source, file, { root: project.root, adopt }), file),
      ).to.deep.equal([
        "[] [ 'no sum', 1, 'more' ]",
        "RangeError no sum no sum noted(sum) > 0 noted(sum) = -2; sum = -2",
        "pay its result",
      ]);
    });
  }

  it("has its other arguments treated as messages, and stays if it always fails", () => {
    const { code, warnings } = release(
      'export function ensure() {} ensure(format(a), stir(b)); ensure("never", false); ensure(...list, format(c));',
      { names: ["ensure"], condition: 1 },
    );
    expect(code)
      .to.include("stir(b)")
      .and.include('ensure("never", false)')
      .and.include("format(c)")
      .and.not.include("format(a)");
    expect(warnings).to.have.length(2);
  });

  it("is refused in an entry that the option does not apply to", () => {
    expect(() => release("", { names: ["a"], condition: -1 })).to.throw("adopt[0].condition cannot be -1");
    expect(() => release("", { module: "node:assert", condition: 0 })).to.throw('"condition" applies only to');
  });
});

describe("t.assert", () => {
  const project = new Project({
    "checks.mjs": `import test, { it as check } from "node:test";
      const n = 1, show = (action) => { try { action(); } catch ({ failure }) { console.log("failed:", failure?.site?.line, failure?.values[0]?.value); } };
      test("outer", async (t) => {
        t.plan(4);
        t.assert.ok(n);
        show(() => t.assert.ok(n > 1));
        show(() => { t.assert.strictEqual(n, 2); });
        await t.test("inner", ({ assert }) => { show(() => assert.deepEqual(n, [2])); });
      });
      check("other", {}, function (context) { const { assert } = context; show(() => assert.ok(!n)); });
      ((t) => show(() => t.assert.ok(!n)))({ assert: { ok() { throw {}; } } });`,
  });
  const run = async (options) => {
    const { stdout } = await project.succeed(
      process.execPath,
      ["--import", "assertsite/register", "checks.mjs"],
      options,
    );
    return stdout.match(/(?<=failed: ).*/g);
  };

  it("gets sites and values, and still counts towards a plan", async () => {
    expect(await run()).to.deep.equal(["undefined undefined", "6 1", "7 1", "8 1", "10 1"]);
  });

  it("is never removed, whatever the file is called", async () => {
    expect(await run(production)).to.deep.equal(Array(5).fill("undefined undefined"));
  });
});
