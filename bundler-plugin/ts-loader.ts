// ts-loader checks the types of the text that it is given, and edited text has lost its `asserts` narrowing.
// So where it checks types, it gets the original text, and the TypeScript transformer with it.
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

/** A rule, or an item of its `use`. */
export interface Entry {
  loader?: string;
  options?: TsLoaderOptions | string | null;
  use?: unknown;
  oneOf?: unknown;
  rules?: unknown;
}

/** The plugin and the loader may be two builds of this module. */
const OURS = Symbol.for("assertsite.transformers");

const TS_LOADER = /(^|[\\/])ts-loader($|[\\/])/;

export function checksTypes({ loader = "", options }: Entry): boolean {
  if (!TS_LOADER.test(loader)) return false;
  if (typeof options === "string") return !/transpileOnly|happyPackMode/.test(options);
  return !options?.transpileOnly && !options?.happyPackMode;
}

export function hasOurTransformer({ options }: Entry): boolean {
  return OURS in Object((options as TsLoaderOptions | undefined)?.getCustomTransformers);
}

/** The rules, with the transformer given to each ts-loader that checks types and can take one. */
export function withTransformer(rule: unknown, settings: () => Settings): unknown {
  if (Array.isArray(rule)) return rule.map((item) => withTransformer(item, settings));
  const entry = (typeof rule === "string" ? { loader: rule } : rule) as Entry;
  if (typeof entry !== "object" || !entry) return rule;
  if (!checksTypes(entry)) {
    const nested = (["use", "oneOf", "rules"] as const).filter((key) => entry[key]);
    return nested.reduce((copy, key) => ({ ...(copy as Entry), [key]: withTransformer(entry[key], settings) }), rule);
  }
  if (typeof entry.options === "string") return rule;
  const theirs = entry.options?.getCustomTransformers;
  const ts = typeScriptLoader(settings().root)("typescript") as TypeScript;
  if (typeof theirs === "string" || !hasTransformers(ts)) return rule;

  const getCustomTransformers: GetTransformers = (...args) => {
    const { before = [], ...others } = theirs?.(...args) ?? {};
    return { ...others, before: [(context) => (file) => transform(file, settings(), ts, context), ...before] };
  };
  Object.assign(getCustomTransformers, { [OURS]: true });
  return { ...entry, options: { ...entry.options, getCustomTransformers } };
}

type Done = (error: Error | null, code?: string, map?: SourceMap) => void;

/** A loader in one module's chain. `normal` is its function. */
export interface Step {
  path: string;
  options?: unknown;
  normal?: (this: { async(): Done }, text: string, map?: SourceMap) => void;
}

/**
 * Has ts-loader's map composed with the one that it is handed. It would do that itself, but takes paths for URLs:
 * with a space in one it loses the earlier map, and it keeps our edited text as a second source.
 */
export function composeForTsLoader(steps: Step[]): void {
  const step = steps.find(({ path }) => TS_LOADER.test(path));
  if (!step) return;
  let compile = step.normal;
  const composing: Step["normal"] = function (text, earlier) {
    const done = this.async();
    // Each loader is given a fresh `async`.
    this.async = () => (error, code, map) => done(error, code, map && composeMaps(map, earlier));
    compile!.call(this, text);
  };
  // Rspack sets it again just before it calls it.
  Object.defineProperty(step, "normal", {
    get: () => composing,
    set(loaded: Step["normal"]) {
      compile = loaded;
    },
  });
}
