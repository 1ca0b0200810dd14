import { extname } from "node:path";
import type { Loader } from "esbuild";
import type { UnpluginOptions } from "unplugin";
import { RUNTIME } from "../core/index.ts";
import type { Configure } from "./configure.ts";
import { runtimePath } from "../text/runtime-path.ts";

const RETRY = Symbol("assertsite");

export function esbuildHooks(configure: Configure): UnpluginOptions["esbuild"] {
  let loaders: Record<string, Loader> = {};
  return {
    onLoadFilter: /\.([cm]?[jt]sx?|vue|svelte|astro|mdx|marko)$/,
    config({ absWorkingDir, define, loader }) {
      loaders = loader ?? {};
      // esbuild has no mode, other than the NODE_ENV that it is told to put into the code.
      const isProduction = /^["']production["']$/.test(define?.["process.env.NODE_ENV"] ?? "");
      configure({ root: absWorkingDir ?? process.cwd(), isProduction });
    },
    loader(_, id) {
      const extension = extname(id);
      return loaders[extension] ?? (extension.replace(/^\.[cm]?/, "") as Loader);
    },
    setup(build) {
      build.onResolve(
        { filter: new RegExp(`^${RUNTIME}$`) },
        async ({ path, pluginData, kind, importer, resolveDir }) => {
          if (pluginData === RETRY) return undefined;
          const { errors } = await build.resolve(path, { kind, importer, resolveDir, pluginData: RETRY });
          return errors.length > 0 ? { path: runtimePath() } : undefined;
        },
      );
    },
  };
}
