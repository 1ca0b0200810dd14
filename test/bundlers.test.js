import fs from "node:fs";
import { gzipSync } from "node:zlib";
import babel from "@babel/core";
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import babelPlugin from "assertsite/babel-plugin";
import rolldownPlugin from "assertsite/rolldown";
import rollupPlugin from "assertsite/rollup";
import vitePlugin from "assertsite/vite";
import webpackPlugin from "assertsite/webpack";
import { expect } from "chai";
import { rolldown } from "rolldown";
import { withFilter } from "rolldown/filter";
import { rollup } from "rollup";
import * as vite from "vite";
import webpack from "webpack";
import { babelLoader, bundlers, webpackLike, withNodeEnv } from "./support/bundlers.js";
import { resolve } from "./support/integrations.js";
import { itWithLinks, Project } from "./support/project.js";
import { modulesOf } from "./support/versions.js";

const debug = { mode: "development", sourcemap: false };
const release = { mode: "production", sourcemap: false };

const BY_HAND = `import { stock } from "./stock.ts";
export class Cart {
  items = 0;
  add(sku: string, qty: number): void {
    const available = stock.get(sku);
    stock.set(sku, available - qty);
    this.items += qty;
  }
}`;

const shop = (files) =>
  new Project().copy("examples/shop/src", "src").write({ "package.json": { type: "module" }, ...files });

/** The code with its variables renamed in order of appearance. */
function withPlainNames(code) {
  let count = 0;
  const seen = new Set();
  function Scopable({ scope }) {
    if (seen.has(scope)) return;
    seen.add(scope);
    for (const name of Object.keys(scope.bindings)) scope.rename(name, `name${count++}`);
  }
  return babel.transformSync(code, { configFile: false, plugins: [() => ({ visitor: { Scopable } })] }).code;
}

async function bundled(bundle, project, how) {
  await bundle(project, how);
  return project.read("out/main.js");
}

const REPORT =
  /^AssertionError: not enough A-1\n {2}src\/cart\.ts:10:5 in Cart\.add\n {2}qty <= available\n {4}qty {7}= 5/m;

for (const [name, bundle] of Object.entries(bundlers)) {
  describe(`the plugin for ${name}`, () => {
    it("debug: reports the call site from a minified bundle with no source map and no stack", async () => {
      const project = shop();
      expect(await bundled(bundle, project, debug)).not.to.include(project.root);
      const script = 'Error.stackTraceLimit = 0; import("./out/main.js").catch((error) => console.log(`${error}`))';
      expect((await project.node(["-e", script])).stdout).to.match(REPORT);
    });

    it("debug: with a source map, the stack points to the user's lines", async () => {
      const project = shop();
      await bundle(project, { ...debug, sourcemap: true });
      const { stderr } = await project.node(["--enable-source-maps", "out/main.js"]);
      expect(
        stderr
          .replaceAll("\\", "/")
          .match(/(?<=^ {4}at .*)src\/\w+\.ts:\d+/gm)
          .slice(0, 2),
      ).to.deep.equal(["src/cart.ts:10", "src/main.ts:4"]);
      expect(JSON.parse(project.read("out/main.js.map")).sources.join()).not.to.include(project.root);
    });

    it("release: equals the bundle of the same source with its asserts deleted by hand", async () => {
      const project = shop();
      const code = await bundled(bundle, project, release);
      expect(withPlainNames(code)).to.equal(
        withPlainNames(await bundled(bundle, shop({ "src/cart.ts": BY_HAND }), release)),
      );
      expect(code).not.to.match(/assert|cart\.ts|enough|malformed|A-Z/i);
      expect((await project.node(["out/main.js"])).output).to.equal("The cart holds 5 items.\n");
    });

    it("stays within the size budgets", async () => {
      const sizeWith = async (call, how) => {
        const main = `import { assert, invariant, observe } from "assertsite"; import "./cart.ts"; ${call}; console.log(globalThis.x);`;
        return gzipSync(await bundled(bundle, shop({ "src/cart.ts": "console.log(1)", "src/main.ts": main }), how))
          .length;
      };
      const none = await sizeWith("assert(1)", release);
      expect((await sizeWith('invariant(globalThis.x, "no x")', release)) - none).to.be.within(200, 500);
      expect((await sizeWith("assert(globalThis.x)", { ...release, options: { mode: "debug" } })) - none).to.be.within(
        1000,
        12_000,
      );
      // The target is 4,500 bytes, and docs/performance.md says why some bundlers miss it. This limit stops further growth.
      const observed = { ...release, options: { mode: "release", observe: true } };
      expect((await sizeWith("observe(console.error); assert(globalThis.x)", observed)) - none).to.be.within(
        1000,
        4700,
      );
    });

    it("reports through the bundler's own warnings and errors", async () => {
      const project = shop({ "src/main.ts": 'import { assert } from "assertsite";\nassert(queue.pop());' });
      expect((await bundle(project, release)).join()).to.include("src/main.ts:2:1: `queue.pop()`");
      project.write({ "src/main.ts": 'import { assert } from "assertsite";\nassert(;' });
      expect(await bundle(project, release).catch(String)).to.include("src/main.ts:2:8: The file cannot be parsed");
    });

    it("transforms a file before its JSX is compiled, and one outside the root that cannot resolve assertsite", async () => {
      const project = shop({
        "src/main.ts": 'import { view } from "../../shared/view.tsx"; view(0);',
        "../shared/check.js": 'export function ok(value) { if (!value) throw new Error("no"); }',
        "../shared/view.tsx":
          '/** @jsxRuntime classic */\nimport { ok } from "./check.js";\nexport function view(n: number) { ok(n as number); return <b />; }',
      });
      await bundle(project, { ...debug, options: { adopt: [{ module: "../shared/check", names: ["ok"] }] } });
      expect((await project.node(["out/main.js"])).stderr).to.match(
        /^ {2}\.\.\/shared\/view\.tsx:3:35 in view\n {2}n as number$/m,
      );
    });
  });
}

