// What the transform adds to a build of real code.
import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import path from "node:path";
import babel from "@babel/core";
import strip from "@rollup/plugin-strip";
import babelPlugin from "../dist/babel-plugin/index.mjs";
import rollupPlugin from "../dist/bundler-plugin/entries/rollup.mjs";
import unassert from "rollup-plugin-unassert";
import { Project, repository } from "../test/support/project.js";
import { beside, compare, inProcess, paired, row, time } from "./measure.js";
import { root, summaryOf, transformAll, undici } from "./undici.js";

const { resolve } = createRequire(import.meta.url);

// These rows time the transform itself.
process.env.ASSERTSITE_CACHE = "0";

const babelWith =
  (presets) =>
  (...plugins) =>
  () => {
    const options = { configFile: false, babelrc: false, sourceType: "script", presets, plugins };
    const { ms, result } = time(() =>
      undici.map(({ source, filename }) => babel.transformSync(source, { ...options, filename }).code),
    );
    return { ms, result: summaryOf(result) };
  };

export async function* withPresetEnv() {
  const variant = babelWith([[resolve("@babel/preset-env"), { targets: "defaults" }]]);
  const withAssertsite = (mode) => variant([babelPlugin, { mode, root }]);
  const times = await compare(
    { "Babel alone": variant(), release: withAssertsite("release"), debug: withAssertsite("debug") },
    { summary: paired, rounds: 21, warmUps: 3 },
  );
  for (const [mode, atMost] of Object.entries({ release: 1.05, debug: 1.15 })) {
    const ratio = times[mode] / times["Babel alone"];
    yield row(`Babel with preset-env on undici, ${mode}`, ratio, { atMost }, beside(times, "Babel alone"));
  }
}

export async function* withBabel() {
  const variant = babelWith([]);
  const times = await compare(
    {
      "Babel alone": variant(),
      release: variant([babelPlugin, { mode: "release", root }]),
      debug: variant([babelPlugin, { mode: "debug", root }]),
      "babel-plugin-unassert": variant(resolve("babel-plugin-unassert")),
    },
    { summary: paired, rounds: 51, warmUps: 5 },
  );
  // This variant is timed separately, because it leaves so much garbage that it slows whatever runs next.
  const espower = await compare(
    { alone: variant(), espower: variant(resolve("babel-plugin-espower")) },
    { summary: paired, rounds: 3, warmUps: 1 },
  );
  yield row(
    "Babel on undici, release",
    times.release / times["Babel alone"],
    { atMost: 1.05 },
    beside(times, "Babel alone", "babel-plugin-unassert"),
  );
  yield row(
    "Babel on undici, debug",
    times.debug / times["Babel alone"],
    { atMost: 1.15 },
    `babel-plugin-espower ${(espower.espower / espower.alone).toFixed(2)}`,
  );
}

export async function* withBundler() {
  const variant = (plugin) => () => transformAll(plugin);
  const withAssertsite = (mode) => variant(rollupPlugin({ mode, root }));
  const fast = await compare(
    {
      release: withAssertsite("release"),
      debug: withAssertsite("debug"),
      strip: variant(strip({ functions: ["assert", "assert.*"], debugger: false })),
    },
    { summary: paired, rounds: 61, warmUps: 20 },
  );
  const slow = await compare(
    { release: withAssertsite("release"), unassert: variant(unassert({ sourcemap: true })) },
    { summary: paired, rounds: 9, warmUps: 2 },
  );
  const ms = (value) => `${value.toFixed(0)} ms`;
  for (const [what, withLoading] of [
    ["its first pass", false],
    ["loading it and its first pass", true],
  ]) {
    const coldRun = (name) => () => {
      const { loading, ms, result } = inProcess(path.join(repository, "bench/cold-run.js"), name);
      return { ms: withLoading ? loading + ms : ms, result };
    };
    const cold = await compare(
      { strip: coldRun("strip"), release: coldRun("release"), debug: coldRun("debug") },
      { summary: paired, rounds: 15, warmUps: 1 },
    );
    yield row(
      `Bundler plugin on undici, cold, ${what}, against @rollup/plugin-strip`,
      cold.release / cold.strip,
      { atMost: 1.25 },
      beside(cold, "strip", "debug"),
    );
  }
  yield row(
    "Bundler transform on undici, warm, against @rollup/plugin-strip",
    fast.release / fast.strip,
    { atMost: 1 },
    `strip ${ms(fast.strip)}; release ${ms(fast.release)}; debug ${ms(fast.debug)}`,
  );
  yield row(
    "rollup-plugin-unassert, against the bundler transform",
    slow.unassert / slow.release,
    { atLeast: 10 },
    `unassert ${ms(slow.unassert)}`,
  );
}

export async function* withTspc() {
  const project = new Project({ "package.json": { type: "module" } }).copy(
    "node_modules/@fluidframework/merge-tree/src",
    "src",
  );
  const adopt = [{ module: "@fluidframework/core-utils/internal", names: ["assert"] }];
  function variant(name, plugins) {
    const compilerOptions = {
      target: "es2022",
      module: "node16",
      strict: true,
      skipLibCheck: true,
      types: [],
      declaration: true,
      rootDir: "src",
      outDir: name,
      plugins,
    };
    project.write({ [`${name}.json`]: { compilerOptions, include: ["src"], exclude: ["src/test"] } });
    return () => {
      const { ms, result } = time(() =>
        spawnSync(process.execPath, [path.join(repository, "node_modules/.bin/tspc"), "-p", `${name}.json`], {
          cwd: project.root,
          encoding: "utf8",
        }),
      );
      if (project.read(`${name}/client.js`).includes("assert(segmentGroup") === plugins.length > 0)
        throw new Error(result.stderr);
      return { ms, result: [result.status, result.stdout, project.read(`${name}/client.d.ts`)] };
    };
  }
  const withAssertsite = (mode) => variant(mode, [{ transform: "assertsite/ts-transformer", mode, adopt }]);
  const times = await compare(
    { tspc: variant("plain", []), release: withAssertsite("release"), debug: withAssertsite("debug") },
    { summary: paired, rounds: 15, warmUps: 1 },
  );
  for (const mode of ["release", "debug"])
    yield row(`tspc on merge-tree, ${mode}`, times[mode] / times.tspc, { atMost: 1.1 }, beside(times, "tspc"));
}
