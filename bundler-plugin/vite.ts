// The plugin for Vite and Vitest. It adds Vite's modes, dev server and workers to the hooks in rollup.ts.
import type { Plugin, ResolvedConfig, Rollup } from "vite";
import { unmatchedAfterBuild } from "../config/index.ts";
import { logSettings } from "../config/log.ts";
import { liveSettings, type LiveSettings } from "../config/reloader.ts";
import { unreachableSource } from "../core/diagnostics/catalogue/integrations.ts";
import { checkOptions, RUNTIME, type Options } from "../core/index.ts";
import { attempt } from "../runtime/platform/attempt.ts";
import { toRollupLog } from "./bundler-warnings.ts";
import { createCodeFilterUpdater } from "./code-filter.ts";
import { transformingPlugin } from "./rollup.ts";
import { isCompiledFromDiskByAnalog } from "./unreachable-files.ts";
import { loadVueBlocks } from "./vue-blocks.ts";

interface VitestContext {
  vitest: { config: { forceRerunTriggers: string[] } };
  project: { vite: { config: ResolvedConfig } };
  defineCacheKeyGenerator?: (generate: () => string) => void;
  /** The name in Vitest 4. Vitest 5 prints a deprecation warning when it is called. */
  experimental_defineCacheKeyGenerator?: (generate: () => string) => void;
}

/** An app with server-side rendering builds its client and its server separately, and neither build sees all files. */
const seesWholeProject = ({ build, builder, environments = {} }: ResolvedConfig): boolean =>
  !build.ssr && !builder && Object.keys(environments).length <= 1;

/**
 * Making a source map takes time, so it is skipped if the build writes none. If a plugin turns source maps on later,
 * the bundler warns that this plugin's map is missing.
 */
function wantsMaps(context: object): boolean {
  const config = (context as Partial<Rollup.PluginContext>).environment?.config;
  if (config?.command !== "build" || config.build.sourcemap) return true;
  return [config.build.rollupOptions.output].flat().some((output) => output?.sourcemap);
}

export function vitePlugin(givenOptions?: Options): Plugin {
  const options = checkOptions(givenOptions);
  // One plugin object may serve several builds and servers at once.
  const settingsByConfig = new WeakMap<ResolvedConfig, LiveSettings>();
  let latestConfig: ResolvedConfig | undefined;

  /** Before Vite 6, a hook cannot tell which build called it, so the most recent configuration is used. */
  function configOf(context: object): ResolvedConfig | undefined {
    return (context as Partial<Rollup.PluginContext>).environment?.getTopLevelConfig() ?? latestConfig;
  }

  function liveSettingsFor(config: ResolvedConfig | undefined): LiveSettings {
    // A worker is built with the settings of the page that starts it.
    const main = (config as { mainConfig?: ResolvedConfig } | undefined)?.mainConfig ?? config;
    return (
      settingsByConfig.get(main!) ??
      settingsByConfig.get(latestConfig!) ??
      liveSettings(options, { root: process.cwd() })
    );
  }

  const transforming = transformingPlugin((context, path) => liveSettingsFor(configOf(context)).current(path), {
    whyDiscarded: (context, path) =>
      isCompiledFromDiskByAnalog(path, configOf(context)?.plugins) ? unreachableSource.analog() : undefined,
    wantsMaps,
  }) as Plugin;
  const updateCodeFilter = createCodeFilterUpdater(transforming.transform as object);

  const plugin: Plugin & { configureVitest(context: VitestContext): void } = {
    ...transforming,
    load: loadVueBlocks((context) => [configOf(context), liveSettingsFor(configOf(context)).current()]),
    config: () => ({
      // Vite's dependency scan reads the untransformed files, so it misses the runtime. Finding it later would reload
      // the page.
      optimizeDeps: { include: [RUNTIME] },
      // Vite bundles workers separately, with their own list of plugins.
      worker: { plugins: () => [{ ...transforming }] },
    }),
    configResolved(config) {
      const { root, mode, command } = config;
      // Vite itself sets NODE_ENV to production for every build, even for `vite build --mode development`.
      const isDevelopment = command === "build" && mode === "development";
      const live = liveSettings(options, { root, isProduction: mode === "production", isDevelopment });
      const settings = live.current();
      updateCodeFilter(command === "build" && !config.build.watch ? settings : undefined);
      settingsByConfig.set(config, live);
      latestConfig = config;
      logSettings(settings);
    },
    // When the settings change, every module is transformed again and the page reloads.
    configureServer(server) {
      const live = liveSettingsFor(server.config);
      let servedSettings = attempt(() => live.current());
      server.watcher.add([...live.files, ...live.missing]).on("all", (_, file) => {
        const settings = attempt(() => live.current(file));
        if (settings?.fingerprint === servedSettings?.fingerprint) return;
        servedSettings = settings;
        server.watcher.add([...live.files, ...live.missing]);
        for (const { moduleGraph, hot } of Object.values(server.environments ?? [server])) {
          moduleGraph.invalidateAll();
          hot.send({ type: "full-reload" });
        }
      });
    },
    configureVitest({ vitest, project, ...context }) {
      const live = liveSettingsFor(project.vite.config);
      vitest.config.forceRerunTriggers.push(...live.files.map((file) => file.replaceAll("\\", "/")));
      const addToCacheKey = context.defineCacheKeyGenerator ?? context.experimental_defineCacheKeyGenerator;
      addToCacheKey?.(() => live.current().fingerprint);
    },
    buildStart() {
      const config = configOf(this);
      if (config?.command === "build") for (const file of liveSettingsFor(config).files) this.addWatchFile(file);
    },
    buildEnd(error) {
      const config = configOf(this);
      if (error || config?.command !== "build" || config.build.watch) return;
      const settings = liveSettingsFor(config).current();
      for (const warning of unmatchedAfterBuild(settings, seesWholeProject(config))) {
        this.warn(toRollupLog(warning, settings.root));
      }
    },
  };
  return plugin;
}
