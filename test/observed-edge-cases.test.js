// Conditions that an observed build could get wrong, by copying them, by evaluating them twice, or by calling their callbacks.
import { transform } from "assertsite/transform";
import { expect } from "chai";
import { execute } from "./support/execute.js";
import { integrations } from "./support/integrations.js";
import { Project } from "./support/project.js";

const LIBRARY = `
exports.LIMIT = 3;
exports.isPositive = (number) => number > 0;
exports.isKnown = async () => { throw new RangeError("offline"); };
exports.debugAssert = (test) => { if (!test()) throw new Error("failed"); };`;

describe("an observed build", () => {
  const project = new Project({ "library.cjs": LIBRARY });
  const adopt = [{ module: "./library.cjs", names: ["debugAssert"] }];
  const options = { mode: "release", observe: true, root: project.root, adopt };

  /** Runs `body` through every integration, and expects `stats()` to give these `[runs, failures]` afterwards. */
  async function expectCounts(body, counts) {
    const source = `import { assert, observe } from "assertsite";
      import { debugAssert, isKnown, isPositive, LIMIT } from "./library.cjs";
      const observer = observe(() => {});
      ${body}
      export const done = new Promise((resolve) => setTimeout(resolve)).then(() => {
        observer.dispose();
        print(JSON.stringify(observer.stats().map(({ runs, failures }) => [runs, failures])));
      });`;
    const file = project.path("program.ts");
    for (const [name, compile] of Object.entries(integrations)) {
      if (name.endsWith("covered")) continue;
      const [printed] = await execute(await compile(source, file, options), file);
      expect(JSON.parse(printed), name).to.have.deep.members(counts);
    }
  }

  it("finds imports and exports from every check in a group, although the compiler renames them", () =>
    expectCounts(
      `export let floor = 0;
      namespace Sizes { export const unit = 1; export function check(size) { assert(size); assert(size === unit); } }
      function check(size) { assert(size); assert(size < LIMIT); assert(isPositive(size)); assert(size > floor); }
      check(1);
      Sizes.check(1);`,
      Array(6).fill([1, 0]),
    ));

  it("copies a string that holds half of a surrogate pair", () =>
    expectCounts(String.raw`(function (text) { assert(text >= "\ud800"); })("\ud801");`, [[1, 0]]));

  it("counts the checks in a recursive condition once, although a failing condition is evaluated twice", () =>
    expectCounts(
      `function isSound(depth) {
        if (depth === 0) return true;
        assert(isSound(depth - 1));
        return false;
      }
      isSound(12);`,
      [[12, 11]],
    ));

  it("passes a class to a method named find as it is", () =>
    expectCounts(
      `class Mailer {}
      const container = { find: (key) => key === Mailer };
      (function (services) { assert(services.find(Mailer)); })(container);`,
      [[1, 0]],
    ));

  it("reports the rejection of a callback's promise, wherever the callback is passed", () =>
    expectCounts(
      `(function (ids) {
        assert(ids.every(ids.length ? isKnown : isPositive));
        assert(Array.from(ids, isKnown).length);
        assert([...ids, 2].toSorted(isKnown).length);
        debugAssert(async () => ids.missing.length);
      })([1]);`,
      Array(4).fill([1, 1]),
    ));

  it("keeps the objects of a failed invariant in its JSON, and out of its clone", async () => {
    const source = `import { invariant } from "assertsite";
      const task = { owner: null, run() {} };
      const { failure } = thrownBy(() => invariant(task.owner));
      print(JSON.stringify(failure.values.at(-1)), JSON.stringify(structuredClone(failure).values.at(-1)));`;
    const file = project.path("invariant.js");
    expect(await execute(await integrations.babel(source, file, options), file)).to.deep.equal([
      '{"expression":"task","value":{"owner":null}} {"expression":"task"}',
    ]);
  });

  it("keeps a helper whose callback is a bound method with a side effect", () => {
    const source = `import { debugAssert } from "./library.cjs"; const queue = [1]; debugAssert(queue.pop.bind(queue));`;
    for (const observe of [false, true]) {
      const { code, warnings } = transform(source, { ...options, observe, filename: project.path("bound.js") });
      expect(code).to.include("debugAssert(");
      expect(warnings.map((warning) => warning.code)).to.deep.equal(["side-effect"]);
    }
  });
});
