import { expect } from "chai";
import { production, Project } from "./support/project.js";

const REPORT =
  "try { check(1); console.log('passed'); } catch ({ failure }) { console.log(failure?.site.file, failure?.site.line); }";

describe("assertsite/register", () => {
  const project = new Project({
    "esm.mjs": 'import { assert } from "assertsite";\nexport const check = (n) => assert(n > 1);',
    "cjs.cjs": '#!/usr/bin/env node\n\nconst assert = require("assert");\nexports.check = (n) => assert(n > 1);',
    "barrel.mjs": 'export * from "./esm.mjs";',
    "../outside.cjs": 'exports.check = (n) => require("assert")(n > 1);',
    "../outside.mjs": 'import assert from "assert"; export const check = (n) => assert(n > 1);',
  });
  const run = (main, options, flags = []) => project.node([...flags, "--import", "assertsite/register", main], options);

  for (const [main, line, site] of [
    ["import-esm.mjs", 'import { check } from "./esm.mjs?query";', "esm.mjs 2"],
    ["import-cjs.mjs", 'import { check } from "./cjs.cjs";', "cjs.cjs 4"],
    ["require-cjs.cjs", 'const { check } = require("./cjs.cjs");', "cjs.cjs 4"],
    ["require-esm.cjs", 'const { check } = require("./esm.mjs");', "esm.mjs 2"],
    ["outside-root.cjs", 'const { check } = require("../outside.cjs");', "../outside.cjs 1"],
    ["outside-root.mjs", 'import { check } from "../outside.mjs";', "../outside.mjs 1"],
  ]) {
    it(main, async () => {
      project.write({ [main]: `${line}\n${REPORT}` });
      expect((await run(main)).output).to.equal(`${site}\n`);
      expect((await run(main, production)).output).to.equal("passed\n");
    });
  }

  it("transforms what a required ES module imports, or on Node 20 says that it cannot", async () => {
    project.write({ "deep.cjs": 'require("./barrel.mjs").check(1);' });
    const { stderr } = await run("deep.cjs");
    expect(stderr).to.include(
      process.version.startsWith("v20.") ? "barrel.mjs:1:1: on Node 20" : "esm.mjs:2:29 in check",
    );
  });

  it("reaches the imports of a Mocha test that is an ES module", async () => {
    project.write({ "spec.mjs": 'import { check } from "./esm.mjs"; it("checks", () => check(1));' });
    const { output } = await project.run("mocha", ["--require", "assertsite/register", "spec.mjs"]);
    expect(output).to.include("esm.mjs:2:29 in check").and.not.include("Node 20");
  });

  it("gives stacks their columns back under --enable-source-maps", async () => {
    project.write({ "crash.mjs": 'import { check } from "./esm.mjs"; check(1);' });
    expect((await run("crash.mjs", {}, ["--enable-source-maps"])).stderr).to.match(/at check \(.*esm\.mjs:2:29\)/);
  });

  it("takes its options from the tsconfig", async () => {
    const plugins = [{ transform: "assertsite/ts-transformer", mode: "release" }];
    const configured = new Project({
      "tsconfig.json": { compilerOptions: { plugins } },
      "a.cjs": 'require("assert")(0);',
    });
    await configured.succeed(process.execPath, ["--import", "assertsite/register", "a.cjs"]);
  });
});
