import type { Plugin, ResolvedConfig, Rollup } from "vite";
import { unmatchedIn } from "../config/index.ts";
import { liveSettings, type LiveSettings } from "../config/reloader.ts";
import { checkOptions, RUNTIME, type Options } from "../core/index.ts";
import { attempt } from "../runtime/platform/attempt.ts";
import { filtering } from "./code-filter.ts";
import { transformingPlugin } from "./rollup.ts";
import { discardedByAnalog } from "./unreachable-files.ts";
import { loadVueBlocks } from "./vue-blocks.ts";

interface VitestContext {
  vitest: { config: { forceRerunTriggers: string[] } };
  project: { vite: { config: ResolvedConfig } };
  defineCacheKeyGenerator?: (generate: () => string) => void;
  /** The name in Vitest 4. Vitest 5 prints a deprecation warning when it is called. */
  experimental_defineCacheKeyGenerator?: (generate: () => string) => void;
}

/** Where there is a server's side too, each side is built apart, and neither sees all files. */
const seesAll = ({ build, builder, environments = {} }: ResolvedConfig): boolean =>
  !build.ssr && !builder && Object.keys(environments).length <= 1;

/** A build that writes no source maps needs none from us. Should a plugin turn them on later, the bundler warns of ours. */
function wantsMaps(context: object): boolean {
  const config = (context as Partial<Rollup.PluginContext>).environment?.config;
  if (config?.command !== "build" || config.build.sourcemap) return true;
  return [config.build.rollupOptions.output].flat().some((output) => output?.sourcemap);
}

export function vitePlugin(given?: Options): Plugin {
  const options = checkOptions(given);
  // One plugin object may serve several builds and servers at once.
  const byConfig = new WeakMap<ResolvedConfig, LiveSettings>();
  let latest: ResolvedConfig | undefined;

  /** Before Vite 6, a hook is not told whose build it is in. */
  function configIn(context: object): ResolvedConfig | undefined {
    return (context as Partial<Rollup.PluginContext>).environment?.getTopLevelConfig() ?? latest;
  }

  function liveFor(config: ResolvedConfig | undefined): LiveSettings {
    // A worker's files count as its page's.
    const main = (config as { mainConfig?: ResolvedConfig } | undefined)?.mainConfig ?? config;
    return byConfig.get(main!) ?? byConfig.get(latest!) ?? liveSettings(options, { root: process.cwd() });
  }

  const transforming = transformingPlugin((context, path) => liveFor(configIn(context)).current(path), {
    whyDiscarded: (context, path) => discardedByAnalog(path, configIn(context)?.plugins),
    wantsMaps,
  }) as Plugin;
  const filterFor = filtering(transforming.transform as object);

  const plugin: Plugin & { configureVitest(context: VitestContext): void } = {
    ...transforming,
    load: loadVueBlocks((context) => [configIn(context), liveFor(configIn(context)).current()]),
    config: () => ({
      // The dependency scan reads files as they were written. Finding the runtime later would reload the page.
      optimizeDeps: { include: [RUNTIME] },
      // Workers are bundled apart, with plugins of their own.
      worker: { plugins: () => [{ ...transforming }] },
    }),
    configResolved(config) {
      const { root, mode, command } = config;
      // Vite itself sets NODE_ENV to production for every build, even for `vite build --mode development`.
      const isDevelopment = command === "build" && mode === "development";
      const live = liveSettings(options, { root, isProduction: mode === "production", isDevelopment });
      const settings = live.current();
      filterFor(command === "build" && !config.build.watch ? settings : undefined);
      byConfig.set((latest = config), live);
    },
    configureServer(server) {
      const live = liveFor(server.config);
      let served = attempt(() => live.current());
      server.watcher.add([...live.files, ...live.missing]).on("all", (_, file) => {
        const settings = attempt(() => live.current(file));
        if (settings?.fingerprint === served?.fingerprint) return;
        served = settings;
        server.watcher.add([...live.files, ...live.missing]);
        for (const { moduleGraph, hot } of Object.values(server.environments ?? [server])) {
          moduleGraph.invalidateAll();
          hot.send({ type: "full-reload" });
        }
      });
    },
    configureVitest({ vitest, project, ...context }) {
      const live = liveFor(project.vite.config);
      vitest.config.forceRerunTriggers.push(...live.files.map((file) => file.replaceAll("\\", "/")));
      const addToCacheKey = context.defineCacheKeyGenerator ?? context.experimental_defineCacheKeyGenerator;
      addToCacheKey?.(() => live.current().fingerprint);
    },
    buildStart() {
      const config = configIn(this);
      if (config?.command === "build") for (const file of liveFor(config).files) this.addWatchFile(file);
    },
    buildEnd(error) {
      const config = configIn(this);
      if (error || config?.command !== "build" || config.build.watch) return;
      for (const warning of unmatchedIn(liveFor(config).current(), seesAll(config))) this.warn(warning);
    },
  };
  return plugin;
}
