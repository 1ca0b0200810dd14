// The state that a plugin keeps between files and between builds: the mode, the configuration, and the matched options.
import { promisify } from "node:util";
import { rspack } from "@rspack/core";
import esbuildPlugin from "assertsite/esbuild";
import rolldownPlugin from "assertsite/rolldown";
import rollupPlugin from "assertsite/rollup";
import rspackPlugin from "assertsite/rspack";
import vitePlugin from "assertsite/vite";
import webpackPlugin from "assertsite/webpack";
import { expect } from "chai";
import esbuild from "esbuild";
import * as rolldown from "rolldown";
import * as rollup from "rollup";
import * as vite from "vite";
import webpack from "webpack";
import { babelLoader, bundlers, webpackLike } from "../support/bundlers.js";
import { resolve } from "../support/integrations.js";
import { Project } from "../support/project.js";

const SOURCE = 'import { assert } from "assertsite";\nassert(globalThis.n > 1, "too small");\nconsole.log("went on");';
const CONFIG = "assertsite.config.json";
const external = ["assertsite", "assertsite/internal"];

const modeOf = (code) => (expect(code).to.include("went on"), code.includes("too small") ? "debug" : "release");
const generated = async (bundle) => (await (await bundle).generate({})).output[0].code;
const pause = () => new Promise((resolve) => setTimeout(resolve, 200));

describe("one plugin object in two builds at once", () => {
  afterEach(() => delete process.env.NODE_ENV);
  const viteConfig = (project, plugin) => ({
    root: project.root,
    configFile: false,
    logLevel: "silent",
    plugins: [plugin],
  });

  const withWebpack = (bundler) => async (project, plugin, mode) => {
    const output = { path: project.path(mode) };
    const optimization = { minimize: mode === "production" };
    await promisify(bundler)({
      mode,
      context: project.root,
      entry: "./main.js",
      output,
      optimization,
      plugins: [plugin],
    });
    return project.read(`${mode}/main.js`);
  };

  for (const [name, [createPlugin, build]] of Object.entries({
    esbuild: [
      esbuildPlugin,
      async (project, plugin, mode) => {
        const define = { "process.env.NODE_ENV": `"${mode}"` };
        const options = { absWorkingDir: project.root, entryPoints: ["main.js"], write: false, define };
        return (await esbuild.build({ ...options, plugins: [plugin] })).outputFiles[0].text;
      },
    ],
    vite: [
      vitePlugin,
      async (project, plugin, mode) => {
        const build = { write: false, rolldownOptions: { input: project.path("main.js") } };
        return (await vite.build({ ...viteConfig(project, plugin), mode, build })).output[0].code;
      },
    ],
    webpack: [webpackPlugin, withWebpack(webpack)],
    rspack: [rspackPlugin, withWebpack(rspack)],
  })) {
    it(`${name}: each has its own mode`, async () => {
      const [project, plugin] = [new Project({ "main.js": SOURCE }), createPlugin()];
      const outputs = await Promise.all(["production", "development"].map((mode) => build(project, plugin, mode)));
      expect(outputs.map(modeOf)).to.deep.equal(["release", "debug"]);
    });
  }

  it("rollup: each keeps the mode that it started with", async () => {
    const input = new Project({ "main.js": SOURCE }).path("main.js");
    const plugin = rollupPlugin();
    let inner;
    async function load() {
      delete process.env.NODE_ENV;
      inner = await generated(rollup.rollup({ input, external, plugins: [plugin] }));
    }
    process.env.NODE_ENV = "production";
    const outer = await generated(
      rollup.rollup({ input, external, plugins: [[Promise.resolve(plugin)], { name: "nest", load }] }),
    );
    expect([outer, inner].map(modeOf)).to.deep.equal(["release", "debug"]);
  });

  it("rolldown: each has its own root", async () => {
    const plugins = [rolldownPlugin()];
    const build = ({ root }) => generated(rolldown.rolldown({ cwd: root, input: "main.js", external, plugins }));
    for (const code of await Promise.all([1, 2].map(() => build(new Project({ "main.js": SOURCE }))))) {
      expect(code).to.include("main.js").and.not.include("app/main.js");
    }
  });

  it("vite: a dev server's client and server sides stay debug through a production build", async () => {
    const project = new Project({ "main.js": SOURCE });
    const config = viteConfig(project, vitePlugin());
    const server = await vite.createServer({ ...config, server: { middlewareMode: true, ws: false } });
    try {
      const builder = await vite.createBuilder({
        ...config,
        build: { write: false, rolldownOptions: { input: project.path("main.js") } },
        environments: { ssr: {} },
        builder: { sharedPlugins: true },
      });
      for (const side of ["client", "ssr"]) {
        expect(modeOf((await builder.build(builder.environments[side])).output[0].code)).to.equal("release");
        expect(modeOf((await server.environments[side].transformRequest("/main.js")).code)).to.equal("debug");
      }
    } finally {
      await server.close();
    }
  });
});

