// `assertsite scan` on the real output of each bundler and compiler, and on a large third-party package.
import babel from "@babel/core";
import babelPlugin from "assertsite/babel-plugin";
import esbuildPlugin from "assertsite/esbuild";
import { expect } from "chai";
import esbuild from "esbuild";
import { bundlers } from "../support/bundlers.js";
import { resolve } from "../support/integrations.js";
import { cli, namesUnder, Project } from "../support/project.js";
import { ADOPT, DEBUG_USES, KEPT, placesIn, REMOVED, REMOVED_AT } from "../support/scan-samples.js";
import { expectScan, runScan } from "../support/scan.js";

const OPTIONS = { release: { mode: "release" }, debug: { mode: "debug" }, untransformed: { exclude: ["**"] } };

const TSC = { rewriteRelativeImportExtensions: true, noCheck: true, sourceMap: true, rootDir: "src", outDir: "out" };

const withTsc =
  (more) =>
  (project, { options }) => {
    project.write({ "tsconfig.json": { compilerOptions: { ...TSC, ...more }, include: ["src"] } });
    return project.succeed(
      process.execPath,
      options.mode ? [cli, "tsc", "--mode", options.mode] : [resolve("typescript/bin/tsc")],
    );
  };

const TOOLS = {
  ...bundlers,
  "webpack, not minified": (project, how) =>
    bundlers.webpack(project, { ...how, config: { optimization: { minimize: false } } }),
  "tsc, as CommonJS": withTsc({ module: "commonjs", target: "es2015", removeComments: true }),
  babel(project, { options }) {
    for (const name of namesUnder(project.path("src")).map((file) => `src/${file}`)) {
      const { code } = babel.transformFileSync(project.path(name), {
        cwd: project.root,
        sourceMaps: "inline",
        sourceFileName: `../${name}`,
        presets: [resolve("@babel/preset-env"), resolve("@babel/preset-typescript")],
        plugins: [[babelPlugin, options]],
      });
      project.write({ [name.replace(/^src(.*)ts$/, "out$1js")]: code });
    }
  },
};

/** Not every bundler leaves `node:assert` alone when it builds for a browser. */
const forAnyTarget = (files) => ({
  ...JSON.parse(JSON.stringify(files).replaceAll('from \\"node:assert', 'from \\"assert')),
  "node_modules/assert/index.js": `function ok(value) { if (!value) throw new Error("no"); }
    module.exports = Object.assign(ok, { equal: (a, b) => ok(a == b), fail: () => ok(false) });`,
});

describe("assertsite scan", function () {
  this.timeout(300_000);

  for (const [title, tool] of Object.entries(TOOLS)) {
    it(`tells apart the release, debug and untransformed builds of ${title}`, async () => {
      const project = new Project(forAnyTarget({ ...REMOVED, ...KEPT }));
      async function scanned(kind) {
        await tool(project, { mode: "production", sourcemap: true, options: OPTIONS[kind] });
        return placesIn(await expectScan(project, kind, ["out"]));
      }
      await scanned("release");
      expect(await scanned("untransformed")).to.have.members(REMOVED_AT);
      expect(await scanned("debug")).to.include.members(REMOVED_AT);
      project.write({ "assertsite.config.json": { ...ADOPT, observe: true } });
      await scanned("release");
    });

    it(`finds each use of DEBUG that is left in the output of ${title}`, async () => {
      // One file for each use, so that the evidence for one use cannot settle another.
      const names = Object.keys(DEBUG_USES);
      const project = new Project({
        ...Object.fromEntries(names.map((name) => [`src/${name}.ts`, DEBUG_USES[name]])),
        "src/main.ts": `${names.map((name) => `import { f as ${name} } from "./${name}.ts";`).join("\n")}
          Object.assign(globalThis, { ${names} }, [${names}]);`,
      });
      await tool(project, { mode: "production", sourcemap: true, options: OPTIONS.release });
      expect(await expectScan(project, "release", ["out"])).to.include(`${names.length} sites confirmed removed`);
      await tool(project, { mode: "production", sourcemap: true, options: OPTIONS.untransformed });
      expect(placesIn(await expectScan(project, "untransformed", ["out"]))).to.have.members(
        names.map((name) => `src/${name}.ts:3`),
      );
    });
  }

  it("does not call a build clean where webpack's minifier has inlined a function and lost its mappings", async () => {
    const main = 'import { single } from "./single.ts";\nObject.assign(globalThis, { single });';
    const project = new Project(forAnyTarget({ ...REMOVED, "src/main.ts": main }));
    await bundlers.webpack(project, { mode: "production", sourcemap: true, options: OPTIONS.untransformed });
    expect((await runScan(project, "out")).output)
      .to.include("src/single.ts:3")
      .and.not.include("Clean");
  });

  for (const minify of [false, true]) {
    it(`tells apart the three builds of undici${minify ? ", minified" : ""}`, async () => {
      const project = new Project()
        .copy("node_modules/undici/lib", "lib")
        .copy("node_modules/undici/index.js", "index.js");
      async function scanned(kind) {
        const plugins = [esbuildPlugin(OPTIONS[kind])];
        const how = { bundle: true, platform: "node", sourcemap: true, minify, plugins, logLevel: "silent" };
        await esbuild.build({ absWorkingDir: project.root, entryPoints: ["index.js"], outdir: "dist", ...how });
        return Number(/(\d+) findings/.exec(await expectScan(project, kind))?.[1]);
      }
      await scanned("release");
      const [left, all] = [await scanned("untransformed"), await scanned("debug")];
      expect(left).to.be.within(100, all);
    });
  }
});
