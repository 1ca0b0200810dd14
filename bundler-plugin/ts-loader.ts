// Makes the webpack plugin and the loader work with ts-loader 9 and 10.
//
// ts-loader checks the types of the text that it is given. Transformed text has lost the narrowing of its `asserts`
// calls, and would get false errors. So a ts-loader that checks types is given the original text, and the TypeScript
// transformer.
import type TS from "typescript";
import type { Settings } from "../core/index.ts";
import { composeMaps, type SourceMap } from "../text/source-maps.ts";
import type { TypeScript } from "../ts-transformer/build.ts";
import { hasTransformers, typeScriptLoader } from "../ts-transformer/load.ts";
import { transform } from "../ts-transformer/transform.ts";

type GetTransformers = (...args: unknown[]) => TS.CustomTransformers | undefined;

interface TsLoaderOptions {
  transpileOnly?: boolean;
  happyPackMode?: boolean;
  getCustomTransformers?: GetTransformers | string;
}

/** A webpack rule, or an item of a rule's `use`. */
export interface LoaderRule {
  loader?: string;
  options?: TsLoaderOptions | string | null;
  use?: unknown;
  oneOf?: unknown;
  rules?: unknown;
}

/** Marks the function that adds the transformer. The symbol is global, because this module may be loaded twice. */
const ASSERTSITE_MARK = Symbol.for("assertsite.transformers");

const TS_LOADER = /(^|[\\/])ts-loader($|[\\/])/;

export function checksTypes({ loader = "", options }: LoaderRule): boolean {
  if (!TS_LOADER.test(loader)) return false;
  if (typeof options === "string") return !/transpileOnly|happyPackMode/.test(options);
  return !options?.transpileOnly && !options?.happyPackMode;
}

export function hasAssertsiteTransformer({ options }: LoaderRule): boolean {
  return ASSERTSITE_MARK in Object((options as TsLoaderOptions | undefined)?.getCustomTransformers);
}

/**
 * Copies the rules, adding the transformer to each ts-loader that checks types and whose options can hold a function.
 */
export function withTransformer(rule: unknown, settings: () => Settings): unknown {
  if (Array.isArray(rule)) return rule.map((item) => withTransformer(item, settings));
  const entry = (typeof rule === "string" ? { loader: rule } : rule) as LoaderRule;
  if (typeof entry !== "object" || !entry) return rule;
  if (!checksTypes(entry)) {
    const nested = (["use", "oneOf", "rules"] as const).filter((key) => entry[key]);
    return nested.reduce(
      (copy, key) => ({ ...(copy as LoaderRule), [key]: withTransformer(entry[key], settings) }),
      rule,
    );
  }
  if (typeof entry.options === "string") return rule;
  const userTransformers = entry.options?.getCustomTransformers;
  const ts = typeScriptLoader(settings().root)("typescript") as TypeScript;
  if (typeof userTransformers === "string" || !hasTransformers(ts)) return rule;

  const getCustomTransformers: GetTransformers = (...args) => {
    const { before = [], ...others } = userTransformers?.(...args) ?? {};
    return { ...others, before: [(context) => (file) => transform(file, settings(), ts, context), ...before] };
  };
  Object.assign(getCustomTransformers, { [ASSERTSITE_MARK]: true });
  return { ...entry, options: { ...entry.options, getCustomTransformers } };
}

type LoaderCallback = (error: Error | null, code?: string, map?: SourceMap) => void;

/** A loader in one module's chain. `normal` is its function. */
export interface ChainedLoader {
  path: string;
  options?: unknown;
  normal?: (this: { async(): LoaderCallback }, text: string, map?: SourceMap) => void;
}

/**
 * Wraps ts-loader, to compose its source map with the incoming one. ts-loader 9.6 does that itself, but treats paths as
 * URLs: it loses the incoming map if a path has a space, and it keeps the transformed text as a second source.
 */
export function composeForTsLoader(loaders: ChainedLoader[]): void {
  const tsLoader = loaders.find(({ path }) => TS_LOADER.test(path));
  if (!tsLoader) return;
  let compile = tsLoader.normal;
  const compileAndCompose: ChainedLoader["normal"] = function (text, incomingMap) {
    const done = this.async();
    // The loader runner sets `async` again for each loader, so replacing it affects only ts-loader.
    this.async = () => (error, code, map) => done(error, code, map && composeMaps(map, incomingMap));
    compile!.call(this, text);
  };
  // Rspack 2 assigns `normal` again just before calling it, so a plain assignment would be overwritten.
  Object.defineProperty(tsLoader, "normal", {
    get: () => compileAndCompose,
    set(loaded: ChainedLoader["normal"]) {
      compile = loaded;
    },
  });
}
