// The plugin for Bun, both as a runtime and as a bundler. Bun 1.5 does not read a plugin's source map, but stack traces
// still have the right lines, because no edit moves code to another line.
import { existsSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import { unmatchedAfterBuild } from "../config/index.ts";
import { logFile, logSettings } from "../config/log.ts";
import { liveSettings } from "../config/reloader.ts";
import { unreachableSource } from "../core/diagnostics/catalogue/integrations.ts";
import { checkOptions, COMPONENT_FILE, printWarnings, RUNTIME, type Options } from "../core/index.ts";
import { SCRIPT_EXTENSIONS } from "../core/settings/file-types.ts";
import { attempt } from "../runtime/platform/attempt.ts";
import { transformCached } from "../text/cached.ts";
import { runtimePath } from "../text/runtime-path.ts";
import { definesProduction, SCRIPT_LOADERS } from "./esbuild-and-bun.ts";
import { DATA_QUERY } from "./sources.ts";
import { warningsIfAssertsStay } from "./unreachable-files.ts";

type BunLoadResult = { contents: string; loader?: string } | undefined;

/** The parts of Bun's plugin API that are used here. The runtime has no `config`, and gives `onLoad` only the path. */
interface BunPluginBuilder {
  config?: { entrypoints?: string[]; define?: Record<string, string>; plugins?: { name: string }[] };
  onLoad(where: { filter: RegExp }, load: (args: { path: string; loader?: string }) => BunLoadResult): unknown;
  onResolve(where: { filter: RegExp }, resolve: (args: { importer: string }) => { path: string } | undefined): unknown;
  onEnd?(end: (result: { success: boolean }) => void): unknown;
}

export interface BunPlugin {
  name: string;
  setup(build: unknown): void;
}

declare const Bun: { resolveSync(specifier: string, folder: string): string };

const SCRIPT_WITH_QUERY = new RegExp(`(\\.(?:${SCRIPT_EXTENSIONS.join("|")}))(\\?.*)?$`);

/** Captures the specifier in `from "./a.js" with { type: "text" }` and `import("./a.js", { with: { type: "text" } })`. */
const DATA_IMPORT =
  /["']([^"'\n]+)["']\s*(?:,\s*\{\s*)?(?:with|assert)\s*:?\s*\{\s*["']?type["']?\s*:\s*["'](?!macro|[jt]sx?["'])/g;

export function bunPlugin(givenOptions?: Options): BunPlugin {
  const options = checkOptions(givenOptions);
  return { name: "assertsite", setup: (build) => setUp(build as BunPluginBuilder, options) };
}

function tryResolve(specifier: string, importer: string): string | undefined {
  return attempt(() => Bun.resolveSync(specifier, dirname(importer)));
}

function setUp(build: BunPluginBuilder, options: Options): void {
  const isProduction = definesProduction(build.config?.define);
  const live = liveSettings(options, { root: process.cwd(), isProduction });
  logSettings(live.current());
  // Bun 1.5 does not always tell `onLoad` that a file is imported as text. The importer is loaded first, so its text is
  // searched for such imports.
  const importedAsData = new Set<string | undefined>();

  // A file outside the project may be unable to resolve the runtime. It then gets the copy that belongs to this plugin.
  build.onResolve({ filter: new RegExp(`^${RUNTIME}$`) }, ({ importer }) =>
    tryResolve("assertsite", importer) ? undefined : { path: runtimePath() },
  );
  build.onLoad({ filter: SCRIPT_WITH_QUERY }, ({ path: pathWithQuery, loader }) => {
    const path = pathWithQuery.replace(SCRIPT_WITH_QUERY, "$1");
    const settings = live.current(path);
    if (DATA_QUERY.test(pathWithQuery.slice(path.length)) || (loader && !SCRIPT_LOADERS.has(loader))) {
      return void logFile(settings, path, "imported-as-data");
    }
    if (!existsSync(path)) return void logFile(settings, path, "loaded-by-other-plugin");
    const text = readFileSync(path, "utf8");
    if (importedAsData.has(path)) {
      printWarnings(warningsIfAssertsStay(path, text, settings, unreachableSource.importedAsText()));
      return void logFile(settings, path, "imported-as-data");
    }
    for (const [, specifier] of text.matchAll(DATA_IMPORT)) importedAsData.add(tryResolve(specifier!, path));
    const result = transformCached(path, text, settings, printWarnings, "none");
    return result && { contents: result.code, loader };
  });
  build.onLoad({ filter: COMPONENT_FILE }, ({ path }) => {
    const settings = live.current();
    if (existsSync(path)) {
      printWarnings(warningsIfAssertsStay(path, readFileSync(path, "utf8"), settings, unreachableSource.component()));
    }
    return void logFile(settings, path, "loaded-by-other-plugin");
  });

  if (build.config?.entrypoints) {
    const seesWholeProject = build.config.plugins?.[0]?.name === "assertsite";
    build.onEnd?.(({ success }) => success && printWarnings(unmatchedAfterBuild(live.current(), seesWholeProject)));
  }
  // Bun watches only the files that are imported, so the config files are imported as text.
  if (!build.config && process.execArgv.some((flag) => flag === "--watch" || flag === "--hot")) {
    for (const file of live.files) void import(file, { with: { type: "text" } });
  }
}
