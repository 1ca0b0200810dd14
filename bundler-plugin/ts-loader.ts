// ts-loader checks the types of the text that it is given, and edited text has lost its `asserts` narrowing.
// So where it checks types, it gets the original text, and the TypeScript transformer with it.
import type TS from "typescript";
import type { Settings } from "../core/index.ts";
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

export function checksTypes({ loader = "", options }: Entry): boolean {
  if (!/(^|[\\/])ts-loader($|[\\/])/.test(loader)) return false;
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
