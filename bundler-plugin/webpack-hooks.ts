import type { NativeBuildContext, WebpackCompiler } from "unplugin";
import { InputError, RUNTIME } from "../core/index.ts";
import type { Configure } from "./configure.ts";
import { runtimePath } from "../text/runtime-path.ts";
import { checksTypes, hasOurTransformer, withTransformer, type Entry } from "./ts-loader.ts";

interface LoaderContext {
  _module?: { type: string };
  loaders: (Entry & { path: string })[];
}

/** Runs `transform`, unless the module is an asset, whose text must stay as it is, or is transformed inside ts-loader. */
export function amongLoaders<Result>(
  native: NativeBuildContext | undefined,
  transform: () => Result | null,
): Result | null {
  const { _module: module, loaders } = (native as { loaderContext: LoaderContext }).loaderContext;
  const tsLoader = loaders.find(({ path, options }) => checksTypes({ loader: path, options }));
  if (module?.type.startsWith("asset") || (tsLoader && hasOurTransformer(tsLoader))) return null;
  const result = transform();
  if (!result || !tsLoader) return result;
  throw new InputError(
    "ts-loader would check the types of this file after its asserts were rewritten, and report false errors. " +
      "Give it the option transpileOnly: true, and check types with tsc --noEmit.",
  );
}

export function setUpWebpack({ options }: WebpackCompiler, configure: Configure): void {
  // Plugins are applied before the defaults are, and the default mode is production.
  const settings = configure({
    root: options.context ?? process.cwd(),
    isProduction: (options.mode ?? "production") === "production",
  });
  options.module.rules = withTransformer(options.module.rules, settings) as typeof options.module.rules;

  const { fallback } = options.resolve;
  options.resolve.fallback = Array.isArray(fallback)
    ? [...fallback, { name: RUNTIME, alias: runtimePath() }]
    : { ...fallback, [RUNTIME]: runtimePath() };

  // A cache on disk would otherwise serve modules that were built for the other mode.
  const cache = options.cache as { type?: string; version?: string } | boolean | undefined;
  if (typeof cache === "object" && cache.type !== "memory")
    cache.version = `${cache.version ?? ""}|${settings.fingerprint}`;
}
