import type { RollupPlugin, VitePlugin } from "unplugin";
import { RUNTIME } from "../core/index.ts";
import type { Configure } from "./configure.ts";
import { runtimePath } from "../text/runtime-path.ts";

const resolveId: RollupPlugin["resolveId"] = {
  filter: { id: new RegExp(`^${RUNTIME}$`) },
  async handler(id, importer, options) {
    if (id !== RUNTIME) return null;
    // Whoever keeps `assertsite` out of the bundle means its runtime too.
    if ((await this.resolve("assertsite", importer, options))?.external === true) return { id, external: true };
    return (await this.resolve(id, importer, options)) ?? { id: runtimePath(), moduleSideEffects: null };
  },
};

export function rollupHooks(configure: Configure): Partial<RollupPlugin> {
  return {
    resolveId,
    buildStart(options) {
      configure({ root: (options as { cwd?: string }).cwd ?? process.cwd() });
      if (options.plugins?.some((plugin) => plugin.name === "typescript" && plugin.load)) {
        this.warn(
          "@rollup/plugin-typescript compiles files before any plugin sees them, so sites would have the lines of its output. " +
            'Give it transformers: { before: [createTransformer()] } from "assertsite/ts-transformer" in place of this plugin.',
        );
      }
    },
  };
}

export function viteHooks(configure: Configure, another: () => VitePlugin): Partial<VitePlugin> {
  return {
    resolveId: resolveId as VitePlugin["resolveId"],
    config: () => ({
      // The dependency scan reads files as they were written. Finding the runtime later would reload the page.
      optimizeDeps: { include: [RUNTIME] },
      // Workers are bundled apart, with plugins of their own.
      worker: { plugins: () => [another()] },
    }),
    configResolved({ root, mode, command }) {
      // Vite itself sets NODE_ENV to production for every build, even for `vite build --mode development`.
      configure({
        root,
        isProduction: mode === "production",
        isDevelopment: command === "build" && mode === "development",
      });
    },
  };
}
