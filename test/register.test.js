import { expect } from "chai";
import { transformSync } from "esbuild";
import { production, Project } from "./support/project.js";

const REPORT =
  "try { check(1); console.log('passed'); } catch ({ failure }) { console.log(failure?.site?.file, failure?.site?.line); }";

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
    it(`gives a debug build its site, and removes the assert in release: ${line}`, async () => {
      project.write({ [main]: `${line}\n${REPORT}` });
      expect((await run(main)).output).to.equal(`${site}\n`);
      expect((await run(main, production)).stdout).to.equal("passed\n");
    });
  }

  it("transforms what a required ES module imports, or on Node 20 warns that it cannot", async () => {
    project.write({ "deep.cjs": 'require("./barrel.mjs").check(1);' });
    const { stderr } = await run("deep.cjs");
    if (process.version.startsWith("v20.")) expect(stderr).to.match(/barrel.mjs:1:1: .*Node 20.*\[required-es-module]/);
    else expect(stderr).to.include("esm.mjs:2:29 in check");
  });

  it("transforms the imports of a Mocha test that is an ES module", async () => {
    project.write({ "spec.mjs": 'import { check } from "./esm.mjs"; it("checks", () => check(1));' });
    const { output } = await project.run("mocha", ["--require", "assertsite/register", "spec.mjs"]);
    expect(output).to.include("esm.mjs:2:29 in check").and.not.include("Node 20");
  });

  for (const [kind, main, file, quoted, place] of [
    ["at the top", 'import { check } from "./esm.mjs"; check(1);', "esm.mjs", "export const check", "2:29"],
    ["later", 'import { check } from "./esm.mjs"; setTimeout(check, 0, 1);', "esm.mjs", "export const check", "2:29"],
    ["of node:assert", 'import { check } from "./cjs.cjs"; check(1);', "cjs.cjs", "exports.check", "4:24"],
  ]) {
    it(`quotes the user's line for an uncaught failure ${kind}, and has the user's columns`, async () => {
      project.write({ "crash.mjs": main });
      const { stderr, status } = await run("crash.mjs");
      const [line, column] = place.split(":");
      expect(stderr.split("\n").slice(0, 3)).to.deep.equal([
        `${project.path(file)}:${line}`,
        `${quoted} = (n) => assert(n > 1);`,
        "^".padStart(column),
      ]);
      expect(/^ +at .*/m.exec(stderr)[0]).to.include(`${project.path(file)}:${place}`);
      expect(status).to.equal(1);
    });
  }

  it("leaves the stack alone for a program that handles uncaught errors", async () => {
    const handler = 'process.on("uncaughtException", ({ stack }) => console.log(stack));';
    project.write({ "handled.cjs": `${handler} require("./cjs.cjs").check(1);` });
    expect((await run("handled.cjs")).output).to.match(/^AssertionError/);
  });

  it("keeps a compiled file's own source map", async () => {
    const source = 'import assert from "node:assert";\ninterface A {\n  a: 1;\n}\nassert(Date);\n  throw new Error();';
    const { code, map } = transformSync(source, { loader: "ts", sourcemap: true, sourcefile: "../src/a.ts" });
    project.write({ "dist/a.mjs": `${code}//# sourceMappingURL=a.mjs.map`, "dist/a.mjs.map": map });
    expect((await run("dist/a.mjs")).stderr).to.include(`${project.path("src/a.ts")}:6:9`);
  });

  it("gives the same code when it is loaded with both --require and --import", async () => {
    const main = 'import { check } from "./esm.mjs"; import c from "./cjs.cjs"; console.log(`${check}`, `${c.check}`);';
    project.write({ "twice.mjs": main });
    const once = await run("twice.mjs");
    expect(once.stdout).to.include("esm.mjs").and.include("cjs.cjs");
    expect(await run("twice.mjs", {}, ["--require", "assertsite/register"])).to.deep.equal(once);
  });

  it("never gives a program the edited text of a file that it reads", async () => {
    const text = 'require("assert")(Date); process.stdout.write(require("fs").readFileSync(__filename, "utf8"));';
    project.write({ "self.cjs": text });
    expect((await run("self.cjs")).output).to.equal(text);
  });

  describe("when an earlier hook compiles the file", () => {
    const hook = (read) =>
      `import fs from "node:fs";
       export async function load(url, context, next) {
         const loaded = await next(url, context);
         return url.endsWith("esm.mjs") ? { ...loaded, source: "\\n\\n" + ${read} } : loaded;
       }`;
    function runAfter(read) {
      project.write({
        "hook.mjs": hook(read),
        "first.mjs": 'import { register } from "node:module"; register("./hook.mjs", import.meta.url);',
        "hooked.mjs": `import { check } from "./esm.mjs";\n${REPORT}`,
      });
      // Node 26 deprecates `register`, which this hook uses.
      return run("hooked.mjs", {}, ["--no-deprecation", "--import", "./first.mjs"]);
    }

    it("hands the transformed source to that hook", async () => {
      expect((await runAfter("loaded.source")).output).to.equal("esm.mjs 2\n");
    });

    it("warns, and reports no site, if that hook reads the file itself", async () => {
      const { stdout, stderr } = await runAfter("fs.readFileSync(new URL(url))");
      expect(stdout, stderr).to.equal("undefined undefined\n");
      expect(stderr).to.match(/esm.mjs:1:1: .*\[compiled-by-another-hook]/);
    });
  });

  it("takes its options from the tsconfig, or from one that it extends", async () => {
    const config = { compilerOptions: { plugins: [{ transform: "assertsite/ts-transformer", mode: "release" }] } };
    for (const files of [{ "tsconfig.json": config }, { "tsconfig.json": { extends: "./b.json" }, "b.json": config }]) {
      const configured = new Project({ ...files, "a.cjs": 'require("assert")(process.none);' });
      await configured.succeed(process.execPath, ["--import", "assertsite/register", "a.cjs"]);
    }
  });

  it("loads few files, and no library for a tsconfig that can hold no options", async () => {
    const plain = new Project({
      "tsconfig.json": { compilerOptions: { strict: true } },
      "a.cjs": "console.log(JSON.stringify(Object.keys(require.cache)));",
    });
    const { stdout } = await plain.succeed(process.execPath, ["--require", "assertsite/register", "a.cjs"]);
    expect(JSON.parse(stdout)).to.have.length.within(2, 6);
  });

  it("registers in a worker, but not on Node's thread for hooks", async () => {
    project.write({
      "threads.cjs": `const { isMainThread, Worker } = require("node:worker_threads");
        const { check } = require("./cjs.cjs");
        if (isMainThread) new Worker(__filename);
        else check(1);`,
      "hook.cjs": 'console.log("registered:", Symbol.for("assertsite.register") in globalThis);',
      "hooking.cjs":
        'require("node:module").register("./hook.cjs", require("node:url").pathToFileURL(__filename)); setTimeout(() => {}, 200);',
    });
    const runWith = (main) => project.node(["--require", "assertsite/register", main]);
    expect((await runWith("threads.cjs")).stderr).to.include("cjs.cjs:4:24");
    expect((await runWith("hooking.cjs")).stdout).to.equal("registered: false\n");
  });
});
