// The Vite plugin that `run` and `audit` add to Vitest.
import { basename } from "node:path";
import type { InlineConfig, Plugin } from "vite";
import { loadSettings } from "../../../config/index.ts";
import { readText } from "../../../config/read-text.ts";
import { findTsconfigOptions } from "../../../config/tsconfig.ts";
import { COMPONENT_FILE, printWarnings, RUNTIME, type Settings } from "../../../core/index.ts";
import { SCRIPT_FILE } from "../../../core/settings/file-types.ts";
import { runtimePath } from "../../../text/runtime-path.ts";
import { transformCached } from "../../../text/cached.ts";
import { recordLoadedFile } from "./context.ts";

const PLUGIN_NAME = "assertsite-launch";

/**
 * The module cache would serve untransformed code, and the results cache would remember the runs that an audit fails.
 * Vitest 5 moved `fsModuleCache` out of `experimental`, and prints a deprecation warning for the old place.
 */
function withoutCaches(vitestVersion: string): object {
  const moduleCache = { fsModuleCache: false };
  return { cache: false, ...(Number.parseInt(vitestVersion) >= 5 ? moduleCache : { experimental: moduleCache }) };
}

function createPlugin(vitestVersion: string): Plugin {
  /** Absent if the project already uses `assertsite/vite`, which then transforms the files with its own options. */
  let settings: Settings | undefined;
  return {
    name: PLUGIN_NAME,
    enforce: "pre",
    config: () => ({ test: withoutCaches(vitestVersion) }) as InlineConfig,
    configResolved({ plugins }) {
      if (plugins.some(({ name }) => name === "assertsite")) return;
      const { options, root } = findTsconfigOptions();
      settings = loadSettings(options, { root });
    },
    resolveId: (id) => (settings && id === RUNTIME ? runtimePath() : null),
    transform: {
      order: "pre",
      handler(text, id) {
        const isVirtual = id.startsWith("\0");
        const isScript = SCRIPT_FILE.test(id) && !id.includes("?");
        if (isVirtual || !(isScript || COMPONENT_FILE.test(id))) return null;
        recordLoadedFile(id);
        const result = settings && transformCached(id, text, settings, printWarnings);
        return result ? { code: result.code, map: result.map(basename(id)) } : null;
      },
    },
  };
}

/** Adds the plugin, unless `resolveConfig` has added it already. `manifest` is the path of Vitest's package.json. */
export function withPlugin(config: InlineConfig | undefined, manifest: string): InlineConfig {
  const plugins = config?.plugins ?? [];
  if (config && plugins.some((other) => (other as Plugin | undefined)?.name === PLUGIN_NAME)) return config;
  const { version } = JSON.parse(readText(manifest)) as { version: string };
  return { ...config, plugins: [...plugins, createPlugin(version)] };
}
