// `withAssertsite`, for Next. It adds the loader to Turbopack's rules, and the plugin to webpack's configuration.
import { loadSettings } from "../config/index.ts";
import { isLogging } from "../config/log.ts";
import { checkOptions, RUNTIME, type Options } from "../core/index.ts";
import { skipsDependencies } from "../core/settings/file-choice.ts";
import { SCRIPT_EXTENSIONS } from "../core/settings/file-types.ts";
import { loaderEntry } from "./loader-rule.ts";
import { DATA_LOADER, DATA_TYPES } from "./sources.ts";
import { webpackPlugin } from "./webpack.ts";

/** A Turbopack rule. The name of a loader is short for a rule with only that loader. */
type TurbopackRule = string | { loader?: string; loaders?: TurbopackRule[]; type?: string; condition?: unknown };

/** The parts of Next's configuration that are used here. */
interface NextConfig {
  turbopack?: { rules?: Record<string, TurbopackRule | TurbopackRule[]>; resolveAlias?: Record<string, unknown> };
  webpack?: ((config: { plugins: unknown[] }, context: unknown) => { plugins: unknown[] }) | null;
}

/** Rules are keyed by their glob. The made-up extension keeps this key from replacing one of the user's rules. */
const SCRIPT_GLOB = `*.{${SCRIPT_EXTENSIONS.join(",")},assertsite}`;

function loadsAsData(rule: TurbopackRule): boolean {
  if (typeof rule === "string") return DATA_LOADER.test(rule);
  return DATA_TYPES.has(rule.type) || [rule.loader ?? "", ...(rule.loaders ?? [])].some(loadsAsData);
}

/**
 * The conditions under which the user's rules load a file as text or as an asset. Turbopack in Next 16 does not tell a
 * loader how a file is loaded.
 */
function dataConditions(rules: Record<string, TurbopackRule | TurbopackRule[]>): unknown[] {
  return Object.entries(rules).flatMap(([glob, list]) =>
    [list]
      .flat()
      .filter(loadsAsData)
      .map((rule) => {
        const path = { path: glob.includes("/") ? glob : `**/${glob}` };
        return typeof rule === "object" && rule.condition ? { all: [path, rule.condition] } : path;
      }),
  );
}

function extendTurbopack({ turbopack }: NextConfig, options: Options): NextConfig["turbopack"] {
  // Next gives the project's folder only to the loader, which loads the settings again from there.
  const settings = loadSettings(options, { root: process.cwd() });
  // "foreign" is Turbopack's condition for node_modules. The log has to list the files that this would hide.
  const skippedDependencies =
    skipsDependencies(settings) && !isLogging() ? "foreign" : { path: /node_modules\/next\// };
  const rule = {
    condition: { not: { any: [skippedDependencies, ...dataConditions(turbopack?.rules ?? {})] } },
    // Turbopack rejects an option whose value is `undefined`, and the round trip through JSON removes those.
    loaders: [JSON.parse(JSON.stringify(loaderEntry(options, { fingerprint: settings.fingerprint })))],
  };
  // Rules apply in order, and this one must come first to see the original source.
  const rules = { [SCRIPT_GLOB]: rule, ...turbopack?.rules };
  // An alias is resolved from the project's folder, so a file outside it finds the runtime too.
  return { ...turbopack, rules, resolveAlias: { [RUNTIME]: RUNTIME, ...turbopack?.resolveAlias } };
}

function extend(config: NextConfig, options: Options): NextConfig {
  // Next 16 stops with an error if a project configures webpack but not Turbopack. Adding a Turbopack configuration
  // here would hide that error, and the user's webpack configuration would be silently ignored.
  const lacksTurbopackConfig = process.env.TURBOPACK === "auto" && config.webpack && !config.turbopack;
  return {
    ...config,
    ...(!lacksTurbopackConfig && { turbopack: extendTurbopack(config, options) }),
    webpack(webpackConfig, context) {
      const result = config.webpack ? config.webpack(webpackConfig, context) : webpackConfig;
      result.plugins.push(webpackPlugin(options));
      return result;
    },
  };
}

/** Adds assertsite to a Next configuration, which may be an object, a promise or a function. */
export function withAssertsite<Config extends object = {}>(nextConfig?: Config, options?: Options): Config {
  const checkedOptions = checkOptions(options);
  function addAssertsite(config: unknown): unknown {
    if (typeof config === "function") return (...args: unknown[]) => addAssertsite(config(...args));
    return config instanceof Promise ? config.then(addAssertsite) : extend(config ?? {}, checkedOptions);
  }
  return addAssertsite(nextConfig) as Config;
}
