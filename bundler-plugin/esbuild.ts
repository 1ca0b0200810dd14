import { readFileSync } from "node:fs";
import { basename, extname, resolve } from "node:path";
import type { Loader, OnLoadArgs, OnLoadResult, PartialMessage, Plugin, PluginBuild } from "esbuild";
import { unmatchedIn } from "../config/index.ts";
import { liveSettings } from "../config/reloader.ts";
import { checkOptions, COMPONENT_FILE, formatProblem, RUNTIME, type Options, type Settings } from "../core/index.ts";
import { attempt } from "../runtime/platform/attempt.ts";
import { runtimePath } from "../text/runtime-path.ts";
import { composeMaps, ownMap, withInlineMap } from "../text/source-maps.ts";
import { transformCached } from "../text/cached.ts";
import { definesProduction, printWarning, SCRIPT_LOADERS } from "./esbuild-and-bun.ts";
import { AS_DATA, SCRIPT_FILE } from "./sources.ts";
import { ANGULAR, leftIn, OTHER_LOADER, STDIN } from "./unreachable-files.ts";

const RETRY = Symbol("assertsite");

/** As in esbuild, the longest extension wins: `.txt.js` before `.js`. */
function loaderFor(path: string, chosen: Record<string, Loader>): Loader | undefined {
  const name = basename(path);
  const extensions = [...name.matchAll(/\./g)].map(({ index }) => name.slice(index));
  const loader = (extensions.length > 0 ? extensions : [""]).map((extension) => chosen[extension]).find(Boolean);
  if (loader && loader !== "default") return loader;
  return SCRIPT_FILE.test(name) ? (extname(name).replace(/^\.[cm]?/, "") as Loader) : undefined;
}

function resolveRuntime(build: PluginBuild): void {
  build.onResolve({ filter: new RegExp(`^${RUNTIME}$`) }, async ({ path, pluginData, kind, importer, resolveDir }) => {
    if (pluginData === RETRY) return undefined;
    const { errors } = await build.resolve(path, { kind, importer, resolveDir, pluginData: RETRY });
    return errors.length > 0 ? { path: runtimePath() } : undefined;
  });
}

/** Called once for each build, so that what it holds is that build's alone. */
function setUp(build: PluginBuild, options: Options): void {
  const {
    absWorkingDir: root = process.cwd(),
    define,
    loader = {},
    bundle,
    plugins = [],
    stdin,
    logLevel,
  } = build.initialOptions;
  const isProduction = definesProduction(define);
  let settings: Settings | undefined;
  let watchFiles: string[] = [];
  // Any answer keeps later plugins from loading a file, so a warning may have to wait for the next one, or for the end.
  const warnings: string[] = [];
  const takeWarnings = (): PartialMessage[] => warnings.splice(0).map((text) => ({ text }));
  const isLast = plugins.at(-1)?.name === "assertsite";
  const seesAll = bundle === true && plugins[0]?.name === "assertsite" && !stdin;

  /** Each build loads the settings once, and has its own record of which options matched. */
  function current(): Settings {
    if (settings) return settings;
    const live = liveSettings(options, { root, isProduction });
    settings = live.current();
    watchFiles = [...live.files, ...live.missing];
    return settings;
  }
  current();

  async function load({ path, suffix, with: attributes }: OnLoadArgs): Promise<OnLoadResult | undefined> {
    const chosen = loaderFor(path, loader);
    const isComponent = !chosen && COMPONENT_FILE.test(path);
    if (attributes?.type || AS_DATA.test(suffix) || !(isComponent || SCRIPT_LOADERS.has(chosen))) return undefined;
    // A path that is not on disk is for a later plugin to load.
    const text = attempt(() => readFileSync(path, "utf8")) ?? "";
    if (isComponent) return void warnings.push(...leftIn(path, text, current(), OTHER_LOADER));
    const isMapped = Boolean(build.initialOptions.sourcemap);
    const result = transformCached(
      path,
      text,
      current(),
      (found) => warnings.push(...found.map(formatProblem)),
      isMapped,
    );
    if (!result) return isLast ? { watchFiles, warnings: takeWarnings() } : undefined;
    const contents = isMapped
      ? withInlineMap(result.code, composeMaps(result.map(basename(path)), ownMap(path, text)))
      : result.code;
    return { contents, loader: chosen, watchFiles, warnings: takeWarnings() };
  }

  resolveRuntime(build);
  build.onLoad({ filter: /(?:)/, namespace: "file" }, (args) =>
    // A watcher goes on after an error only if it is told what to watch.
    load(args).catch((error: Error) => ({ errors: [{ text: error.message, detail: error }], watchFiles })),
  );
  build.onEnd((result) => {
    if (result.errors.length === 0) {
      if (stdin) {
        const path = resolve(root, stdin.resolveDir ?? "", stdin.sourcefile ?? `stdin.${stdin.loader ?? "js"}`);
        warnings.push(...leftIn(path, Buffer.from(stdin.contents).toString(), current(), STDIN));
      }
      if (plugins.some(({ name }) => name === "angular-compiler")) warnings.push(ANGULAR);
      warnings.push(...unmatchedIn(current(), seesAll));
    }
    // esbuild prints what this hook returns in a watcher, but not in a single build.
    const isQuiet = logLevel === "silent" || logLevel === "error";
    for (const text of warnings.splice(0)) {
      if (!isQuiet) printWarning(text);
      result.warnings.push({ id: "", pluginName: "assertsite", text, location: null, notes: [], detail: undefined });
    }
    settings = undefined;
  });
}

export function esbuildPlugin(given?: Options): Plugin {
  const options = checkOptions(given);
  return { name: "assertsite", setup: (build) => setUp(build, options) };
}