describe("webpack with other tools", () => {
  it("the Babel plugin leaves alone a file that the webpack plugin has transformed", async () => {
    const twice = webpackLike(webpack, webpackPlugin, babelLoader([[babelPlugin, { mode: "debug" }]]));
    expect(await bundled(twice, shop(), debug)).to.equal(await bundled(bundlers.webpack, shop(), debug));
  });

  it("ts-loader still checks the types of the original", async () => {
    const compilerOptions = { strict: true, module: "preserve", target: "es2022", types: [], rootDir: "src" };
    const main =
      'import { assert } from "assertsite";\nconst text = [1, "a"][0];\nassert(typeof text === "string");\nconsole.log(text.length);';
    const project = new Project({ "tsconfig.json": { compilerOptions }, "src/main.ts": main });
    const bundle = webpackLike(webpack, webpackPlugin, { use: [resolve("ts-loader")] });
    await bundle(project, debug);
    expect((await project.node(["out/main.js"])).stderr).to.include("src/main.ts:3:1\n");
    expect(await bundled(bundle, project, release)).not.to.include("assert");
  });

  itWithLinks("a ts-loader that checks types and cannot take the transformer is refused", async () => {
    const project = shop({ "tsconfig.json": {} }).link(
      "node_modules/typescript",
      `${modulesOf("typescript-7")}/typescript`,
    );
    const bundle = webpackLike(webpack, webpackPlugin, { loader: project.path("ts-loader/index.cjs") });
    project.write({ "ts-loader/index.cjs": "module.exports = (text) => text;" });
    expect(await bundle(project, debug).catch(String)).to.include("transpileOnly: true");
  });

  it("the cache on disk is not reused after a change of mode", async () => {
    const project = shop();
    const build = async (mode) => {
      const compiler = (config, done) => {
        const instance = webpack(config);
        instance.run((error, stats) => instance.close(() => done(error, stats)));
      };
      const cache = { type: "filesystem", cacheDirectory: project.path("cache") };
      return bundled(webpackLike(compiler, webpackPlugin, babelLoader()), project, {
        ...release,
        options: { mode },
        config: { cache },
      });
    };
    expect(await build("debug")).to.include("not enough");
    expect(await build("release")).not.to.include("not enough");
  });
});

describe("files that are imported as text", () => {
  const SOURCE = 'import { assert } from "assertsite"; assert(0);';
  const files = (specifier) => ({
    "src/text.js": SOURCE,
    "src/main.ts": `import text from "${specifier}"; console.log(text);`,
  });

  it("are not transformed", async () => {
    const config = { module: { rules: [{ test: /text\.js/, type: "asset/source" }] } };
    for (const [name, specifier] of [
      ["vite", "./text.js?raw"],
      ["webpack", "./text.js"],
      ["rspack", "./text.js"],
    ]) {
      const project = shop(files(specifier));
      await bundlers[name](project, { ...release, config });
      expect((await project.node(["out/main.js"])).output, name).to.equal(`${SOURCE}\n`);
    }
  });
});

describe("a worker in Vite", () => {
  it("is transformed too", async () => {
    const project = shop({
      "src/main.ts": 'new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });',
      "src/worker.ts": 'import { Cart } from "./cart.ts"; new Cart().add("A-1", 1);',
    });
    async function worker(how) {
      await bundlers.vite(project, how);
      return project.read(`out/assets/${fs.readdirSync(project.path("out/assets"))[0]}`);
    }
    expect(await worker(debug)).to.include("src/cart.ts");
    expect(await worker(release))
      .to.include("A-1")
      .and.not.include("not enough");
  });
});

