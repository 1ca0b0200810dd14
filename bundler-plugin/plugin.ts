import { basename, extname } from "node:path";
import { createUnplugin, type TransformResult, type UnpluginInstance, type UnpluginOptions } from "unplugin";
import { loadSettings } from "../config/index.ts";
import { checkOptions, COMPONENT_FILE, describe, type Options, type Settings } from "../core/index.ts";
import type { Configure } from "./configure.ts";
import { esbuildHooks } from "./esbuild-hooks.ts";
import { rollupHooks, viteHooks } from "./rollup-hooks.ts";
import { transformText } from "../text/transform.ts";
import { amongLoaders, setUpWebpack } from "./webpack-hooks.ts";

const SCRIPT = /\.[cm]?[jt]sx?$/;

/** A `?` starts a query only after the extension, since a folder may have one in its name. */
const pathOf = (id: string): string => id.replace(/(\.\w+)[?#][^]*$/, "$1");

function isSource(id: string): boolean {
  const path = pathOf(id);
  const query = id.slice(path.length);
  if (id.startsWith("\0") || /[?&](raw|url)\b/.test(query)) return false;
  if (COMPONENT_FILE.test(path)) return query === "";
  // Vite names an inline script of a page `index.html?html-proxy&index=0.js`.
  return SCRIPT.test(path) || SCRIPT.test(query) || extname(path) === "";
}

export const unplugin: UnpluginInstance<Options | undefined, false> = createUnplugin((given, { framework }) => {
  const options = checkOptions(given);
  let settings: Settings | undefined;
  const configure: Configure = (host) => (settings = loadSettings(options, host));
  const isWebpack = framework === "webpack" || framework === "rspack";

  const transform: UnpluginOptions["transform"] = {
    handler(text, id) {
      const edit = (): TransformResult => {
        const path = pathOf(id);
        const result = transformText(path, text, settings ?? configure({ root: process.cwd() }), (warnings) => {
          for (const warning of warnings) this.warn(describe(warning));
        });
        return result ? { code: result.code, map: result.map(isWebpack ? path : basename(path)) } : null;
      };
      return isWebpack ? amongLoaders(this.getNativeBuildContext?.(), edit) : edit();
    },
  };

  return {
    name: "assertsite",
    // Vite and webpack go by `enforce`, and Rollup by `order`. Both put us before TypeScript and JSX are compiled.
    enforce: "pre",
    transform: Object.assign(transform, { order: "pre" }),
    transformInclude: isSource,
    vite: viteHooks(configure, () => unplugin.vite(options)),
    rollup: rollupHooks(configure),
    rolldown: rollupHooks(configure) as UnpluginOptions["rolldown"],
    esbuild: esbuildHooks(configure),
    webpack: (compiler) => setUpWebpack(compiler, configure),
    // Rspack's command sets NODE_ENV to production for every build, even with `--mode development`.
    rspack: (compiler) =>
      setUpWebpack(compiler as never, (host) =>
        configure({ ...host, isDevelopment: compiler.options.mode === "development" }),
      ),
  };
});
