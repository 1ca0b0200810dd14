// The packed package, on the oldest and the newest of what docs/setup.md claims.
import path from "node:path";
import { expect } from "chai";
import { installedWith, packed } from "../support/packed.js";
import { production, Project, repository } from "../support/project.js";
import { modulesOf } from "../support/versions.js";
import { fixtures, nodeOf, RUN } from "./shared.js";

/** By Node, the toolchains that run on it. A compiler's output does not depend on the Node, so not each needs every one. */
const NODES = {
  "20.19.5": ["Babel 7", "TypeScript 5.9 with ts-patch 3"],
  "22.22.3": ["Babel 8", "TypeScript 7"],
  "24.11.1": [],
  24: ["Babel 7", "Babel 8", "TypeScript 6 with ts-patch 4", "TypeScript 7"],
  26: [],
};
const root = () => path.join(repository, "node_modules");
const TSPC = "node_modules/ts-patch/bin/tspc.js";
const CLI = "node_modules/assertsite/dist/cli/index.mjs";

const TOOLCHAINS = {
  "Babel 7": { modules: root, args: ["babel.mjs"] },
  "Babel 8": { modules: () => modulesOf("babel-8"), args: ["babel.mjs"] },
  "TypeScript 5.9 with ts-patch 3": { modules: () => modulesOf("typescript-5"), args: [TSPC] },
  "TypeScript 6 with ts-patch 4": { modules: root, args: [TSPC] },
  "TypeScript 7": { modules: () => modulesOf("typescript-7"), args: [CLI, "tsc"] },
};

const BABEL = `
  import fs from "node:fs";
  import { transformFileSync } from "@babel/core";
  const { plugins: [{ transform, ...options }] } = JSON.parse(fs.readFileSync("tsconfig.json")).compilerOptions;
  for (const name of JSON.parse(fs.readFileSync("tsconfig.json")).files) {
    const config = { plugins: [["assertsite/babel-plugin", options]], presets: name.endsWith(".ts") ? ["@babel/preset-typescript"] : [] };
    fs.writeFileSync("dist/" + name.replace(/ts$/, "js"), transformFileSync(name, config).code);
  }`;

for (const [version, toolchains] of Object.entries(NODES)) {
  describe(`Node ${version}`, function () {
    this.timeout(600_000);
    let node, installed;
    before(async () => {
      node = await nodeOf(version);
      installed = await installedWith(await packed());
    });

    for (const title of toolchains) {
      const { modules, args } = TOOLCHAINS[title];
      it(`${title} builds the fixtures in both modes`, async () => {
        const project = new Project({}, { linked: false })
          .copy("fixtures")
          .copy("test/support/execute.js", "execute.js");
        project.copy(installed.path("node_modules"), "node_modules").link("../node_modules", modules());
        if (args[0] === TSPC) project.link("node_modules/ts-patch", path.join(modules(), "ts-patch"));
        const plugins = [{ transform: "assertsite/ts-transformer" }];
        const compilerOptions = {
          target: "es2022",
          module: "preserve",
          allowJs: true,
          noCheck: true,
          types: [],
          rootDir: ".",
          outDir: "dist",
          plugins,
        };
        project.write({
          "package.json": { type: "module" },
          "tsconfig.json": { compilerOptions, files: fixtures.map(({ name }) => name) },
          "babel.mjs": BABEL,
          "run.js": RUN,
          ...Object.fromEntries(fixtures.map(({ name }) => [`dist/${name.replace(/ts$/, "js")}`, ""])),
        });
        for (const mode of ["debug", "release"]) {
          await project.succeed(node, args, mode === "release" ? production : {});
          const printed = JSON.parse((await project.succeed(node, ["run.js"])).stdout);
          expect(printed).to.deep.equal(Object.fromEntries(fixtures.map((fixture) => [fixture.name, fixture[mode]])));
        }
      });
    }

    it("register, the guard for node:test and the code that relies on Node's internals pass their own tests", async () => {
      const mocha = [
        "node_modules/mocha/bin/mocha.js",
        "test/register.test.js",
        "test/slow/guards.test.js",
        "test/internals.test.js",
        "--grep",
        "assertsite/register|node:test|the internals of|Node's own comparisons",
      ];
      const env = { PATH: `${path.dirname(node)}${path.delimiter}${process.env.PATH}` };
      const { stdout } = await installed.succeed(node, mocha, { env, cwd: path.relative(installed.root, repository) });
      expect(stdout).to.match(/\d\d passing/);
    });

    if (version.startsWith("20.")) return;

    it("register transforms the .ts files whose types Node strips", async () => {
      installed.write({
        "main.mts":
          'import "./check.cts";\nimport { assert } from "assertsite";\nconst n: number = 0;\nassert(n as number);',
        "check.cts":
          'const ok = require("assert"), zero = 0;\nconst check = () => ok(zero as number);\ntry { check(); } catch (error: any) { console.log(error.failure.site.expression); }',
      });
      const args = ["--import", "assertsite/register", "main.mts"];
      const { stdout, stderr } = await installed.run(node, args);
      expect(stdout).to.equal("zero as number\n");
      expect(stderr).to.include("main.mts:4:1\n  n as number\n");
      expect((await installed.succeed(node, args, production)).stdout).to.equal("");
    });
  });
}