describe("a bundler's cache", () => {
  afterEach(() => delete process.env.NODE_ENV);

  it("is reused by Rollup in the same mode, but not in the other", async () => {
    const input = new Project({ "main.js": SOURCE }).path("main.js");
    let cache;
    const results = [];
    for (const mode of ["debug", "release", "release", "debug"]) {
      let isCached = true;
      const plugins = [rollupPlugin({ mode }), { name: "spy", transform: () => void (isCached = false) }];
      const bundle = await rollup.rollup({ input, external, cache, plugins });
      cache = bundle.cache;
      results.push(`${modeOf(await generated(bundle))}${isCached ? ", cached" : ""}`);
    }
    expect(results).to.deep.equal(["debug", "release", "release, cached", "debug"]);
  });

  for (const [name, bundler, plugin, cacheIn] of [
    ["webpack", webpack, webpackPlugin, (cacheDirectory) => ({ type: "filesystem", cacheDirectory })],
    [
      "rspack",
      rspack,
      rspackPlugin,
      (directory) => ({ type: "persistent", storage: { type: "filesystem", directory } }),
    ],
  ]) {
    for (const [kind, setup] of Object.entries({
      plugin: () => ({ plugins: [plugin()] }),
      loader: () => ({ module: { rules: [{ test: /main\.js$/, loader: resolve("assertsite/loader") }] } }),
    })) {
      it(`is invalidated in ${name} by a change of NODE_ENV or of the configuration, with the ${kind}`, async () => {
        const project = new Project({ "main.js": SOURCE });
        async function build() {
          const cache = cacheIn(project.path("cache"));
          const output = { path: project.path("out") };
          const compiler = bundler({
            mode: "none",
            context: project.root,
            entry: "./main.js",
            output,
            cache,
            ...setup(),
          });
          await promisify(compiler.run).call(compiler);
          await promisify(compiler.close).call(compiler);
          return modeOf(project.read("out/main.js"));
        }
        expect(await build()).to.equal("debug");
        process.env.NODE_ENV = "production";
        expect(await build()).to.equal("release");
        project.write({ [CONFIG]: { mode: "debug" } });
        expect(await build()).to.equal("debug");
      });
    }
  }

  it("is invalidated in Vitest by a change of the configuration", async () => {
    const project = new Project({
      "main.js": SOURCE,
      "a.test.js": 'import { it } from "vitest"; it("loads", () => import("./main.js"));',
      "vitest.config.mjs": `import assertsite from "assertsite/vite";
        export default { plugins: [assertsite()], test: { experimental: { fsModuleCache: true, fsModuleCachePath: "cache" } } };`,
    });
    expect((await project.run("vitest", ["run"])).output).to.include("main.js:2:1");
    await project.write({ [CONFIG]: { mode: "release" } }).succeed("vitest", ["run"]);
  });
});