describe("a library", () => {
  it("that keeps assertsite external keeps the runtime external too", async () => {
    const project = new Project({
      "lib.js": 'import { assert } from "assertsite"; export const f = (n) => assert(n);',
    });
    const bundle = await rollup({
      input: project.path("lib.js"),
      external: ["assertsite"],
      plugins: [rollupPlugin()],
      onwarn: expect.fail,
    });
    expect((await bundle.generate({})).output[0].imports).to.deep.equal(["assertsite/internal"]);
  });
});

for (const [name, bundler, createPlugin] of [
  ["Rollup", rollup, rollupPlugin],
  ["Rolldown", rolldown, rolldownPlugin],
]) {
  describe(`the ${name} plugin, changed by its user`, () => {
    const failing = (message) => `import { assert } from "assertsite"; assert(1 > 2, "${message}");`;
    const project = new Project({
      "main.js": `import "./other.js"; ${failing("in main")}`,
      "other.js": failing("in other"),
    });

    async function built(change, mode = "release") {
      const plugins = [change(createPlugin({ mode, root: project.root }))];
      const bundle = await bundler({ input: project.path("main.js"), external: ["assertsite"], plugins });
      return (await bundle.generate({})).output[0].code;
    }

    it("keeps the user's filter, and does not share it with other instances", async () => {
      const code = await built((plugin) =>
        withFilter(plugin, { transform: { id: /main/ }, resolveId: { id: /none/ } }),
      );
      expect(code).to.include("in other").and.not.include("in main");
      expect(createPlugin().resolveId.filter.id.test("assertsite/internal")).to.equal(true);
    });

    it("keeps a hook that is added", async () => {
      const generateBundle = (_, files) => void (files["main.js"].code += "// added");
      expect(await built((plugin) => ({ ...plugin, generateBundle }), "debug")).to.match(/tripped[^]*added$/);
    });

    it("transforms with a hook that is wrapped, and one that is replaced", async () => {
      const seen = [];
      const code = await built((plugin) => ({
        ...plugin,
        buildStart: () => void seen.push("start"),
        transform(text, id) {
          seen.push(id);
          return plugin.transform.handler.call(this, text, id);
        },
      }));
      expect(seen).to.include.members(["start", project.path("main.js"), project.path("other.js")]);
      expect(code).not.to.match(/in main|in other/);
    });
  });
}

describe("a Vite build with source maps turned on in another way", () => {
  const LINE = 'import { assert } from "assertsite"; assert(globalThis.a); globalThis.last();';

  async function built(plugins, output) {
    const project = new Project({ "main.js": LINE });
    const warnings = [];
    const config = {
      root: project.root,
      configFile: false,
      logLevel: "warn",
      customLogger: { ...vite.createLogger("silent"), warn: (message) => warnings.push(message) },
      plugins: [vitePlugin({ mode: "release" }), ...plugins],
      build: { write: false, rolldownOptions: { input: project.path("main.js"), output } },
    };
    const result = await withNodeEnv(undefined, () => vite.build(config));
    return { map: result.output[0].map, warnings: warnings.join() };
  }

  it("includes the plugin's map when an output option turns them on", async () => {
    const { map, warnings } = await built([], { sourcemap: true });
    const place = originalPositionFor(new TraceMap(map), { line: 1, column: 0 });
    expect([place.column, warnings]).to.deep.equal([LINE.indexOf("globalThis.last"), ""]);
  });

  it("warns when a plugin turns them on once the files are transformed", async () => {
    const late = { name: "late", outputOptions: (options) => ({ ...options, sourcemap: true }) };
    expect((await built([late])).warnings).to.match(/sourcemap is likely to be incorrect.*assertsite/i);
  });
});

describe("a bundler that leaves out only whole files", () => {
  const config = { optimization: { minimize: false, usedExports: false, concatenateModules: false } };

  for (const [name, source, options, lacks] of [
    ["invariant", 'import { invariant } from "assertsite"; invariant(globalThis.a);', {}, "assertsite.watch"],
    [
      "observe",
      'import { assert, observe } from "assertsite"; observe(console.log); assert(globalThis.a);',
      { observe: true },
      "assertsite:untransformed",
    ],
  ]) {
    it(`bundles none of the debug runtime for ${name}`, async () => {
      const project = new Project({ "package.json": { type: "module" }, "src/main.ts": source });
      const code = await bundled(bundlers.webpack, project, { ...release, options, config });
      expect(code).to.include("AssertionError").and.not.include("ASSERTSITE_ON_FAILURE").and.not.include(lacks);
    });
  }
});
