import type TS from "typescript";
import type { NativeBuildContext, WebpackCompiler } from "unplugin";
import { InputError, RUNTIME, type Settings } from "../core/index.ts";
import type { TypeScript } from "../ts-transformer/build.ts";
import { typeScriptLoader } from "../ts-transformer/load.ts";
import { transform } from "../ts-transformer/transform.ts";
import type { Configure } from "./plugin.ts";
import { runtimePath } from "./runtime-path.ts";

type GetTransformers = (...args: unknown[]) => TS.CustomTransformers | undefined;

interface TsLoaderOptions {
  transpileOnly?: boolean;
  happyPackMode?: boolean;
  getCustomTransformers?: GetTransformers | string;
}

/** A rule, or an item of its `use`. */
interface Entry {
  loader?: string;
  options?: TsLoaderOptions | string | null;
  use?: unknown;
  oneOf?: unknown;
  rules?: unknown;
}

const ours = new WeakSet<object>();

const checksTypes = ({ loader = "", options }: Entry): boolean =>
  /(^|[\\/])ts-loader($|[\\/])/.test(loader) &&
  !(typeof options === "string"
    ? /transpileOnly|happyPackMode/.test(options)
    : options?.transpileOnly || options?.happyPackMode);

/**
 * ts-loader checks the types of the text that it is given, and edited text has lost its `asserts` narrowing.
 * So it gets the original text, and the TypeScript transformer with it.
 */
function withTransformer(rule: unknown, settings: Settings): unknown {
  if (Array.isArray(rule)) return rule.map((item) => withTransformer(item, settings));
  const entry = (typeof rule === "string" ? { loader: rule } : rule) as Entry;
  if (typeof entry !== "object" || !entry) return rule;
  if (!checksTypes(entry)) {
    const nested = (["use", "oneOf", "rules"] as const).filter((key) => entry[key]);
    return nested.reduce((copy, key) => ({ ...(copy as Entry), [key]: withTransformer(entry[key], settings) }), rule);
  }
  if (typeof entry.options === "string") return rule;
  const theirs = entry.options?.getCustomTransformers;
  if (typeof theirs === "string") return rule;

  const getCustomTransformers: GetTransformers = (...args) => {
    const ts = typeScriptLoader(settings.root)("typescript") as TypeScript;
    const { before = [], ...others } = theirs?.(...args) ?? {};
    return { ...others, before: [(context) => (file) => transform(file, settings, ts, context), ...before] };
  };
  ours.add(getCustomTransformers);
  return { ...entry, options: { ...entry.options, getCustomTransformers } };
}

/** Whether the module is an asset, whose text must stay as it is, or will be transformed inside ts-loader. */
export function isLeftToLoaders(native: NativeBuildContext | undefined): boolean {
  const { loaderContext } = native as {
    loaderContext: { _module?: { type: string }; loaders: (Entry & { path: string })[] };
  };
  // oxlint-disable-next-line no-underscore-dangle
  if (loaderContext._module?.type.startsWith("asset")) return true;
  const tsLoader = loaderContext.loaders.find(({ path, options }) => checksTypes({ loader: path, options }));
  if (!tsLoader) return false;
  if (ours.has((tsLoader.options as TsLoaderOptions | undefined)?.getCustomTransformers as object)) return true;
  throw new InputError(
    "ts-loader would check the types of transformed code. Give it an options object in module.rules, or set transpileOnly.",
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
