// Vue's plugin and loader make a module of each block of a component, such as `App.vue?vue&type=script`. They take the
// text that they were given for the source, and drop the map that came with it. So ours is put back afterwards.
import { existsSync, readFileSync } from "node:fs";
import type { Plugin, ResolvedConfig, Rollup } from "vite";
import { remapping } from "../config/libraries.ts";
import type { Settings } from "../core/index.ts";
import type { SourceMap } from "../text/source-maps.ts";
import { transformCached } from "../text/cached.ts";

export const VUE_BLOCK = /\?vue&type=(script|template)\b/;

/** If `map` leads to what we made of the file at `path`, a map that leads on to the file itself. */
export function throughOurEdits(map: unknown, path: string, settings: Settings): SourceMap | undefined {
  const theirs = (typeof map === "string" ? JSON.parse(map) : map) as SourceMap | null | undefined;
  if (!theirs?.sourcesContent || !existsSync(path)) return undefined;
  const { sources, sourcesContent } = theirs;
  // webpack takes off a byte-order mark, and Vite does not.
  const hasMark = sourcesContent.some((text) => text?.startsWith("\uFEFF"));
  const saved = readFileSync(path, "utf8");
  const result = transformCached(path, hasMark ? saved : saved.replace(/^\uFEFF/, ""), settings, () => {});
  if (!result || !sourcesContent.includes(result.code)) return undefined;

  // ts-loader leaves a second source in the map. Numbers stand in for the names, which would be resolved as URLs.
  const numbered = { ...theirs, sourceRoot: undefined, sources: sources.map((_, index) => String(index)) };
  const mended = remapping()(numbered as never, (index, { depth }) =>
    depth === 1 && sourcesContent[Number(index)] === result.code ? (result.map(index) as never) : null,
  );
  return { ...theirs, ...mended, sources: mended.sources.map((index) => sources[Number(index)]!) } as SourceMap;
}

/** Vite has no hook between the loading of a module and its first transform, so this one does the loading. */
export function loadVueBlocks(buildOf: (context: object) => [ResolvedConfig | undefined, Settings]): Plugin["load"] {
  return {
    filter: { id: VUE_BLOCK },
    async handler(id, options) {
      const query = VUE_BLOCK.exec(id);
      if (!query) return null;
      const [config, settings] = buildOf(this);
      const hook = config?.plugins.find(({ name }) => name === "vite:vue")?.load;
      const loaded = await (typeof hook === "object" ? hook.handler : hook)?.call(this, id, options);
      if (!loaded || typeof loaded === "string") return null;
      const map = throughOurEdits(loaded.map, id.slice(0, query.index), settings);
      return map ? { ...loaded, map: map as Rollup.SourceMapInput } : null;
    },
  };
}
