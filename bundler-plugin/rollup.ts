// The plugin for Rollup and Rolldown, and the hooks that the Vite plugin shares with it.
import { basename } from "node:path";
import type { Plugin, PluginContext } from "rollup";
import { loadSettings, unmatchedAfterBuild } from "../config/index.ts";
import { isLogging, logFile, logSettings } from "../config/log.ts";
import { liveSettings } from "../config/reloader.ts";
import { movedSites } from "../core/diagnostics/catalogue/integrations.ts";
import type { DiagnosticMessage } from "../core/diagnostics/define.ts";
import { checkOptions, RUNTIME, type Options, type Problem, type Settings } from "../core/index.ts";
import { BUILT_FOR_NUXT } from "../core/settings/paths.ts";
import { attempt } from "../runtime/platform/attempt.ts";
import { runtimePath } from "../text/runtime-path.ts";
import { transformCached } from "../text/cached.ts";
import { toRollupLog } from "./bundler-warnings.ts";
import { createCodeFilterUpdater } from "./code-filter.ts";
import { DATA_TYPES, hasDataQuery, sourcePathOf } from "./sources.ts";

interface ModuleKind {
  moduleType?: string;
  attributes?: { type?: string };
}

/** Resolves the runtime. A file outside the project may be unable to, and then gets the copy that belongs to this plugin. */
const createResolveHook = (): Plugin["resolveId"] => ({
  filter: { id: new RegExp(`^${RUNTIME}$`) },
  async handler(id, importer, options) {
    if (id !== RUNTIME) return null;
    // Nitro 2 copies an external file into its output only if its own resolver was asked for that file.
    const resolved = await this.resolve(id, importer, options);
    if (resolved?.external) return resolved;
    // A build that keeps `assertsite` external must keep the runtime external too.
    if ((await this.resolve("assertsite", importer, options))?.external === true) return { id, external: true };
    return resolved ?? { id: runtimePath(), moduleSideEffects: null };
  },
});

/** Questions that only the Vite plugin can answer. */
interface ViteCallbacks {
  /** Returns a warning if another plugin will discard the edits to this file. */
  whyDiscarded?(context: PluginContext, path: string): DiagnosticMessage | undefined;
  wantsMaps?(context: PluginContext): boolean;
}

/**
 * The hooks that resolve the runtime and transform files. Each is a new object, because Rolldown's `withFilter` changes
 * it.
 */
export function transformingPlugin(
  settingsIn: (context: PluginContext, path: string) => Settings,
  { whyDiscarded, wantsMaps }: ViteCallbacks = {},
): Plugin & { enforce: "pre" } {
  return {
    name: "assertsite",
    // Vite reads `enforce` and Rollup reads `order`. Both make this plugin run before TypeScript and JSX are compiled.
    enforce: "pre",
    resolveId: createResolveHook(),
    transform: {
      order: "pre",
      handler(text, id, transformOptions) {
        const path = sourcePathOf(id);
        const { moduleType, attributes } = (transformOptions ?? {}) as ModuleKind;
        const isData = DATA_TYPES.has(moduleType) || DATA_TYPES.has(attributes?.type);
        if (!path || BUILT_FOR_NUXT.test(path) || isData) {
          // An id that starts with \0 is another plugin's virtual module, and not a file.
          if (isLogging() && !id.startsWith("\0")) {
            const isImportedAsData = (path && isData) || hasDataQuery(id);
            logFile(settingsIn(this, id), id, isImportedAsData ? "imported-as-data" : "not-a-source-file");
          }
          return null;
        }
        const settings = settingsIn(this, path);
        const discarded = whyDiscarded?.(this, path);
        const warn = (warnings: Problem[]): void => {
          for (const warning of warnings) this.warn(toRollupLog(warning, settings.root));
        };
        const needsMap = wantsMaps?.(this) ?? true;
        // Warnings describe what the edits do, so they would be wrong for a file whose edits are discarded.
        const result = transformCached(path, text, settings, discarded ? () => {} : warn, needsMap ? "full" : "none");
        if (result && discarded) warn([{ file: settings.nameOf(path), line: 1, column: 1, ...discarded }]);
        return result ? { code: result.code, map: needsMap ? result.map(basename(path)) : undefined } : null;
      },
    },
  };
}

