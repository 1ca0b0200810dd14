// Tools that are built on the bundlers and compilers that we have plugins for.
import fs from "node:fs";
import path from "node:path";
import { AnyMap, originalPositionFor } from "@jridgewell/trace-mapping";
import webpackPlugin from "assertsite/webpack";
import { expect } from "chai";
import webpack from "webpack";
import { install } from "../../scripts/install.js";
import { babelLoader, webpackLike } from "../support/bundlers.js";
import { Project, repository } from "../support/project.js";
import { recipeFor } from "../support/recipes.js";
import { expectRecipeScan, expectScan } from "../support/scan.js";
import { expectBundle, expectRun, PROGRAM, withoutPlugin } from "./check.js";
import { withNode24 } from "./node-24.js";

const LIBRARY = { "package.json": { type: "module", dependencies: { assertsite: "*" } } };

let modules, env;

function createProject(files) {
  const project = new Project({ ...PROGRAM, ...files }, { linked: false });
  return project.link("../node_modules", modules).link("node_modules/assertsite", repository);
}

async function build(project, command) {
  await project.succeed("sh", ["-c", command.replace("npx ", `${modules}/.bin/`)], { env });
}

const run = async (project, file) => (await project.node(["--enable-source-maps", file])).output;

describe("tools on top of bundlers", function () {
  this.timeout(600_000);
  before(async () => {
    modules = install(path.join(repository, "test/frameworks/bundlers"));
    env = await withNode24();
  });

  for (const { title, files, commands } of ["tsup", "tsdown"].map(recipeFor)) {
    for (const { kind, command } of commands) {
      it(`${title}: ${kind}`, async () => {
        const project = createProject({ ...files, ...LIBRARY });
        await build(project, command);
        const outputs = fs.readdirSync(project.path("dist")).filter((name) => name.endsWith("js"));
        expect(outputs).to.have.length(2);
        for (const name of outputs) {
          expectBundle(kind, project.read(`dist/${name}`));
          expectRun(kind, await run(project, `dist/${name}`));
        }
        await expectScan(project, kind);
      });
    }

    it(`${title}: without the plugin`, async () => {
      const project = createProject({ ...withoutPlugin(files), ...LIBRARY });
      await build(project, commands.find(({ kind }) => kind === "release").command);
      await expectScan(project, "untransformed");
    });
  }

  it("React Native: debug, release and debug again, through Metro and its cache", async () => {
    const recipe = recipeFor("React Native");
    const { files, commands } = recipe;
    const project = createProject({ ...files, "package.json": {}, "dist/.keep": "" });
    // Metro follows a link only into a folder that it watches.
    fs.rmSync(project.path("node_modules/assertsite"));
    for (const part of ["package.json", "dist"]) project.copy(part, `node_modules/assertsite/${part}`);
    project.link("node_modules/assertsite/node_modules", path.join(repository, "node_modules")).write({
      "metro.config.js": `module.exports = {
        watchFolders: [${JSON.stringify(modules)}],
        resolver: { nodeModulesPaths: [${JSON.stringify(modules)}], useWatchman: false },
        transformer: { babelTransformerPath: require.resolve("@react-native/metro-babel-transformer") },
        cacheStores: ({ FileStore }) => [new FileStore({ root: __dirname + "/cache" })],
        fileMapCacheDirectory: __dirname,
        maxWorkers: 1,
      };`,
    });
    for (const { kind, command } of [...commands, commands[0]]) {
      await build(project, command);
      expectBundle(kind, project.read("dist/main.js"));
      // Node does not follow a map that is in sections.
      const map = new AnyMap(project.read("dist/main.map"));
      function inSource(_, line, column) {
        const place = originalPositionFor(map, { line: Number(line), column: column - 1 });
        return `${place.source}:${place.line}:${place.column + 1}`;
      }
      expectRun(kind, (await run(project, "dist/main.js")).replace(/main\.js:(\d+):(\d+)/g, inSource));
      await expectRecipeScan(project, kind, recipe);
    }
    fs.rmSync(project.path("cache"), { recursive: true });
    await build(project.write(withoutPlugin(files)), commands.find(({ kind }) => kind === "release").command);
    await expectRecipeScan(project, "untransformed", recipe);
  });

  describe("the webpack plugin beside thread-loader", () => {
    const bundle = (project, how) => {
      const threads = {
        loader: path.join(modules, "thread-loader"),
        options: { workers: 1, poolTimeout: 100, poolRespawn: true },
      };
      return webpackLike(webpack, webpackPlugin, { use: [threads, babelLoader()] })(project, how);
    };
    const files = { ...PROGRAM, "src/main.ts": PROGRAM["src/main.ts"].replace('check"', 'check.ts"') };

    for (const [kind, mode] of Object.entries({ debug: "development", release: "production" })) {
      it(kind, async () => {
        const project = new Project(files);
        // What matched in a thread is not known to the plugin.
        expect(
          await bundle(project, {
            mode,
            sourcemap: true,
            options: { adopt: ["node:assert", { module: "./src/check", names: ["other"] }] },
          }),
        ).to.deep.equal([]);
        expectBundle(kind, project.read("out/main.js"));
        expectRun(kind, await run(project, "out/main.js"));
        await expectScan(project, kind, ["out"]);
      });
    }

    it("without the plugin", async () => {
      const project = new Project(files);
      await bundle(project, { mode: "production", sourcemap: true, config: { plugins: [] } });
      await expectScan(project, "untransformed", ["out"]);
    });

    it("passes on options, warnings and errors", async () => {
      const project = new Project({ "src/main.ts": 'import { assert } from "assertsite";\nassert(queue.pop());' });
      const how = (options) => ({ mode: "development", sourcemap: false, options: { mode: "release", ...options } });
      expect((await bundle(project, how())).join()).to.include("src/main.ts:2:1: `queue.pop()`");
      expect(await bundle(project, how({ effects: "error" })).catch(String)).to.include("src/main.ts:2:1");
    });
  });
});
