// The loader for webpack, Rspack and Turbopack. It may run in another process, with a small part of webpack's context.
import { existsSync, readFileSync } from "node:fs";
import { isAbsolute } from "node:path";
import { fileURLToPath } from "node:url";
import { isInside } from "../config/folders.ts";
import { liveSettings, type LiveSettings } from "../config/reloader.ts";
import { checkOptions, COMPONENT_FILE, formatProblem, InputError, type Options } from "../core/index.ts";
import { composeMaps, type SourceMap } from "../text/source-maps.ts";
import { transformText } from "../text/transform.ts";
import type { Setup } from "./loader-rule.ts";
import { AS_DATA, DATA_LOADER } from "./sources.ts";
import { checksTypes, composeForTsLoader, hasOurTransformer, type Entry, type Step } from "./ts-loader.ts";
import { sitesHaveMoved } from "./moved-sites.ts";
import { throughOurEdits } from "./vue-blocks.ts";

/** What we use of webpack's. Spelt out, since a project with Next or Rspack has no webpack to take types from. */
export interface LoaderContext {
  resourcePath: string;
  resourceQuery?: string;
  rootContext: string;
  mode?: string;
  sourceMap?: boolean;
  loaders: Step[];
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

const known = new Map<string, LiveSettings>();

function liveFor(context: LoaderContext, options: Options, setup: Setup | undefined): LiveSettings {
  if (setup?.visit) return setup.visit(context.resourcePath);
  const { rootContext: root, mode, _compiler: compiler } = context;
  const isDevelopment = Boolean(compiler?.rspack) && mode === "development";
  const host = setup?.host ?? { root, isProduction: mode === "production", isDevelopment };
  const key = JSON.stringify([options, host, setup?.fingerprint, process.env.NODE_ENV]);
  if (!known.has(key)) known.set(key, liveSettings(checkOptions(options), host));
  return known.get(key)!;
}

/** An asset's text must stay as it is, and an entry that only names a loader has no file. */
function isSource({ resourcePath, resourceQuery = "", _module: module, loaders }: LoaderContext): boolean {
  if (!isAbsolute(resourcePath ?? "") || AS_DATA.test(resourceQuery) || module?.type?.startsWith("asset")) return false;
  return !loaders.some(({ path }) => DATA_LOADER.test(path));
}

/** thread-loader does not pass on which cache there is. */
function mayCacheOnDisk({ _compiler: compiler }: LoaderContext): boolean {
  const cache = compiler?.options?.cache as { type?: string } | boolean | undefined;
  return cache === undefined || (typeof cache === "object" && cache.type !== "memory");
}

/**
 * Turbopack fails on a dependency outside its root, and does not say where that is. It holds at least the project,
 * and the workspace that this package is installed in.
 */
function dependOn(context: LoaderContext, { files, missing }: LiveSettings): void {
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

function warn(context: LoaderContext, message: string): void {
  // webpack would print the stack too, and Turbopack would call it an error.
  context.emitWarning(Object.assign(new Error(`assertsite: ${message}`), { name: "Warning", stack: "" }));
}

export function loader(this: LoaderContext, text: string, map?: unknown, meta?: unknown): void {
  const { setup, ...options } = this.getOptions() as Options & { setup?: Setup };
  const live = liveFor(this, options, setup);
  const path = this.resourcePath;
  if (!isSource(this)) return this.callback(null, text, map, meta);

  let settings;
  try {
    settings = live.current(path);
  } finally {
    dependOn(this, live);
  }
  if (setup?.isAfterVue) return this.callback(null, text, throughOurEdits(map, path, settings) ?? map, meta);
  // A plugin puts the mode into the cache's key. A loader cannot, and NODE_ENV may differ in the next run.
  if (!setup && mayCacheOnDisk(this) && settings.modules.mayBeMentionedIn(text)) this.cacheable(false);

  const tsLoader = this.loaders.find(({ path, options }) => checksTypes({ loader: path, options } as Entry));
  // Of a component, ts-loader sees only what vue-loader has cut out.
  const isComponent = COMPONENT_FILE.test(path);
  if (tsLoader && !isComponent && hasOurTransformer(tsLoader as Entry)) return this.callback(null, text, map, meta);

  // vue-loader asks for the whole file again for each of its blocks.
  const isRepeat = isComponent && /[?&]type=/.test(this.resourceQuery ?? "");
  const result = transformText(path, text, settings, (warnings) => {
    if (!isRepeat) for (const warning of settings.usage.withNoticeOnce(warnings)) warn(this, formatProblem(warning));
  });
  if (!result) return this.callback(null, text, map, meta);

  if (tsLoader) {
    throw new InputError(
      "ts-loader would check the types of this file after its asserts were rewritten, and report false errors. " +
        "Give it the option transpileOnly: true, and check types with tsc --noEmit.",
    );
  }
  if (existsSync(path) && sitesHaveMoved(path, readFileSync(path, "utf8"), text, settings)) {
    const advice = 'so its sites have the wrong lines. Have assertsite run first, with enforce: "pre".';
    warn(this, `another loader has changed ${settings.nameOf(path)} before assertsite saw it, ${advice}`);
  }
  if (!isComponent) composeForTsLoader(this.loaders);
  const earlier = (typeof map === "string" ? JSON.parse(map) : (map ?? undefined)) as SourceMap | undefined;
  this.callback(null, result.code, this.sourceMap === false ? undefined : composeMaps(result.map(path), earlier));
}
