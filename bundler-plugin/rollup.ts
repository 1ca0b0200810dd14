// Rollup and Rolldown, and the hooks that Vite shares with them.
import { basename } from "node:path";
import type { Plugin, PluginContext } from "rollup";
import { loadSettings, unmatchedIn } from "../config/index.ts";
import { liveSettings } from "../config/reloader.ts";
import { checkOptions, formatProblem, RUNTIME, type Options, type Settings, type Warning } from "../core/index.ts";
import { BUILT_FOR_NUXT } from "../core/settings/paths.ts";
import { attempt } from "../runtime/platform/attempt.ts";
import { runtimePath } from "../text/runtime-path.ts";
import { transformCached } from "../text/cached.ts";
import { filtering } from "./code-filter.ts";
import { DATA_TYPES, sourcePathOf } from "./sources.ts";

interface Kind {
  moduleType?: string;
  attributes?: { type?: string };
}

const resolveId = (): Plugin["resolveId"] => ({
  filter: { id: new RegExp(`^${RUNTIME}$`) },
  async handler(id, importer, options) {
    if (id !== RUNTIME) return null;
    // Nitro copies an external file into its output only if it was asked for that file.
    const resolved = await this.resolve(id, importer, options);
    if (resolved?.external) return resolved;
    // Whoever keeps `assertsite` out of the bundle means its runtime too.
    if ((await this.resolve("assertsite", importer, options))?.external === true) return { id, external: true };
    return resolved ?? { id: runtimePath(), moduleSideEffects: null };
  },
});

/** What only Vite can tell. */
interface Extras {
  whyDiscarded?(context: PluginContext, path: string): string | undefined;
  wantsMaps?(context: PluginContext): boolean;
}

/** Each hook is a new object, since Rolldown's `withFilter` writes to it. */
export function transformingPlugin(
  settingsIn: (context: PluginContext, path: string) => Settings,
  { whyDiscarded, wantsMaps }: Extras = {},
): Plugin & { enforce: "pre" } {
  return {
    name: "assertsite",
    // Vite goes by `enforce`, and Rollup by `order`. Both put us before TypeScript and JSX are compiled.
    enforce: "pre",
    resolveId: resolveId(),
    transform: {
      order: "pre",
      handler(text, id, kind) {
        const path = sourcePathOf(id);
        const { moduleType, attributes } = (kind ?? {}) as Kind;
        if (!path || BUILT_FOR_NUXT.test(path) || DATA_TYPES.has(moduleType) || DATA_TYPES.has(attributes?.type))
          return null;
        const settings = settingsIn(this, path);
        const message = whyDiscarded?.(this, path);
        const warn = (warnings: Warning[]): void => {
          // What they say of the release build holds only if the edit gets there.
          if (!message) for (const warning of warnings) this.warn(formatProblem(warning));
        };
        const isMapped = wantsMaps?.(this) ?? true;
        const result = transformCached(path, text, settings, warn, isMapped);
        if (result && message) this.warn(formatProblem({ file: settings.nameOf(path), line: 1, column: 1, message }));
        return result ? { code: result.code, map: isMapped ? result.map(basename(path)) : undefined } : null;
      },
    },
  };
}

interface Build {
  settings: Settings;
  /** The files that were looked for and absent. */
  missing: string[];
  /** Whether no module came from the cache. */
  seesAll: boolean;
}

/** What the hooks of one build share, and no other build does. Early versions of Rolldown make a `meta` for each call. */
const keyOf = (context: PluginContext): object => (context as { data?: object }).data ?? context.meta ?? context;

export function rollupPlugin(given: Options | undefined, bundler: "rollup" | "rolldown"): Plugin {
  const options = checkOptions(given);
  // One plugin object may serve several builds at once.
  const builds = new WeakMap<object, Build>();
  let configFiles: string[] = [];

  function buildOf(context: PluginContext, root = process.cwd()): Build {
    const key = keyOf(context);
    if (!builds.has(key)) {
      const live = liveSettings(options, { root });
      builds.set(key, { settings: live.current(), missing: live.missing, seesAll: true });
    }
    return builds.get(key)!;
  }

  const cacheHooks: Partial<Plugin> = {
    moduleParsed({ meta }) {
      meta.assertsite = buildOf(this).settings.fingerprint;
    },
    shouldTransformCachedModule({ meta }) {
      const build = buildOf(this);
      build.seesAll = false;
      return meta.assertsite === build.settings.fingerprint ? null : true;
    },
  };

  const transforming = transformingPlugin((context) => buildOf(context).settings);
  const filterFor = filtering(transforming.transform as object);
  const filterHooks: Partial<Plugin> = {
    options(input) {
      const root = (input as { cwd?: string }).cwd ?? process.cwd();
      // A fault in the configuration is for `buildStart` to report.
      filterFor(this.meta.watchMode ? undefined : attempt(() => loadSettings(options, { root })));
    },
  };

  return {
    ...transforming,
    ...(bundler === "rollup" ? cacheHooks : filterHooks),
    buildStart(input) {
      // Before they are read again, so that a watcher goes on after a broken one.
      for (const file of configFiles) this.addWatchFile(file);
      // Rolldown's watcher keeps its contexts from one build to the next.
      builds.delete(keyOf(this));
      const { settings, missing } = buildOf(this, (input as { cwd?: string }).cwd);
      configFiles = settings.configFiles;
      if (this.meta.watchMode) for (const file of missing) this.addWatchFile(file);
      for (const file of configFiles) this.addWatchFile(file);
      if (input.plugins?.some((plugin) => plugin.name === "typescript" && plugin.load)) {
        this.warn(
          "@rollup/plugin-typescript compiles files before any plugin sees them, so sites would have the lines of its output. " +
            'Give it transformers: { before: [createTransformer()] } from "assertsite/ts-transformer" in place of this plugin.',
        );
      }
    },
    buildEnd(error) {
      if (error || this.meta.watchMode) return;
      const { settings, seesAll } = buildOf(this);
      for (const warning of unmatchedIn(settings, seesAll)) this.warn(warning);
    },
  };
}
