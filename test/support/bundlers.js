// Runs each supported bundler with the assertsite plugin. Each function in `bundlers` builds a project's `src/main.ts`
// into a minified `out/main.js`, and returns the warnings. The plugin's `mode` option is left unset, so the plugin
// follows the bundler's mode, or NODE_ENV if the bundler has no mode.
import { promisify } from "node:util";
import { rspack } from "@rspack/core";
import esbuildPlugin from "assertsite/esbuild";
import rolldownPlugin from "assertsite/rolldown";
import rollupPlugin from "assertsite/rollup";
import rspackPlugin from "assertsite/rspack";
import vitePlugin from "assertsite/vite";
import webpackPlugin from "assertsite/webpack";
import esbuild from "esbuild";
import { rolldown } from "rolldown";
import { rollup } from "rollup";
import * as vite from "vite";
import webpack from "webpack";
import { resolve } from "./integrations.js";

/** Runs `action` with NODE_ENV set to `value`, and unsets the variable afterwards. */
export async function withNodeEnv(value, action) {
  if (value) process.env.NODE_ENV = value;
  try {
    return await action();
  } finally {
    delete process.env.NODE_ENV;
  }
}

/**
 * Resolves packages, compiles TypeScript and minifies, which Rollup cannot do alone. It is listed before the assertsite
 * plugin on purpose, to show that the assertsite plugin still runs first.
 */
const rollupBasics = {
  name: "basics",
  resolveId: (id) => (id.startsWith("assertsite") ? resolve(id).replace(/cjs$/, "mjs") : null),
  transform: (code, id) =>
    /\.tsx?$/.test(id) ? esbuild.transform(code, { loader: "tsx", sourcemap: true, sourcefile: id }) : null,
  renderChunk: (code) => esbuild.transform(code, { minify: true, sourcemap: true, format: "esm" }),
};

function rollupLike(bundler, plugin, otherPlugins, output) {
  return (project, { mode, sourcemap, options }) =>
    withNodeEnv(mode, async () => {
      const warnings = [];
      const plugins = [...otherPlugins, plugin({ root: project.root, ...options })];
      const onwarn = (warning) => warning.plugin === "assertsite" && warnings.push(warning.message);
      const bundle = await bundler({ input: project.path("src/main.ts"), plugins, onwarn });
      await bundle.write({ file: project.path("out/main.js"), sourcemap, ...output });
      await bundle.close();
      return warnings;
    });
}

export function webpackLike(bundler, plugin, rule) {
  return async (project, { mode, sourcemap, options, config }) => {
    const stats = await promisify(bundler)({
      mode,
      context: project.root,
      entry: "./src/main.ts",
      output: { path: project.path("out") },
      devtool: sourcemap && "source-map",
      optimization: { minimize: true },
      module: { rules: [{ test: /\.tsx?$/, ...rule }] },
      plugins: [plugin(options)],
      ...config,
    });
    const { errors, warnings } = stats.toJson({ all: false, errors: true, warnings: true });
    if (errors.length > 0) throw new Error(errors[0].message);
    return warnings.map(({ message }) => message);
  };
}

export const babelLoader = (plugins = []) => ({
  loader: resolve("babel-loader"),
  options: { presets: [resolve("@babel/preset-typescript"), resolve("@babel/preset-react")], plugins },
});

export const bundlers = {
  vite: (project, { mode, sourcemap, options }) =>
    withNodeEnv(undefined, async () => {
      const warnings = [];
      const customLogger = { ...vite.createLogger("silent"), warn: (message) => warnings.push(message) };
      const rolldownOptions = { input: project.path("src/main.ts"), output: { entryFileNames: "main.js" } };
      const build = { outDir: "out", sourcemap, rolldownOptions };
      await vite.build({
        root: project.root,
        configFile: false,
        mode,
        logLevel: "warn",
        customLogger,
        plugins: [vitePlugin(options)],
        build,
      });
      return warnings;
    }),
  rollup: rollupLike(rollup, rollupPlugin, [rollupBasics]),
  rolldown: rollupLike(rolldown, rolldownPlugin, [], { minify: true }),
  async esbuild(project, { mode, sourcemap, options }) {
    const { warnings } = await esbuild.build({
      absWorkingDir: project.root,
      entryPoints: ["src/main.ts"],
      outdir: "out",
      bundle: true,
      minify: true,
      format: "esm",
      logLevel: "silent",
      sourcemap,
      define: { "process.env.NODE_ENV": JSON.stringify(mode) },
      plugins: [esbuildPlugin(options)],
    });
    return warnings.map(({ text }) => text);
  },
  webpack: webpackLike(webpack, webpackPlugin, babelLoader()),
  rspack: webpackLike(rspack, rspackPlugin, {
    loader: "builtin:swc-loader",
    options: { jsc: { parser: { syntax: "typescript", tsx: true }, target: "es2022" } },
  }),
};
