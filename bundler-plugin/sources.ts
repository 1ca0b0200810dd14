// Decides which of a bundler's modules are source files. A script that is imported as text or as an asset must stay
// unchanged.
import { extname } from "node:path";
import { COMPONENT_FILE, SCRIPT_FILE } from "../core/settings/file-types.ts";

/**
 * A query that asks for the file's text or URL instead of its code, as `?raw` and `?worker&url` do. A parameter that has
 * a value, as in `?url=https://example.com`, belongs to the program, and the module is still code.
 */
export const DATA_QUERY = /^\?(?:[^#]*&)?(?:raw|url)(?:[&#]|$)/;

/** The webpack loaders that import a file's text or URL, matched by name or by path. */
export const DATA_LOADER = /(^|[\\/])(raw|file|url)-loader($|[\\/])/;

/** The module types, and values of an import's `type` attribute, that turn a script into data instead of running it. */
export const DATA_TYPES = new Set<unknown>([
  "text",
  "raw",
  "bytes",
  "json",
  "css",
  "base64",
  "dataurl",
  "binary",
  "asset",
  "copy",
  "empty",
]);

/**
 * A query with which a framework's plugin requests one block of a compiled component, as in `App.vue?vue&type=style`.
 */
const COMPONENT_BLOCK_QUERY = /[?&](vue|svelte|astro)(&|=|$)/;

/** A `?` starts a query only after the extension, since a folder may have one in its name. */
const withoutQuery = (id: string): string => id.replace(/(\.\w+)[?#][^]*$/, "$1");

export const hasDataQuery = (id: string): boolean => DATA_QUERY.test(id.slice(withoutQuery(id).length));

/**
 * Takes a module id of Rollup, Rolldown or Vite. Returns the path of its file, if the module holds that file's source.
 */
export function sourcePathOf(id: string): string | undefined {
  const path = withoutQuery(id);
  const query = id.slice(path.length);
  if (id.startsWith("\0") || hasDataQuery(id)) return undefined;
  if (COMPONENT_FILE.test(path)) return COMPONENT_BLOCK_QUERY.test(query) ? undefined : path;
  // Vite names an inline script of a page `index.html?html-proxy&index=0.js`.
  return SCRIPT_FILE.test(path) || SCRIPT_FILE.test(query) || extname(path) === "" ? path : undefined;
}
