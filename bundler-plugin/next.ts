import { loadSettings } from "../config/index.ts";
import { checkOptions, RUNTIME, type Options } from "../core/index.ts";
import { skipsDependencies } from "../core/settings/file-choice.ts";
import { loaderWith } from "./loader-rule.ts";
import { DATA_LOADER, DATA_TYPES } from "./sources.ts";
import { webpackPlugin } from "./webpack.ts";

/** One of Turbopack's rules, or a loader that stands for one. */
type Rule = string | { loader?: string; loaders?: Rule[]; type?: string; condition?: unknown };

/** What we use of Next's configuration. */
interface NextConfig {
  turbopack?: { rules?: Record<string, Rule | Rule[]>; resolveAlias?: Record<string, unknown> };
  webpack?: ((config: { plugins: unknown[] }, context: unknown) => { plugins: unknown[] }) | null;
}

/** Spelt as nobody else would, so that it takes the place of no rule of the user's. */
const SCRIPTS = "*.{cjs,cts,js,jsx,mjs,mts,ts,tsx,assertsite}";

function takesAsData(rule: Rule): boolean {
  if (typeof rule === "string") return DATA_LOADER.test(rule);
  return DATA_TYPES.has(rule.type) || [rule.loader ?? "", ...(rule.loaders ?? [])].some(takesAsData);
}

/** The conditions under which the user's rules take a file as text or as an asset. Turbopack does not tell a loader. */
function dataConditions(rules: Record<string, Rule | Rule[]>): unknown[] {
  return Object.entries(rules).flatMap(([glob, list]) =>
    [list]
      .flat()
      .filter(takesAsData)
      .map((rule) => {
        const path = { path: glob.includes("/") ? glob : `**/${glob}` };
        return typeof rule === "object" && rule.condition ? { all: [path, rule.condition] } : path;
      }),
  );
}

function forTurbopack({ turbopack }: NextConfig, options: Options): NextConfig["turbopack"] {
  // Only the loader is told the project's folder, and it reads the configuration again from there.
  const settings = loadSettings(options, { root: process.cwd() });
  const foreign = skipsDependencies(settings) ? "foreign" : { path: /node_modules\/next\// };
  const rule = {
    condition: { not: { any: [foreign, ...dataConditions(turbopack?.rules ?? {})] } },
    // Turbopack refuses an option that is undefined.
    loaders: [JSON.parse(JSON.stringify(loaderWith(options, { fingerprint: settings.fingerprint })))],
  };
  // Rules apply in order, and ours must see the source.
  const rules = { [SCRIPTS]: rule, ...turbopack?.rules };
  // An alias is resolved from the project's folder, so a file outside it finds the runtime too.
  return { ...turbopack, rules, resolveAlias: { [RUNTIME]: RUNTIME, ...turbopack?.resolveAlias } };
}

function extend(config: NextConfig, options: Options): NextConfig {
  // Next refuses to ignore a webpack set-up unless there is one for Turbopack too. Ours must not pass for that.
  const isRefused = process.env.TURBOPACK === "auto" && config.webpack && !config.turbopack;
  return {
    ...config,
    ...(!isRefused && { turbopack: forTurbopack(config, options) }),
    webpack(given, context) {
      const result = config.webpack ? config.webpack(given, context) : given;
      result.plugins.push(webpackPlugin(options));
      return result;
    },
  };
}

/** Adds assertsite to a Next configuration, which may be an object, a promise or a function. */
export function withAssertsite<Config extends object = {}>(nextConfig?: Config, options?: Options): Config {
  const checked = checkOptions(options);
  function add(config: unknown): unknown {
    if (typeof config === "function") return (...args: unknown[]) => add(config(...args));
    return config instanceof Promise ? config.then(add) : extend(config ?? {}, checked);
  }
  return add(nextConfig) as Config;
}
