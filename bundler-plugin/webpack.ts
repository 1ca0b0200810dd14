// webpack and Rspack.
import type { Compiler, NormalModule } from "webpack";
import { unmatchedIn } from "../config/index.ts";
import { liveSettings, type LiveSettings } from "../config/reloader.ts";
import { checkOptions, RUNTIME, type BuildEnvironment, type Options } from "../core/index.ts";
import { runtimePath } from "../text/runtime-path.ts";
import { loaderWith, SOURCE_FILE } from "./loader-rule.ts";
import { withTransformer } from "./ts-loader.ts";
import { VUE_BLOCK } from "./vue-blocks.ts";

/** `visited` has the files that came by this process: none from a cache, and none in a thread. */
function reportUnmatched(compiler: Compiler, live: LiveSettings, visited: Set<string>): void {
  compiler.hooks.thisCompilation.tap("assertsite", (compilation) => {
    if (compiler.watchMode) return;
    compilation.hooks.finishModules.tap("assertsite", (modules) => {
      if (compilation.errors.length > 0) return;
      const paths = [...modules].map((module) => (module as NormalModule).resourceResolveData?.path || "");
      // A build has a name to tell it from others, such as the server's, which have files of their own.
      const seesAll = !compiler.name && paths.every((path) => visited.has(path) || !SOURCE_FILE.test(path));
      for (const warning of unmatchedIn(live.current(), seesAll)) {
        compilation.warnings.push(new compiler.webpack.WebpackError(`assertsite: ${warning}`));
      }
    });
  });
}

function setUp(compiler: Compiler, options: Options): void {
  const { context: root = process.cwd(), mode = "production", module, resolve } = compiler.options;
  // Plugins are applied before the defaults are, and the default mode is production.
  // Rspack's command sets NODE_ENV to production for every build, even with `--mode development`.
  const isDevelopment = "rspack" in compiler && mode === "development";
  const host: BuildEnvironment = { root, isProduction: mode === "production", isDevelopment };
  const live = liveSettings(options, host);
  const { fingerprint } = live.current();
  const visited = new Set<string>();
  const visit = (path: string): LiveSettings => (visited.add(path), live);

  module.rules = [
    { test: SOURCE_FILE, enforce: "pre", use: [loaderWith(options, { host, fingerprint, visit })] },
    {
      test: /\.vue$/,
      resourceQuery: VUE_BLOCK,
      enforce: "post",
      use: [loaderWith(options, { host, fingerprint, visit, isAfterVue: true })],
    },
    ...(withTransformer(module.rules, () => live.current()) as typeof module.rules),
  ];
  reportUnmatched(compiler, live, visited);

  resolve.fallback = Array.isArray(resolve.fallback)
    ? [...resolve.fallback, { name: RUNTIME, alias: runtimePath() }]
    : { ...resolve.fallback, [RUNTIME]: runtimePath() };

  // A cache on disk would otherwise serve modules that were built for the other mode.
  const cache = compiler.options.cache as { type?: string; version?: string } | boolean | undefined;
  if (typeof cache === "object" && cache.type !== "memory") cache.version = `${cache.version ?? ""}|${fingerprint}`;
}

export function webpackPlugin(given?: Options): { apply(compiler: unknown): void } {
  const options = checkOptions(given);
  return { apply: (compiler) => setUp(compiler as Compiler, options) };
}
