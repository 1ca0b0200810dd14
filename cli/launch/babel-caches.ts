// Moves the caches of babel-loader and @babel/register into the launch's temporary folder. Otherwise they could serve
// code that was built without our sites, and would keep code that has them for the user's next build.
//
// Both tools take a location from an environment variable, but the user's program may read the same variables
// (`CACHE_DIR` is a common name). So each tool is redirected in a way that only the tool can see.
import { join } from "node:path";

const LOADER_CACHE = /[\\/]babel-loader[\\/]lib[\\/]cache\.js$/;
const REGISTER_CACHE = /[\\/]@babel[\\/]register[\\/]lib[\\/](worker[\\/])?cache\.c?js$/;
const REGISTER_WORKER = /[\\/]@babel[\\/]register[\\/]lib[\\/]worker[\\/]index\.js$/;

type LoaderCache = (parameters: { cacheDirectory: unknown }) => unknown;

/** Loads the CommonJS file at `path` by calling `load`, and redirects it if it is the cache of one of the two tools. */
export function loadWithMovedCache(module: { exports: unknown }, path: string, folder: string, load: () => void): void {
  if (REGISTER_CACHE.test(path)) {
    // @babel/register 7 reads the variable once, while this file loads.
    const before = process.env.BABEL_CACHE_PATH;
    process.env.BABEL_CACHE_PATH = join(folder, "babel-register.json");
    try {
      load();
    } finally {
      if (before === undefined) delete process.env.BABEL_CACHE_PATH;
      else process.env.BABEL_CACHE_PATH = before;
    }
    return;
  }
  load();
  if (LOADER_CACHE.test(path)) {
    const cache = module.exports as LoaderCache;
    const cacheDirectory = join(folder, "babel-loader");
    module.exports = ((parameters) => cache({ ...parameters, cacheDirectory })) satisfies LoaderCache;
  }
}

/** @babel/register 8 keeps its cache in a worker thread. This gives the variables to add for a worker's `script`. */
export const cacheVariablesFor = (script: unknown, folder: string): Record<string, string> =>
  REGISTER_WORKER.test(String(script)) ? { BABEL_CACHE_PATH: join(folder, "babel-register") } : {};
