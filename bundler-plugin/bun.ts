// Bun, as a runtime and as a bundler. It reads no source map from a plugin, but an edit moves no line.
import { existsSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import { unmatchedIn } from "../config/index.ts";
import { liveSettings } from "../config/reloader.ts";
import { checkOptions, COMPONENT_FILE, printWarnings, RUNTIME, type Options } from "../core/index.ts";
import { runtimePath } from "../text/runtime-path.ts";
import { transformCached } from "../text/cached.ts";
import { definesProduction, printWarning, SCRIPT_LOADERS } from "./esbuild-and-bun.ts";
import { AS_DATA } from "./sources.ts";
import { ALSO_DATA, leftIn, OTHER_LOADER } from "./unreachable-files.ts";

type Loaded = { contents: string; loader?: string } | undefined;

/** What we use of Bun's. As a runtime it has no `config`, and tells `onLoad` nothing but the path. */
interface Builder {
  config?: { entrypoints?: string[]; define?: Record<string, string>; plugins?: { name: string }[] };
  onLoad(where: { filter: RegExp }, load: (args: { path: string; loader?: string }) => Loaded): unknown;
  onResolve(where: { filter: RegExp }, resolve: (args: { importer: string }) => { path: string } | undefined): unknown;
  onEnd?(end: (result: { success: boolean }) => void): unknown;
}

export interface BunPlugin {
  name: string;
  setup(build: unknown): void;
}

declare const Bun: { resolveSync(specifier: string, folder: string): string };

const SCRIPT = /(\.[cm]?[jt]sx?)(\?.*)?$/;

/** `from "./a.js" with { type: "text" }`, and `import("./a.js", { with: { type: "text" } })`. */
const TYPED_IMPORT =
  /["']([^"'\n]+)["']\s*(?:,\s*\{\s*)?(?:with|assert)\s*:?\s*\{\s*["']?type["']?\s*:\s*["'](?!macro|[jt]sx?["'])/g;

const print = (warnings: string[]): void => warnings.forEach(printWarning);

function resolved(specifier: string, importer: string): string | undefined {
  try {
    return Bun.resolveSync(specifier, dirname(importer));
  } catch {
    return undefined;
  }
}

function setUp(build: Builder, options: Options): void {
  const isProduction = definesProduction(build.config?.define);
  const live = liveSettings(options, { root: process.cwd(), isProduction });
  live.current();
  // Bun does not always say how a file is imported, but it loads the importer first.
  const data = new Set<string | undefined>();

  build.onResolve({ filter: new RegExp(`^${RUNTIME}$`) }, ({ importer }) =>
    resolved("assertsite", importer) ? undefined : { path: runtimePath() },
  );
  build.onLoad({ filter: SCRIPT }, ({ path: id, loader }) => {
    const path = id.replace(SCRIPT, "$1");
    if (AS_DATA.test(id.slice(path.length)) || (loader && !SCRIPT_LOADERS.has(loader))) return undefined;
    // A path that is not on disk is for a later plugin to load.
    if (!existsSync(path)) return undefined;
    const text = readFileSync(path, "utf8");
    if (data.has(path)) return void print(leftIn(path, text, live.current(), ALSO_DATA));
    for (const [, specifier] of text.matchAll(TYPED_IMPORT)) data.add(resolved(specifier!, path));
    const result = transformCached(path, text, live.current(path), printWarnings, false);
    return result && { contents: result.code, loader };
  });
  build.onLoad({ filter: COMPONENT_FILE }, ({ path }) => {
    if (existsSync(path)) print(leftIn(path, readFileSync(path, "utf8"), live.current(), OTHER_LOADER));
    return undefined;
  });

  if (build.config?.entrypoints) {
    const seesAll = build.config.plugins?.[0]?.name === "assertsite";
    build.onEnd?.(({ success }) => success && print(unmatchedIn(live.current(), seesAll)));
  }
  // Bun watches what is imported, and nothing else.
  if (!build.config && process.execArgv.some((flag) => flag === "--watch" || flag === "--hot")) {
    for (const file of live.files) void import(file, { with: { type: "text" } });
  }
}

export function bunPlugin(given?: Options): BunPlugin {
  const options = checkOptions(given);
  return { name: "assertsite", setup: (build) => setUp(build as Builder, options) };
}
