// The oldest compilers that can be used, those that cannot, and other package managers.
import path from "node:path";
import { expect } from "chai";
import { installedWith, packed } from "../support/packed.js";
import { production, Project } from "../support/project.js";
import { modulesOf } from "../support/versions.js";
import { fixtures, nodeOf, RUN } from "./shared.js";

const CLI = "node_modules/assertsite/dist/cli/index.mjs";
const CHECK = 'import { assert } from "assertsite";\nconst n = 1;\nassert(n > 2);\n';
const TSCONFIG = {
  compilerOptions: { module: "commonjs", target: "es2020", outDir: "dist", types: [] },
  files: ["a.ts"],
};

/** Each compiles `name`, with assertsite or without, and throws if the syntax is too new for it. */
const COMPILERS = {
  "Babel 7.12": `
    import babel from "@babel/core";
    const compile = (name, isOurs) =>
      babel.transformFileSync(name, {
        plugins: isOurs ? ["assertsite/babel-plugin"] : [],
        presets: name.endsWith(".ts") ? ["@babel/preset-typescript"] : [],
        parserOpts: { plugins: ["classProperties", "classPrivateProperties", "classPrivateMethods", "classStaticBlock", "topLevelAwait"] },
      }).code;`,
  "TypeScript 4.9": `
    import ts from "typescript";
    import { createTransformer } from "assertsite/ts-transformer";
    function compile(fileName, isOurs) {
      const { outputText, diagnostics } = ts.transpileModule(fs.readFileSync(fileName, "utf8"), {
        fileName,
        reportDiagnostics: true,
        compilerOptions: { target: "es2022", module: "esnext", allowJs: true, outDir: "dist" },
        transformers: { before: isOurs ? [createTransformer()] : [] },
      });
      if (diagnostics.length > 0) throw new Error(fileName);
      return outputText;
    }`,
};

const BUILD = `
  import fs from "node:fs";
  const files = JSON.parse(fs.readFileSync("all.json")).filter((name) => {
    try { return compile(name, false), true; } catch { return false; }
  });
  for (const name of files) fs.writeFileSync("dist/" + name.replace(/ts$/, "js"), compile(name, true));
  fs.writeFileSync("tsconfig.json", JSON.stringify({ files }));`;

describe("the oldest versions", function () {
  this.timeout(600_000);
  let installed;
  before(async () => (installed = await installedWith(await packed())));
  const projectWith = (files) =>
    new Project(files, { linked: false })
      .copy(installed.path("node_modules"), "node_modules")
      .link("../node_modules", modulesOf("oldest"));

  for (const [title, compiler] of Object.entries(COMPILERS)) {
    it(`${title} builds, in both modes, the fixtures whose syntax it knows`, async () => {
      const project = projectWith({
        "package.json": { type: "module" },
        "all.json": fixtures.map(({ name }) => name),
        "build.js": compiler + BUILD,
        "run.js": RUN,
        ...Object.fromEntries(fixtures.map(({ name }) => [`dist/${name.replace(/ts$/, "js")}`, ""])),
      });
      project.copy("fixtures").copy("test/support/execute.js", "execute.js");
      for (const mode of ["debug", "release"]) {
        await project.succeed(process.execPath, ["build.js"], mode === "release" ? production : {});
        const printed = JSON.parse((await project.succeed(process.execPath, ["run.js"])).stdout);
        const built = fixtures.filter(({ name }) => name in printed);
        expect(built.length).to.be.above(0.8 * fixtures.length);
        expect(printed).to.deep.equal(Object.fromEntries(built.map((fixture) => [fixture.name, fixture[mode]])));
      }
    });
  }

  it("assertsite tsc builds with TypeScript 4.9", async () => {
    const project = projectWith({ "a.ts": CHECK, "tsconfig.json": TSCONFIG });
    await project.succeed(process.execPath, [CLI, "tsc"]);
    expect((await project.node(["dist/a.js"])).stderr).to.include("a.ts:3:1\n  n > 2\n    n = 1");
    await project.succeed(process.execPath, [CLI, "tsc"], production);
    await project.succeed(process.execPath, ["dist/a.js"]);
  });

  for (const [version, advice] of Object.entries({
    "4.7.4": "Install 4.9 or later",
    "7.0.2": "Install 7.1 or later",
  })) {
    it(`installs beside TypeScript ${version}, and refuses to build with it`, async () => {
      const project = (await installedWith(await packed(), `typescript@${version}`)).write({
        "a.ts": CHECK,
        "tsconfig.json": TSCONFIG,
      });
      const { status, stderr } = await project.node([CLI, "tsc"]);
      expect(stderr).to.include(`TypeScript ${version}`).and.include(advice);
      expect([status, project.has("dist")]).to.deep.equal([2, false]);
    });
  }

  it("installs beside Babel 7.11, and refuses to run in it", async () => {
    const project = await installedWith(await packed(), "@babel/core@7.11.6");
    const script = 'require("@babel/core").transformSync("", { plugins: [require("assertsite/babel-plugin")] })';
    expect((await project.node(["-e", script])).stderr).to.include("Babel 7.11.6 is too old");
  });

  it("every plugin loads with require on a Node that cannot require an ES module", async () => {
    const plugins =
      "babel-plugin ts-transformer vite rollup rolldown esbuild webpack rspack loader next transform register";
    const script = `for (const name of "${plugins}".split(" ")) require("assertsite/" + name); require("./a.cjs");`;
    const project = projectWith({ "a.cjs": 'require("assert")(1 > 2);' });
    expect((await project.run(await nodeOf("20.12.0"), ["-e", script])).stderr).to.include("a.cjs:1:1\n  1 > 2");
  });

  for (const [version, required] of Object.entries({ "20.12.0": "ERR_REQUIRE_ESM", "24.0.0": "use Node 24.11.1" })) {
    it(`register works on Node ${version}, or says what does not`, async () => {
      const node = await nodeOf(version);
      const project = projectWith({ "a.mjs": CHECK, "b.cjs": 'require("./a.mjs");' });
      const run = async (main) => (await project.run(node, ["--import", "assertsite/register", main])).stderr;
      expect(await run("a.mjs"))
        .to.include("a.mjs:3:1\n  n > 2")
        .and.not.include("use Node");
      expect(await run("b.cjs")).to.include(required);
    });
  }
});

describe("other package managers", function () {
  this.timeout(600_000);
  // Yarn 1 refuses a package whose `engines` leave out the Node that it runs on.
  for (const [tool, version, nodeVersion] of [
    ["pnpm", "10"],
    ["yarn", "1", "24.0.0"],
  ]) {
    it(`${tool} installs it, and it works`, async () => {
      const bin = (await installedWith(`${tool}@${version}`)).path("node_modules/.bin", tool);
      const node = nodeVersion ? await nodeOf(nodeVersion) : process.execPath;
      const project = new Project({ "package.json": { private: true }, "a.mjs": CHECK }, { linked: false });
      const registry = (await project.succeed("npm", ["config", "get", "registry"])).stdout.trim();
      const env = {
        PATH: `${path.dirname(node)}${path.delimiter}${process.env.PATH}`,
        YARN_CACHE_FOLDER: project.path("../cache"),
      };
      const { output } = await project.succeed(bin, ["add", await packed(), "--registry", registry], { env });
      expect(output).not.to.match(/(warn|ignored).*assertsite/i);
      expect((await project.run(node, ["--import", "assertsite/register", "a.mjs"])).stderr).to.include(
        "a.mjs:3:1\n  n > 2",
      );
      expect((await project.succeed("assertsite", ["list"])).stdout).to.include("a.mjs:3:1");
    });
  }
});
