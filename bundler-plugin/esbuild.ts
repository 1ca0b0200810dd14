// The plugin for esbuild. esbuild has no transform hook, so the plugin loads each script itself.
import { readFileSync } from "node:fs";
import { basename, extname, resolve } from "node:path";
import type { Loader, Message, OnLoadArgs, OnLoadResult, Plugin, PluginBuild } from "esbuild";
import { unmatchedAfterBuild } from "../config/index.ts";
import { logFile, logSettings } from "../config/log.ts";
import { liveSettings } from "../config/reloader.ts";
import { unreachableSource } from "../core/diagnostics/catalogue/integrations.ts";
import {
  checkOptions,
  COMPONENT_FILE,
  printWarnings,
  RUNTIME,
  type Options,
  type Problem,
  type Settings,
} from "../core/index.ts";
import { SCRIPT_FILE } from "../core/settings/file-types.ts";
import { attempt } from "../runtime/platform/attempt.ts";
import { transformCached } from "../text/cached.ts";
import { runtimePath } from "../text/runtime-path.ts";
import { composeMaps, linkedSourceMap, withInlineMap } from "../text/source-maps.ts";
import { toEsbuildMessage } from "./bundler-warnings.ts";
import { definesProduction, SCRIPT_LOADERS } from "./esbuild-and-bun.ts";
import { DATA_QUERY } from "./sources.ts";
import { warningsIfAssertsStay } from "./unreachable-files.ts";

export function esbuildPlugin(givenOptions?: Options): Plugin {
  const options = checkOptions(givenOptions);
  return { name: "assertsite", setup: (build) => setUp(build, options) };
}

/** The loader that esbuild would use for a file. The longest extension wins: `.txt.js` comes before `.js`. */
function loaderFor(path: string, configuredLoaders: Record<string, Loader>): Loader | undefined {
  const name = basename(path);
  const extensions = [...name.matchAll(/\./g)].map(({ index }) => name.slice(index));
  if (extensions.length === 0) extensions.push("");
  const loader = extensions.map((extension) => configuredLoaders[extension]).find(Boolean);
  if (loader && loader !== "default") return loader;
  return SCRIPT_FILE.test(name) ? (extname(name).replace(/^\.[cm]?/, "") as Loader) : undefined;
}

/** Marks the plugin's own call of `build.resolve`, which runs the same hook again. */
const NESTED_RESOLVE = Symbol("assertsite");

/** A file outside the project may be unable to resolve the runtime. It then gets the copy that belongs to this plugin. */
function addRuntimeFallback(build: PluginBuild): void {
  build.onResolve({ filter: new RegExp(`^${RUNTIME}$`) }, async ({ path, pluginData, kind, importer, resolveDir }) => {
    if (pluginData === NESTED_RESOLVE) return undefined;
    const { errors } = await build.resolve(path, { kind, importer, resolveDir, pluginData: NESTED_RESOLVE });
    return errors.length > 0 ? { path: runtimePath() } : undefined;
  });
}

/** esbuild calls this once for each `build` or `context`, so builds that share a plugin object share no state. */
function setUp(build: PluginBuild, options: Options): void {
  const {
    absWorkingDir: root = process.cwd(),
    define,
    loader: configuredLoaders = {},
    bundle,
    plugins = [],
    stdin,
    logLevel,
  } = build.initialOptions;
  const isProduction = definesProduction(define);
  const isLastPlugin = plugins.at(-1)?.name === "assertsite";
  const seesWholeProject = bundle === true && plugins[0]?.name === "assertsite" && !stdin;
  let loadedSettings: Settings | undefined;
  let watchFiles: string[] = [];
  // Any result from `onLoad` stops later plugins from loading the file. So a warning about an unchanged file may have
  // to wait for the next result, or for the end of the build.
  const pendingWarnings: Message[] = [];
  function queueWarnings(warnings: Problem[], source?: { path: string; text: string }): void {
    for (const warning of warnings) pendingWarnings.push(toEsbuildMessage(warning, source));
  }

  /** Each rebuild loads the settings again, and so has its own record of which options matched. */
  function currentSettings(): Settings {
    if (loadedSettings) return loadedSettings;
    const live = liveSettings(options, { root, isProduction });
    loadedSettings = live.current();
    watchFiles = [...live.files, ...live.missing];
    return loadedSettings;
  }
  logSettings(currentSettings());

  async function load({ path, suffix, with: attributes }: OnLoadArgs): Promise<OnLoadResult | undefined> {
    const settings = currentSettings();
    const loader = loaderFor(path, configuredLoaders);
    if (attributes?.type || DATA_QUERY.test(suffix)) return void logFile(settings, path, "imported-as-data");
    const isComponent = !loader && COMPONENT_FILE.test(path);
    if (!isComponent && !SCRIPT_LOADERS.has(loader)) {
      return void logFile(settings, path, SCRIPT_FILE.test(path) ? "imported-as-data" : "not-a-source-file");
    }
    // If the path is not on disk, a later plugin will load it.
    const text = attempt(() => readFileSync(path, "utf8"));
    if (text === undefined || isComponent) {
      queueWarnings(warningsIfAssertsStay(path, text ?? "", settings, unreachableSource.component()));
      return void logFile(settings, path, "loaded-by-other-plugin");
    }

    const needsMap = Boolean(build.initialOptions.sourcemap);
    const mapDetail = needsMap ? "full" : "none";
    const result = transformCached(path, text, settings, (found) => queueWarnings(found, { path, text }), mapDetail);
    if (!result) return isLastPlugin ? { watchFiles, warnings: pendingWarnings.splice(0) } : undefined;
    const contents = needsMap
      ? withInlineMap(result.code, composeMaps(result.map(basename(path)), linkedSourceMap(path, text)))
      : result.code;
    return { contents, loader, watchFiles, warnings: pendingWarnings.splice(0) };
  }

  function queueEndOfBuildWarnings(settings: Settings): void {
    if (stdin) {
      const path = resolve(root, stdin.resolveDir ?? "", stdin.sourcefile ?? `stdin.${stdin.loader ?? "js"}`);
      const text = Buffer.from(stdin.contents).toString();
      queueWarnings(warningsIfAssertsStay(path, text, settings, unreachableSource.stdin()));
    }
    if (plugins.some(({ name }) => name === "angular-compiler")) queueWarnings([unreachableSource.angular()]);
    queueWarnings(unmatchedAfterBuild(settings, seesWholeProject));
  }

  addRuntimeFallback(build);
  build.onLoad({ filter: /(?:)/, namespace: "file" }, (args) =>
    // An error is returned with `watchFiles`, so that correcting the config file starts the next build.
    load(args).catch((error: Error) => ({ errors: [{ text: error.message, detail: error }], watchFiles })),
  );
  build.onEnd((result) => {
    if (result.errors.length === 0) queueEndOfBuildWarnings(currentSettings());
    // esbuild 0.28 prints the warnings that `onEnd` returns in watch mode, but not in a single build. So they are
    // printed here, and added to the result directly.
    const messages = pendingWarnings.splice(0);
    if (logLevel !== "silent" && logLevel !== "error") printWarnings(messages.map(({ detail }) => detail as Problem));
    result.warnings.push(...messages);
    loadedSettings = undefined;
  });
}
