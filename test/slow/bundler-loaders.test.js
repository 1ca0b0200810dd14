// How the bundler plugins and the loader work alongside other plugins and loaders.
import { rspack } from "@rspack/core";
import esbuildPlugin from "assertsite/esbuild";
import rolldownPlugin from "assertsite/rolldown";
import webpackPlugin from "assertsite/webpack";
import { expect } from "chai";
import esbuild from "esbuild";
import { build as rolldown } from "rolldown";
import webpack from "webpack";
import { babelLoader, webpackLike } from "../support/bundlers.js";
import { resolve } from "../support/integrations.js";
import { Project } from "../support/project.js";

const SOURCE = 'import { assert } from "assertsite";\nassert(globalThis.n > 1, "too small");';
const debug = { mode: "development", sourcemap: false };
const release = { mode: "production", sourcemap: false };

const printing = (from) => `import text from ${from}; console.log(text);`;
const output = async (project) => (await project.node(["--enable-source-maps", "out/main.js"])).output;

describe("esbuild", () => {
  async function build(project, { before = [], after = [], mode = "release", ...options } = {}) {
    const { warnings } = await esbuild.build({
      absWorkingDir: project.root,
      entryPoints: ["main.js"],
      outfile: "out/main.js",
      bundle: true,
      logLevel: "silent",
      plugins: [...before, esbuildPlugin({ mode }), ...after],
      ...options,
    });
    return warnings.map(({ text }) => text);
  }

  const raw = {
    name: "raw",
    setup(build) {
      build.onResolve({ filter: /^raw:/ }, (args) => ({
        path: `${args.resolveDir}/${args.path.slice(4)}`,
        namespace: "raw",
      }));
      build.onLoad({ filter: /./, namespace: "raw" }, () => ({ contents: SOURCE, loader: "text" }));
    },
  };

  for (const [title, from, options] of [
    ["an import's type", '"./a.txt.js" with { type: "text" }', {}],
    ["the loader of its extension", '"./a.txt.ts"', { loader: { ".ts": "text" } }],
    ["the loader of a longer extension", '"./a.txt.js"', { loader: { ".txt.js": "text", ".js": "jsx" } }],
    ["another plugin", '"raw:a.txt.js"', { after: [raw] }],
  ]) {
    it(`does not transform a file that is loaded as text by ${title}`, async () => {
      const project = new Project({ "main.js": printing(from), "a.txt.js": SOURCE, "a.txt.ts": SOURCE });
      expect(await build(project, options)).to.deep.equal([]);
      expect(await output(project)).to.equal(`${SOURCE}\n`);
    });
  }

  it("transforms a file that is imported both as text and as code, and one whose loader makes it code", async () => {
    const main = `import "./a.js"; import "./b.es6"; ${printing('"./a.js" with { type: "text" }')}`;
    const project = new Project({ "main.js": main, "a.js": SOURCE, "b.es6": SOURCE });
    await build(project, { loader: { ".es6": "js" } });
    expect(await output(project)).to.equal(`${SOURCE}\n`);
  });

  for (const sourcemap of [true, "inline"]) {
    it(`follows a compiled file's own source map (${sourcemap})`, async () => {
      const source = `${SOURCE.replace("> 1", "!== 1")}\n\ninterface A {\n  a: 1;\n}\nthrow new Error("later");`;
      const project = new Project({ "src/a.ts": source, "main.js": 'import "./lib/a.js";' });
      await esbuild.build({ absWorkingDir: project.root, entryPoints: ["src/a.ts"], outdir: "lib", sourcemap });
      for (const mode of ["debug", "release"]) {
        await build(project, { mode, sourcemap: true });
        expect(await output(project)).to.include(`${project.path("src/a.ts")}:7:7`);
      }
    });
  }

  it("prints each warning once, in a single build and in a rebuild", async () => {
    for (const start of ["build(options)", "context(options).then((it) => it.rebuild().then(it.dispose))"]) {
      const project = new Project({
        "main.js": 'import { assert } from "assertsite";\nassert(queue.pop());',
        "build.mjs": `import assertsite from "assertsite/esbuild"; import esbuild from "esbuild";
          const plugins = [assertsite({ mode: "release", include: ["main.js", "scr/**"] })];
          const options = { entryPoints: ["main.js"], outdir: "out", plugins };
          await esbuild.${start};`,
      });
      const { stderr } = await project.node(["build.mjs"]);
      expect(stderr.match(/main\.js:2:1|scr\/\*\*/g), start).to.deep.equal(["main.js:2:1", "scr/**"]);
    }
  });

  it("warns when a release build keeps the asserts of stdin", async () => {
    const project = new Project();
    const stdin = { contents: SOURCE, resolveDir: project.root };
    expect((await build(project, { entryPoints: [], stdin })).join()).to.match(/pass stdin.*\[unreachable-source\]/);
  });

  it("warns that Angular's compiler reads the files first", async () => {
    const before = [{ name: "angular-compiler", setup() {} }];
    expect((await build(new Project({ "main.js": SOURCE }), { before })).join()).to.include("Angular's compiler");
  });

  it("leaves a component to its own plugin, and warns that its asserts stay", async () => {
    const project = new Project({ "main.js": 'import "./a.svelte";', "a.svelte": `<script>${SOURCE}</script>` });
    const setup = (build) => build.onLoad({ filter: /\.svelte$/ }, () => ({ contents: 'console.log("compiled")' }));
    expect((await build(project, { after: [{ name: "svelte", setup }] })).join()).to.match(
      /^a\.svelte:1:1: .*\[unreachable-source\]/,
    );
    expect(await output(project)).to.equal("compiled\n");
  });
});

