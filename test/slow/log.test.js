// ASSERTSITE_LOG=1 makes every integration say what it does with each file. Bun is tested in test/frameworks.
import path from "node:path";
import { expect } from "chai";
import { expectLog, LOGGED_PROJECT, outcomesOf } from "../support/log.js";
import { cli, Project } from "../support/project.js";
import { modulesOf } from "../support/versions.js";

const SOURCES = JSON.stringify(Object.keys(LOGGED_PROJECT).filter((name) => name.endsWith(".js")));
const TSCONFIG = {
  compilerOptions: { module: "nodenext", outDir: "out", rootDir: ".", allowJs: true, noCheck: true, types: [] },
  include: ["src", "other"],
};

const script = (code) => ["--input-type=module", "-e", `import fs from "node:fs";\n${code}`];

const webpackScript = (bundler, config) =>
  script(`import bundler from "${bundler === "webpack" ? "webpack" : "@rspack/core"}";
    import plugin from "assertsite/${bundler}";
    const compiler = bundler({ mode: "none", target: "node", entry: "./src/main.js", ${config} });
    compiler.run(() => compiler.close(() => {}));`);

/** The arguments for Node that build the project with each integration. */
const INTEGRATIONS = {
  Babel: script(`import babel from "@babel/core";
    for (const file of ${SOURCES}) babel.transformFileSync(file, { plugins: ["assertsite/babel-plugin"] });`),
  "the TypeScript transformer": script(`import ts from "typescript";
    import { createTransformer } from "assertsite/ts-transformer";
    const transformers = { before: [createTransformer()] };
    for (const fileName of ${SOURCES}) ts.transpileModule(fs.readFileSync(fileName, "utf8"), { fileName, transformers });`),
  "assertsite tsc": [cli, "tsc"],
  "assertsite/transform": script(`import { transform } from "assertsite/transform";
    for (const filename of ${SOURCES}) transform(fs.readFileSync(filename, "utf8"), { filename });`),
  Vite: script(`import { build } from "vite"; import plugin from "assertsite/vite";
    await build({ logLevel: "silent", plugins: [plugin()], build: { ssr: "src/main.js" } });`),
  Rollup: script(`import { rollup } from "rollup"; import plugin from "assertsite/rollup";
    await rollup({ input: "src/main.js", plugins: [plugin()], logLevel: "silent" });`),
  Rolldown: script(`import { build } from "rolldown"; import plugin from "assertsite/rolldown";
    await build({ input: "src/main.js", platform: "node", plugins: [plugin()] });`),
  esbuild: script(`import { build } from "esbuild"; import plugin from "assertsite/esbuild";
    await build({ entryPoints: ["src/main.js"], bundle: true, platform: "node", write: false, plugins: [plugin()] });`),
  webpack: webpackScript("webpack", "plugins: [plugin()]"),
  Rspack: webpackScript("rspack", "plugins: [plugin()]"),
  "the loader": webpackScript("webpack", 'module: { rules: [{ loader: "assertsite/loader" }] }'),
  "the Node hook": ["--import", "assertsite/register", "src/main.js"],
};

const createProject = (files) => new Project({ ...LOGGED_PROJECT, "tsconfig.json": TSCONFIG, ...files });

async function logOf(project, args, value = "1") {
  return (await project.succeed(process.execPath, args, { env: { ASSERTSITE_LOG: value } })).stderr;
}

describe("ASSERTSITE_LOG", () => {
  for (const [name, args] of Object.entries(INTEGRATIONS)) {
    it(`makes ${name} print its settings, and one line for each file`, async () => {
      const project = createProject();
      expectLog(project, await logOf(project, args));
    });
  }

  it("works in assertsite tsc with TypeScript 7", async function () {
    this.timeout(600_000);
    const project = createProject().link("node_modules/typescript", path.join(modulesOf("typescript-7"), "typescript"));
    expectLog(project, await logOf(project, [cli, "tsc"]));
  });

  it("prints nothing unless it is 1", async () => {
    for (const value of ["", "0"]) expect(await logOf(createProject(), INTEGRATIONS.esbuild, value)).to.equal("");
  });

  const cachedBuilds = {
    "assertsite's cache": [INTEGRATIONS.esbuild, "taken from the cache"],
    "assertsite tsc --build": [[cli, "tsc", "--build"], "taken from the cache"],
    "webpack's cache": [
      webpackScript("webpack", 'plugins: [plugin()], cache: { type: "filesystem" }'),
      "taken from the build tool's cache",
    ],
  };
  for (const [name, [args, outcome]] of Object.entries(cachedBuilds)) {
    it(`reports a file that a second build takes from ${name}`, async () => {
      const project = createProject();
      expect(outcomesOf(await logOf(project, args), "src/main.js")).to.deep.equal(["transformed"]);
      expect(outcomesOf(await logOf(project, args), "src/main.js")).to.deep.equal([outcome]);
    });
  }

  it("reports a file that a second build takes from Rollup's cache", async () => {
    const args = script(`import { rollup } from "rollup"; import plugin from "assertsite/rollup";
      const options = { input: "src/main.js", plugins: [plugin()], logLevel: "silent" };
      await rollup({ ...options, cache: (await rollup(options)).cache });`);
    const outcomes = outcomesOf(await logOf(createProject(), args), "src/main.js");
    expect(outcomes).to.deep.equal(["transformed", "taken from the build tool's cache"]);
  });

  for (const name of ["Vite", "esbuild", "webpack", "Rspack"]) {
    it(`explains the files that ${name} does not run as scripts`, async () => {
      const project = createProject({
        "src/main.js": 'import "./data.json";\nimport * as text from "./plain.js?raw";\nconsole.log(text);\n',
        "src/data.json": {},
      });
      const log = await logOf(project, INTEGRATIONS[name]);
      expect(log).to.include("src/data.json: skipped: it is not the source of a script");
      expect(log).to.match(/src\/plain\.js(\?raw)?: skipped: it is imported as text/);
    });
  }

  it("explains a dependency, and a file that is already transformed, in a project with no config file", async () => {
    const args = script(`import { transform } from "assertsite/transform";
      const source = 'import { assert } from "assertsite"; assert(a);';
      transform(source, { filename: "node_modules/library/index.js" });
      transform(transform(source, { filename: "a.js" }).code, { filename: "a.js" });`);
    const project = new Project();
    expect((await logOf(project, args)).trim().split("\n")).to.deep.equal([
      `assertsite: debug mode, root ${project.root}, no assertsite.config.json`,
      'assertsite: node_modules/library/index.js: skipped: it is in node_modules, and the "include" option does not name its package',
      "assertsite: a.js: transformed",
      "assertsite: a.js: skipped: it is already transformed",
    ]);
  });

  it("prints one line for each file that the Node hook loads with require", async () => {
    const project = new Project({
      "assertsite.config.json": { exclude: ["c.cjs"] },
      "a.cjs": 'require("./b.cjs"); require("./c.cjs"); require("node:assert")(process.pid);',
      "b.cjs": "",
      "c.cjs": "",
    });
    const log = await logOf(project, ["--import", "assertsite/register", "a.cjs"]);
    expect(["a.cjs", "b.cjs", "c.cjs"].map((file) => outcomesOf(log, file))).to.deep.equal([
      ["transformed"],
      ["skipped: it imports no assert from assertsite or an adopted module"],
      ['skipped: the "exclude" option matches it'],
    ]);
  });
});
