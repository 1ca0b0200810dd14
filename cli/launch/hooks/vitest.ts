import { basename } from "node:path";
import type { InlineConfig, Plugin } from "vite";
import { loadSettings } from "../../../config/index.ts";
import { findConfig } from "../../../config/tsconfig.ts";
import { COMPONENT_FILE, printWarnings, RUNTIME, type Settings } from "../../../core/index.ts";
import { runtimePath } from "../../../text/runtime-path.ts";
import { transformCached } from "../../../text/cached.ts";
import { noteLoaded } from "./context.ts";

function plugin(): Plugin {
  /** Absent where the project has our plugin, whose options then decide alone. */
  let settings: Settings | undefined;
  return {
    name: "assertsite-launch",
    enforce: "pre",
    // One cache would serve code without our sites, and the other would remember the runs that we make fail.
    config: () => ({ test: { cache: false, experimental: { fsModuleCache: false } } }) as InlineConfig,
    configResolved({ plugins }) {
      if (plugins.some(({ name }) => name === "assertsite")) return;
      const { options, root } = findConfig();
      settings = loadSettings(options, { root });
    },
    resolveId: (id) => (settings && id === RUNTIME ? runtimePath() : null),
    transform: {
      order: "pre",
      handler(text, id) {
        if (id.startsWith("\0") || !(/^[^?]*\.[cm]?[jt]sx?$/.test(id) || COMPONENT_FILE.test(id))) return null;
        noteLoaded(id);
        const result = settings && transformCached(id, text, settings, printWarnings);
        return result ? { code: result.code, map: result.map(basename(id)) } : null;
      },
    },
  };
}

export const withPlugin = (config: InlineConfig = {}): InlineConfig => ({
  ...config,
  plugins: [...(config.plugins ?? []), plugin()],
});