describe("a watcher follows the configuration, and recovers from a broken config file", () => {
  const withRollup = (bundler, plugin) => (project, tell) => {
    const output = { file: project.path("out/main.js") };
    const plugins = [plugin({ root: project.root })];
    const cwd = bundler === rolldown ? { cwd: project.root } : {};
    return watched(bundler.watch({ input: project.path("main.js"), external, output, plugins, ...cwd }), project, tell);
  };

  function watched(watcher, project, tell) {
    watcher.on("event", ({ code, error }) => {
      if (code === "ERROR") tell(error.message);
      if (code === "BUNDLE_END") tell(project.read("out/main.js"));
    });
    return () => watcher.close();
  }

  const withWebpack = (bundler, setup) => (project, tell) => {
    const output = { path: project.path("out") };
    const compiler = bundler({
      mode: "none",
      cache: true,
      context: project.root,
      entry: "./main.js",
      output,
      ...setup,
    });
    const watching = compiler.watch({}, (_, stats) =>
      tell(stats.toJson().errors[0]?.message ?? project.read("out/main.js")),
    );
    return () => promisify(watching.close).call(watching);
  };

  const watchers = {
    rollup: withRollup(rollup, rollupPlugin),
    rolldown: withRollup(rolldown, rolldownPlugin),
    webpack: withWebpack(webpack, { plugins: [webpackPlugin()] }),
    rspack: withWebpack(rspack, { plugins: [rspackPlugin()] }),
    "the loader": withWebpack(webpack, {
      module: { rules: [{ test: /main\.js$/, loader: resolve("assertsite/loader") }] },
    }),
    async esbuild(project, tell) {
      const setup = (build) => build.onEnd(({ errors, outputFiles }) => tell(errors[0]?.text ?? outputFiles[0].text));
      const options = { absWorkingDir: project.root, entryPoints: ["main.js"], write: false, logLevel: "silent" };
      const context = await esbuild.context({ ...options, plugins: [esbuildPlugin(), { name: "tell", setup }] });
      await context.watch();
      return () => context.dispose();
    },
    async "vite build"(project, tell) {
      const rolldownOptions = { input: project.path("main.js"), output: { entryFileNames: "main.js" } };
      const build = { watch: {}, outDir: "out", rolldownOptions };
      const config = { root: project.root, configFile: false, logLevel: "silent", plugins: [vitePlugin()], build };
      return watched(await vite.build(config), project, tell);
    },
    async "vite dev"(project, tell) {
      const config = { root: project.root, configFile: false, logLevel: "silent", plugins: [vitePlugin()] };
      const server = await vite.createServer({ ...config, server: { middlewareMode: true, ws: false } });
      const { client } = server.environments;
      client.hot.send = () =>
        client.transformRequest("/main.js").then(
          ({ code }) => tell(code),
          ({ message }) => tell(message),
        );
      client.hot.send();
      return () => server.close();
    },
  };

  afterEach(() => delete process.env.NODE_ENV);

  for (const [name, watch] of Object.entries(watchers)) {
    it(name, async () => {
      // Above the project, where no watcher looks by default.
      const project = new Project({ "main.js": SOURCE, [`../${CONFIG}`]: { mode: "debug" } });
      const cwd = process.cwd();
      let latest = "";
      /** Saves again and again, since a watcher does not say when it is ready. */
      async function until(config, isDone) {
        for (let turn = 0; !isDone(); turn++) {
          if (turn % 10 === 0 && config) project.write({ [`../${CONFIG}`]: config });
          await pause();
        }
      }
      process.chdir(project.root);
      const stop = await watch(project, (text) => (latest = text));
      try {
        await until(undefined, () => latest);
        expect(modeOf(latest)).to.equal("debug");
        await until("{ broken", () => latest.includes(CONFIG));
        await until({ mode: "release" }, () => !latest.includes(CONFIG));
        expect(modeOf(latest)).to.equal("release");
      } finally {
        process.chdir(cwd);
        await stop();
      }
    });
  }
});

describe("an option that matches nothing", () => {
  const files = {
    "src/main.ts": 'import { ok } from "./check.js"; ok(globalThis.n);',
    "src/check.js": "export function ok() {}",
    "src/cheap.js": "export function ok() {}",
  };
  const adopt = ["./src/check", "./src/cheap"].map((module) => ({ module, names: ["ok"] }));
  const how = { mode: "production", sourcemap: false, options: { adopt, include: ["src", "scr/**"] } };

  for (const [name, bundle] of Object.entries(bundlers)) {
    it(`is reported by ${name}`, async () => {
      const warnings = (await bundle(new Project(files), how)).join("\n");
      expect(warnings.match(/src\/che\w+|scr\/\*\*/g)).to.have.members(["src/cheap", "scr/**"]);
    });
  }

  it("is reported after a cached webpack build only if no file on disk matches", async () => {
    const project = new Project(files);
    function closing(config, done) {
      const compiler = webpack(config);
      compiler.run((error, stats) => compiler.close(() => done(error, stats)));
    }
    const config = { cache: { type: "filesystem", cacheDirectory: project.path("cache") } };
    const build = () => webpackLike(closing, webpackPlugin, babelLoader())(project, { ...how, config });
    expect(await build()).to.have.length(2);
    expect((await build()).join())
      .to.include("scr/**")
      .and.not.include("adopt");
  });

  it("is reported after a cached Rollup build only if no file on disk matches", async () => {
    const project = new Project(files);
    const warnings = [];
    const plugins = [rollupPlugin({ ...how.options, root: project.root })];
    const options = {
      input: project.path("src/main.ts"),
      external,
      plugins,
      onwarn: (warning) => warnings.push(warning),
    };
    await rollup.rollup({ ...options, cache: (await rollup.rollup(options)).cache });
    expect(warnings.map(({ message }) => /adopt|include/.exec(message)[0])).to.deep.equal([
      "adopt",
      "include",
      "include",
    ]);
  });

  it("is not reported if a Vite worker uses it", async () => {
    const main = 'new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });';
    const project = new Project({ ...files, "src/main.ts": main, "src/worker.ts": files["src/main.ts"] });
    expect(await bundlers.vite(project, { ...how, options: { adopt: adopt.slice(0, 1) } })).to.deep.equal([]);
  });
});
