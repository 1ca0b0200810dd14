// Corrects the source maps of Vue components.
//
// @vitejs/plugin-vue 6 and vue-loader 17 make a module of each block of a component, such as `App.vue?vue&type=script`.
// They treat the text that they were given as the source, and drop the map that came with it. So their maps point at
// the transformed text, and have to be composed with assertsite's map afterwards.
import { existsSync, readFileSync } from "node:fs";
import type { Plugin, ResolvedConfig, Rollup } from "vite";
import { remapping } from "../config/libraries.ts";
import type { Settings } from "../core/index.ts";
import type { SourceMap } from "../text/source-maps.ts";
import { previewTransform } from "../text/cached.ts";

export const VUE_BLOCK = /\?vue&type=(script|template)\b/;

/**
 * If the source of `map` is the transformed text of the file at `path`, returns a map whose source is the original
 * file.
 */
export function remapToOriginal(map: unknown, path: string, settings: Settings): SourceMap | undefined {
  const vueMap = (typeof map === "string" ? JSON.parse(map) : map) as SourceMap | null | undefined;
  if (!vueMap?.sourcesContent || !existsSync(path)) return undefined;
  const { sources, sourcesContent } = vueMap;
  // webpack removes a byte-order mark, and Vite does not.
  const hasByteOrderMark = sourcesContent.some((text) => text?.startsWith("\uFEFF"));
  const original = readFileSync(path, "utf8");
  const result = previewTransform(path, hasByteOrderMark ? original : original.replace(/^\uFEFF/, ""), settings);
  if (!result || !sourcesContent.includes(result.code)) return undefined;

  // ts-loader leaves a second source in the map. Sources are numbered for the remapping, which would resolve names as
  // URLs.
  const numbered = { ...vueMap, sourceRoot: undefined, sources: sources.map((_, index) => String(index)) };
  const remapped = remapping()(numbered as never, (index, { depth }) =>
    depth === 1 && sourcesContent[Number(index)] === result.code ? (result.map(index) as never) : null,
  );
  return { ...vueMap, ...remapped, sources: remapped.sources.map((index) => sources[Number(index)]!) } as SourceMap;
}

/**
 * Vite has no hook between loading a module and its first transform. So this hook calls Vue's own, and corrects the
 * result.
 */
export function loadVueBlocks(
  configAndSettingsOf: (context: object) => [ResolvedConfig | undefined, Settings],
): Plugin["load"] {
  return {
    filter: { id: VUE_BLOCK },
    async handler(id, options) {
      const query = VUE_BLOCK.exec(id);
      if (!query) return null;
      const [config, settings] = configAndSettingsOf(this);
      const vueLoadHook = config?.plugins.find(({ name }) => name === "vite:vue")?.load;
      const loaded = await (typeof vueLoadHook === "object" ? vueLoadHook.handler : vueLoadHook)?.call(
        this,
        id,
        options,
      );
      if (!loaded || typeof loaded === "string") return null;
      const map = remapToOriginal(loaded.map, id.slice(0, query.index), settings);
      return map ? { ...loaded, map: map as Rollup.SourceMapInput } : null;
    },
  };
}
