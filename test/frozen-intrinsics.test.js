// Hardened programs freeze the built-in classes and their prototypes. The runtime must behave the same there.
import { expect } from "chai";
import { withBabel } from "./support/integrations.js";
import { Project } from "./support/project.js";

/** Node's flag lets a program still assign to some inherited names, such as `name`. A plain freeze does not. */
const FREEZE = `
  const classes = [Object, Function, Array, String, RegExp, Promise, Map, Set, WeakMap, Symbol, Error, TypeError];
  for (const made of classes) Object.freeze(Object.freeze(made).prototype);`;

const PROGRAM = `
  import { assert, invariant, observe } from "assertsite";
  import nodeAssert from "node:assert";
  observe((error) => console.log("observer:", error.message));
  const job = new Proxy({ result: 7 }, {});
  const mixed = [new Map([[1, 2]]), new Set([3]), new Date(0), /a/g, new TypeError("e"), new Uint8Array(1), Object("s")];
  const sizes = [1, -2];
  for (const check of [
    () => assert(!job),
    () => assert(!mixed),
    () => assert(sizes.every((size) => size > 0)),
    () => nodeAssert.strictEqual(sizes.length, 3),
    () => invariant(sizes.length > 2, "too few"),
  ]) {
    try { check(); } catch (error) { console.log(error.name, error.code, error.message); }
  }`;

const BUILDS = {
  debug: [{ mode: "debug" }, "job = Proxy({ result: 7 })"],
  release: [{ mode: "release" }, "AssertionError ERR_ASSERTION too few"],
  observed: [{ mode: "release", observe: true }, "sizes.length = 2"],
};

describe("with frozen intrinsics", () => {
  for (const [title, [options, expected]] of Object.entries(BUILDS)) {
    it(`a program prints what it prints without them: ${title}`, async () => {
      const project = new Project({ "freeze.cjs": FREEZE });
      const { code } = withBabel(PROGRAM, project.path("a.mjs"), {
        root: project.root,
        adopt: ["node:assert"],
        ...options,
      });
      project.write({ "a.mjs": code });
      const printed = async (...flags) => (await project.succeed(process.execPath, [...flags, "a.mjs"])).stdout;
      const usual = await printed();
      expect(usual).to.include(expected);
      expect(await printed("--frozen-intrinsics")).to.equal(usual);
      expect(await printed("--require", "./freeze.cjs")).to.equal(usual);
    });
  }

  it("the Node hook transforms a file", async () => {
    const project = new Project({ "a.mjs": PROGRAM });
    const { stdout } = await project.succeed(process.execPath, [
      "--frozen-intrinsics",
      "--import",
      "assertsite/register",
      "a.mjs",
    ]);
    expect(stdout).to.include("sizes[1] = -2");
  });

  it("a guard reports a failure that the test swallowed", async () => {
    const project = new Project({
      "freeze.cjs": "Object.freeze(Error.prototype);",
      "a.cjs": 'require("node:test")("swallows", () => { try { require("assertsite").fail("lost"); } catch {} });',
    });
    const { stdout } = await project.node(["--require", "./freeze.cjs", "--import", "assertsite/node-test", "a.cjs"]);
    expect(stdout).to.include("If this failure is expected");
  });
});
