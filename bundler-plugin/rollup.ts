// Rollup and Rolldown, and the hooks that Vite shares with them.
import { basename } from "node:path";
import type { InputPluginOption, Plugin, PluginContext } from "rollup";
import { loadSettings } from "../config/index.ts";
import { checkOptions, describe, RUNTIME, type Options, type Settings } from "../core/index.ts";
import { runtimePath } from "../text/runtime-path.ts";
import { transformText } from "../text/transform.ts";
import { unmatchedIn } from "./live-settings.ts";
import { DATA_TYPES, sourcePathOf } from "./sources.ts";

interface Kind {
  moduleType?: string;
  attributes?: { type?: string };
}

const resolveId: Plugin["resolveId"] = {
  filter: { id: new RegExp(`^${RUNTIME}$`) },
  async handler(id, importer, options) {
    if (id !== RUNTIME) return null;
    // Whoever keeps `assertsite` out of the bundle means its runtime too.
    if ((await this.resolve("assertsite", importer, options))?.external === true) return { id, external: true };
    return (await this.resolve(id, importer, options)) ?? { id: runtimePath(), moduleSideEffects: null };
  },
};

export function transformingPlugin(settingsIn: (context: PluginContext) => Settings): Plugin & { enforce: "pre" } {
  return {
    name: "assertsite",
    // Vite goes by `enforce`, and Rollup by `order`. Both put us before TypeScript and JSX are compiled.
    enforce: "pre",
    resolveId,
    transform: {
      order: "pre",
      handler(text, id, kind) {
        const path = sourcePathOf(id);
        const { moduleType, attributes } = (kind ?? {}) as Kind;
        if (!path || DATA_TYPES.has(moduleType) || DATA_TYPES.has(attributes?.type)) return null;
        const result = transformText(path, text, settingsIn(this), (warnings) => {
          for (const warning of warnings) this.warn(describe(warning));
        });
        return result ? { code: result.code, map: result.map(basename(path)) } : null;
      },
    },
  };
}

function forOneBuild(options: Options, hasCache: boolean): Plugin {
  let settings: Settings | undefined;
  let seesAll = true;
  const current = (): Settings => (settings ??= loadSettings(options, { root: process.cwd() }));

  const cacheHooks: Partial<Plugin> = {
    moduleParsed({ meta }) {
      meta.assertsite = current().fingerprint;
    },
    shouldTransformCachedModule({ meta }) {
      seesAll = false;
      return meta.assertsite === current().fingerprint ? null : true;
    },
  };

  return {
    ...transformingPlugin(current),
    ...(hasCache && cacheHooks),
    buildStart(input) {
      // Before they are read again, so that a watcher goes on after a broken one.
      for (const file of settings?.configFiles ?? []) this.addWatchFile(file);
      settings = loadSettings(options, { root: (input as { cwd?: string }).cwd ?? process.cwd() });
      for (const file of settings.configFiles) this.addWatchFile(file);
      if (input.plugins?.some((plugin) => plugin.name === "typescript" && plugin.load)) {
        this.warn(
          "@rollup/plugin-typescript compiles files before any plugin sees them, so sites would have the lines of its output. " +
            'Give it transformers: { before: [createTransformer()] } from "assertsite/ts-transformer" in place of this plugin.',
        );
      }
    },
    buildEnd(error) {
      if (error || this.meta.watchMode) return;
      for (const warning of unmatchedIn(current(), seesAll)) this.warn(warning);
    },
  };
}

async function flatten(option: InputPluginOption): Promise<Plugin[]> {
  const given = await option;
  if (Array.isArray(given)) return (await Promise.all(given.map(flatten))).flat();
  return given ? [given] : [];
}

export function rollupPlugin(given: Options | undefined, bundler: "rollup" | "rolldown"): Plugin {
  const options = checkOptions(given);
  const create = (): Plugin => forOneBuild(options, bundler === "rollup");
  const shared = create();
  return {
    ...shared,
    // One plugin object may serve several builds at once, and no later hook can tell them apart. So each gets its own.
    async options(input) {
      const plugins = await flatten(input.plugins);
      return {
        ...input,
        plugins: plugins.map((plugin) => (plugin.transform === shared.transform ? create() : plugin)),
      };
    },
  };
}
