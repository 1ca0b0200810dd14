// Which of a bundler's modules are source files.
import { extname } from "node:path";
import { COMPONENT_FILE } from "../core/index.ts";

export const SCRIPT_FILE = /\.[cm]?[jt]sx?$/;

/**
 * A query that asks for the file's text or URL instead of its code, as `?raw` and `?worker&url` do. A parameter that has
 * a value, as in `?url=https://example.com`, belongs to the program, and the module is still code.
 */
export const AS_DATA = /^\?(?:[^#]*&)?(?:raw|url)(?:[&#]|$)/;

/** webpack's loaders that do the same, by name or by path. */
export const DATA_LOADER = /(^|[\\/])(raw|file|url)-loader($|[\\/])/;

/** What a bundler's module type, or an import's `type`, may make of a script in place of running it. */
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

/** A query by which a component's compiler asks for one part of what it has made of the file. */
const PART = /[?&](vue|svelte|astro)(&|=|$)/;

/** A `?` starts a query only after the extension, since a folder may have one in its name. */
const pathOf = (id: string): string => id.replace(/(\.\w+)[?#][^]*$/, "$1");

/** The file whose source a module of Rollup, Rolldown or Vite holds, if there is one. */
export function sourcePathOf(id: string): string | undefined {
  const path = pathOf(id);
  const query = id.slice(path.length);
  if (id.startsWith("\0") || AS_DATA.test(query)) return undefined;
  if (COMPONENT_FILE.test(path)) return PART.test(query) ? undefined : path;
  // Vite names an inline script of a page `index.html?html-proxy&index=0.js`.
  return SCRIPT_FILE.test(path) || SCRIPT_FILE.test(query) || extname(path) === "" ? path : undefined;
}