describe("Rolldown", () => {
  it("does not transform a file whose module type is text", async () => {
    const project = new Project({ "main.js": printing('"./a.ts"'), "a.ts": SOURCE });
    const options = { cwd: project.root, input: "main.js", moduleTypes: { ".ts": "text" }, output: { dir: "out" } };
    await rolldown({ ...options, plugins: [rolldownPlugin({ mode: "release" })] });
    expect(await output(project)).to.equal(`${SOURCE}\n`);
  });
});

describe("the webpack plugin", () => {
  const bundle = webpackLike(webpack, webpackPlugin, babelLoader());

  it("skips entries that have no file", async () => {
    const project = new Project({ "src/main.ts": SOURCE, "make.cjs": 'module.exports = () => "console.log(1)";' });
    const entry = [
      "./make.cjs!",
      "./make.cjs?a=b.js!?c.js",
      "data:text/javascript,console.log(2)//a.js",
      "./src/main.ts",
    ];
    await bundle(project, { ...debug, config: { entry } });
    expect((await project.node(["out/main.js"])).stdout).to.equal("1\n1\n2\n");
    expect(await output(project)).to.include("  src/main.ts:2:1\n");
  });

  it("does not transform a file that an import attribute or raw-loader loads as text", async () => {
    for (const from of ['"./a.js" with { type: "text" }', '"../raw-loader/index.cjs!./a.js"']) {
      const project = new Project({
        "src/main.js": printing(from),
        "src/a.js": SOURCE,
        "raw-loader/index.cjs": "module.exports = (text) => `export default ${JSON.stringify(text)}`;",
      });
      await bundle(project, { ...release, config: { entry: "./src/main.js" } });
      expect(await output(project), from).to.equal(`${SOURCE}\n`);
    }
  });
});

for (const [name, bundler] of Object.entries({ webpack, rspack })) {
  describe(`the loader in ${name}`, () => {
    const ours = (options) => ({ loader: resolve("assertsite/loader"), options });
    const bundle = (...use) => webpackLike(bundler, () => false, { use });
    const shop = () => new Project().copy("examples/shop/src", "src");

    it("gives sites and a source map in debug, and nothing in release", async () => {
      const project = shop();
      expect(await bundle(babelLoader(), ours())(project, { ...debug, sourcemap: true })).to.deep.equal([]);
      expect(await output(project)).to.match(
        /^ {2}src\/cart\.ts:10:5 in Cart\.add\n[^]*qty += 5[^]*^ {4}at .*src[\\/]cart\.ts:10:/m,
      );
      await bundle(babelLoader(), ours())(project, release);
      expect(project.read("out/main.js")).not.to.match(/assert|enough/i);
    });

    it("checks its options", async () => {
      expect(await bundle(ours({ mod: "debug" }))(shop(), debug).catch(String)).to.include('Did you mean "mode"?');
    });

    it("warns when another loader has moved the sites", async () => {
      const project = new Project({ "src/main.ts": `type A = 1;\n\n${SOURCE}` });
      expect((await bundle(ours(), babelLoader())(project, debug)).join()).to.include("has changed src/main.ts before");
    });
  });
}