interface RollupBuildState {
  settings: Settings;
  /** The files that were looked for and absent. */
  missing: string[];
  /** False once a module has come from Rollup's cache. */
  seesWholeProject: boolean;
}

/**
 * An object that all hooks of one build share, and no other build does. That is `meta` in Rollup 4, and `data` in
 * Rolldown, whose early versions create a new `meta` for each call.
 */
const buildKeyOf = (context: PluginContext): object => (context as { data?: object }).data ?? context.meta ?? context;

export function rollupPlugin(givenOptions: Options | undefined, bundler: "rollup" | "rolldown"): Plugin {
  const options = checkOptions(givenOptions);
  // One plugin object may serve several builds at once, so the state is kept by build. The `options` hook could swap in
  // a new plugin for each build instead, but that would lose the filters and hooks that the user has added to this one.
  const builds = new WeakMap<object, RollupBuildState>();
  let configFiles: string[] = [];

  function buildStateOf(context: PluginContext, root = process.cwd()): RollupBuildState {
    const key = buildKeyOf(context);
    if (!builds.has(key)) {
      const live = liveSettings(options, { root });
      builds.set(key, { settings: live.current(), missing: live.missing, seesWholeProject: true });
    }
    return builds.get(key)!;
  }

  // Rollup's cache is keyed by a module's text alone, so each module records the settings that it was transformed with.
  const rollupCacheHooks: Partial<Plugin> = {
    moduleParsed({ meta }) {
      meta.assertsite = buildStateOf(this).settings.fingerprint;
    },
    shouldTransformCachedModule({ id, meta }) {
      const build = buildStateOf(this);
      build.seesWholeProject = false;
      if (meta.assertsite !== build.settings.fingerprint) return true;
      if (!id.startsWith("\0")) logFile(build.settings, id, "from-tool-cache");
      return null;
    },
  };

  const transforming = transformingPlugin((context) => buildStateOf(context).settings);
  const updateCodeFilter = createCodeFilterUpdater(transforming.transform as object);
  const rolldownFilterHooks: Partial<Plugin> = {
    options(input) {
      const root = (input as { cwd?: string }).cwd ?? process.cwd();
      // If the configuration is invalid, `buildStart` reports the error.
      updateCodeFilter(this.meta.watchMode ? undefined : attempt(() => loadSettings(options, { root })));
    },
  };

  return {
    ...transforming,
    ...(bundler === "rollup" ? rollupCacheHooks : rolldownFilterHooks),
    buildStart(input) {
      // The known files are watched before they are read again, so that correcting a broken one starts the next build.
      for (const file of configFiles) this.addWatchFile(file);
      // Rolldown 1's watcher reuses its contexts, so the state of the previous build has to be dropped.
      builds.delete(buildKeyOf(this));
      const { settings, missing } = buildStateOf(this, (input as { cwd?: string }).cwd);
      logSettings(settings);
      configFiles = settings.configFiles;
      if (this.meta.watchMode) for (const file of missing) this.addWatchFile(file);
      for (const file of configFiles) this.addWatchFile(file);
      if (input.plugins?.some((plugin) => plugin.name === "typescript" && plugin.load)) {
        this.warn(toRollupLog(movedSites.byRollupTypeScript(), settings.root));
      }
    },
    buildEnd(error) {
      if (error || this.meta.watchMode) return;
      const { settings, seesWholeProject } = buildStateOf(this);
      for (const warning of unmatchedAfterBuild(settings, seesWholeProject)) {
        this.warn(toRollupLog(warning, settings.root));
      }
    },
  };
}
