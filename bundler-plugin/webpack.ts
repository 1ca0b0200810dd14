// The plugin for webpack and Rspack. It adds the loader to the rules, and keeps the bundler's cache in step with the
// settings.
import type { Compiler, Module, NormalModule } from "webpack";
import { unmatchedAfterBuild } from "../config/index.ts";
import { isLogging, logFile, logSettings } from "../config/log.ts";
import { liveSettings, type LiveSettings } from "../config/reloader.ts";
import { checkOptions, formatProblem, RUNTIME, type BuildEnvironment, type Options } from "../core/index.ts";
import { runtimePath } from "../text/runtime-path.ts";
import { loaderEntry, LOADER_TEST } from "./loader-rule.ts";
import { withTransformer } from "./ts-loader.ts";
import { VUE_BLOCK } from "./vue-blocks.ts";

/** Returns "" for a module that has no file. */
const pathOf = (module: Module): string => (module as NormalModule).resourceResolveData?.path || "";

/**
 * Warns about options that matched nothing. `visitedFiles` are those that the loader saw in this process, which leaves
 * out files that came from a cache or were loaded in another thread.
 */
function reportUnmatched(compiler: Compiler, live: LiveSettings, visitedFiles: Set<string>): void {
  compiler.hooks.thisCompilation.tap("assertsite", (compilation) => {
    if (compiler.watchMode) return;
    compilation.hooks.finishModules.tap("assertsite", (modules) => {
      if (compilation.errors.length > 0) return;
      const paths = [...modules].map(pathOf);
      // A named compiler is one of several, such as Next's client and server, and the others have files of their own.
      const seesWholeProject =
        !compiler.name && paths.every((path) => visitedFiles.has(path) || !LOADER_TEST.test(path));
      for (const warning of unmatchedAfterBuild(live.current(), seesWholeProject)) {
        const error = new compiler.webpack.WebpackError(`assertsite: ${formatProblem(warning)}`);
        compilation.warnings.push(Object.assign(error, { code: warning.code }));
      }
    });
  });
}

/** Logs the files that never reach the loader: those that its rule does not match, and those that come from a cache. */
function logFilesThatBypassLoader(compiler: Compiler, live: LiveSettings): void {
  compiler.hooks.compilation.tap("assertsite", ({ hooks }) => {
    hooks.succeedModule.tap("assertsite", (module) => {
      const path = pathOf(module);
      if (path && !LOADER_TEST.test(path)) logFile(live.current(), path, "not-a-source-file");
    });
    hooks.stillValidModule.tap("assertsite", (module) => {
      const path = pathOf(module);
      if (path) logFile(live.current(), path, "from-tool-cache");
    });
  });
}

function setUp(compiler: Compiler, options: Options): void {
  const { context: root = process.cwd(), mode = "production", module, resolve } = compiler.options;
  // webpack applies plugins before its defaults, so `mode` may be unset above. Rspack 2's command line sets NODE_ENV to
  // production for every build, even with `--mode development`.
  const isDevelopment = "rspack" in compiler && mode === "development";
  const build: BuildEnvironment = { root, isProduction: mode === "production", isDevelopment };
  const live = liveSettings(options, build);
  const settings = live.current();
  const { fingerprint } = settings;
  logSettings(settings);
  const visitedFiles = new Set<string>();
  const settingsForFile = (path: string): LiveSettings => {
    visitedFiles.add(path);
    return live;
  };

  module.rules = [
    { test: LOADER_TEST, enforce: "pre", use: [loaderEntry(options, { build, fingerprint, settingsForFile })] },
    {
      test: /\.vue$/,
      resourceQuery: VUE_BLOCK,
      enforce: "post",
      use: [loaderEntry(options, { build, fingerprint, settingsForFile, isAfterVue: true })],
    },
    ...(withTransformer(module.rules, () => live.current()) as typeof module.rules),
  ];
  reportUnmatched(compiler, live, visitedFiles);
  if (isLogging()) logFilesThatBypassLoader(compiler, live);

  // A file outside the project may be unable to resolve the runtime. It then gets the copy that belongs to this plugin.
  resolve.fallback = Array.isArray(resolve.fallback)
    ? [...resolve.fallback, { name: RUNTIME, alias: runtimePath() }]
    : { ...resolve.fallback, [RUNTIME]: runtimePath() };

  // A cache on disk would otherwise serve modules that were built for the other mode.
  const cache = compiler.options.cache as { type?: string; version?: string } | boolean | undefined;
  if (typeof cache === "object" && cache.type !== "memory") cache.version = `${cache.version ?? ""}|${fingerprint}`;
}

export function webpackPlugin(givenOptions?: Options): { apply(compiler: unknown): void } {
  const options = checkOptions(givenOptions);
  return { apply: (compiler) => setUp(compiler as Compiler, options) };
}
