// The loader for webpack, Rspack and Turbopack. It may run in another process, with only a part of webpack's loader
// context.
import { existsSync, readFileSync } from "node:fs";
import { isAbsolute } from "node:path";
import { fileURLToPath } from "node:url";
import { isInside } from "../config/folders.ts";
import { isLogging, logFile, logResult } from "../config/log.ts";
import { liveSettings, type LiveSettings } from "../config/reloader.ts";
import { integrationSetup, movedSites } from "../core/diagnostics/catalogue/integrations.ts";
import { checkOptions, COMPONENT_FILE, InputError, type Options, type Warning } from "../core/index.ts";
import { composeMaps, type SourceMap } from "../text/source-maps.ts";
import { transformText } from "../text/transform.ts";
import { toLoaderWarning } from "./bundler-warnings.ts";
import type { LoaderSetup } from "./loader-rule.ts";
import { DATA_QUERY, DATA_LOADER } from "./sources.ts";
import {
  checksTypes,
  composeForTsLoader,
  hasAssertsiteTransformer,
  type LoaderRule,
  type ChainedLoader,
} from "./ts-loader.ts";
import { sitesHaveMoved } from "./moved-sites.ts";
import { remapToOriginal } from "./vue-blocks.ts";

/**
 * The parts of webpack's loader context that are used here. A Next or Rspack project has no webpack to import types
 * from.
 */
export interface LoaderContext {
  resourcePath: string;
  resourceQuery?: string;
  rootContext: string;
  mode?: string;
  sourceMap?: boolean;
  loaders: ChainedLoader[];
  loaderIndex: number;
  _module?: { type?: string; __reserved?: string };
  _compiler?: { options?: { cache?: unknown }; rspack?: unknown };
  getOptions(): unknown;
  addDependency(file: string): void;
  addMissingDependency?(file: string): void;
  cacheable(flag: boolean): void;
  emitWarning(warning: Error): void;
  callback(error: null, code: string, map?: unknown, meta?: unknown): void;
}

/** The settings of loaders that cannot reach a plugin, so that they are not loaded again for each file. */
const settingsByKey = new Map<string, LiveSettings>();

function liveSettingsFor(context: LoaderContext, options: Options, setup: LoaderSetup | undefined): LiveSettings {
  if (setup?.settingsForFile) return setup.settingsForFile(context.resourcePath);
  const { rootContext: root, mode, _compiler: compiler } = context;
  const isDevelopment = Boolean(compiler?.rspack) && mode === "development";
  const build = setup?.build ?? { root, isProduction: mode === "production", isDevelopment };
  const key = JSON.stringify([options, build, setup?.fingerprint, process.env.NODE_ENV]);
  if (!settingsByKey.has(key)) settingsByKey.set(key, liveSettings(checkOptions(options), build));
  return settingsByKey.get(key)!;
}

/** False for an asset, whose text must stay unchanged, and for an entry that names only a loader and no file. */
function isLoadedAsCode({ resourcePath, resourceQuery = "", _module: module, loaders }: LoaderContext): boolean {
  if (!isAbsolute(resourcePath ?? "") || DATA_QUERY.test(resourceQuery) || module?.type?.startsWith("asset"))
    return false;
  return !loaders.some(({ path }) => DATA_LOADER.test(path));
}

/** thread-loader 4 does not pass on the cache options, so without them a cache on disk is assumed. */
function mayCacheOnDisk({ _compiler: compiler }: LoaderContext): boolean {
  const cache = compiler?.options?.cache as { type?: string } | boolean | undefined;
  return cache === undefined || (typeof cache === "object" && cache.type !== "memory");
}

/**
 * Makes the bundler rebuild the module when a config file changes or appears.
 *
 * Turbopack in Next 16 fails on a dependency outside its root, and does not tell a loader where that root is. The root
 * contains at least the project, and the workspace in which this package is installed.
 */
function addConfigDependencies(context: LoaderContext, { files, missing }: LiveSettings): void {
  const [workspace] = fileURLToPath(import.meta.url).split(/[\\/]node_modules[\\/]/) as [string];
  const root = isInside(context.rootContext, workspace) ? workspace : context.rootContext;
  const isAllowed = (file: string): boolean =>
    context._module?.__reserved !== "TurbopackContext" || isInside(file, root);
  for (const file of files.filter(isAllowed)) {
    if (existsSync(file)) context.addDependency(file);
    else context.addMissingDependency?.(file);
  }
  for (const file of missing.filter(isAllowed)) context.addMissingDependency?.(file);
}

export function loader(this: LoaderContext, text: string, map?: unknown, meta?: unknown): void {
  const { setup, ...options } = this.getOptions() as Options & { setup?: LoaderSetup };
  const live = liveSettingsFor(this, options, setup);
  const path = this.resourcePath;
  if (!isLoadedAsCode(this)) {
    if (path && isLogging()) logFile(live.current(), path, "imported-as-data");
    return this.callback(null, text, map, meta);
  }

  let settings;
  try {
    settings = live.current(path);
  } finally {
    addConfigDependencies(this, live);
  }
  if (setup?.isAfterVue) return this.callback(null, text, remapToOriginal(map, path, settings) ?? map, meta);
  // The plugin adds the mode to the key of the bundler's cache. A loader alone cannot, and NODE_ENV may differ in the
  // next run.
  if (!setup && mayCacheOnDisk(this) && settings.modules.mayBeMentionedIn(text)) this.cacheable(false);

  const tsLoader = this.loaders.find(({ path, options }) => checksTypes({ loader: path, options } as LoaderRule));
  // The transformer inside ts-loader handles a script. It cannot handle a component, of which it sees only the script
  // block.
  const isComponent = COMPONENT_FILE.test(path);
  if (tsLoader && !isComponent && hasAssertsiteTransformer(tsLoader as LoaderRule))
    return this.callback(null, text, map, meta);

  // vue-loader 17 requests the whole file again for each of its blocks.
  const isRepeat = isComponent && /[?&]type=/.test(this.resourceQuery ?? "");
  let warnings: Warning[] = [];
  const result = transformText(path, text, settings, (found) => (warnings = found));
  if (!isRepeat) {
    for (const warning of settings.usage.withNoticeOnce(warnings)) this.emitWarning(toLoaderWarning(warning));
    logResult(settings, path, text, result, warnings);
  }
  if (!result) return this.callback(null, text, map, meta);

  if (tsLoader) throw new InputError(integrationSetup.tsLoaderChecksTypes());
  if (existsSync(path) && sitesHaveMoved(path, readFileSync(path, "utf8"), text, settings)) {
    this.emitWarning(toLoaderWarning(movedSites.byLoader(settings.nameOf(path))));
  }
  if (!isComponent) composeForTsLoader(this.loaders);
  const incomingMap = (typeof map === "string" ? JSON.parse(map) : (map ?? undefined)) as SourceMap | undefined;
  this.callback(null, result.code, this.sourceMap === false ? undefined : composeMaps(result.map(path), incomingMap));
}
