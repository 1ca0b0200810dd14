// Invalidates babel-loader's cache when assertsite's settings change.
//
// babel-loader 10 leaves functions out of its key, so the `toJSON` of cache-key.ts has no effect. But it uses a cache
// entry only if the plugin's external dependencies have the same modification times as before, and it loads the
// plugin's module even on a cache hit. So at that moment, an empty stamp file is given a modification time that is a
// hash of the settings. The plugin declares that file as a dependency.
import { hash } from "node:crypto";
import { existsSync, mkdirSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { folderAndAncestors } from "../config/folders.ts";
import { hasLoadedModule } from "../config/loaded-modules.ts";
import { environment } from "../runtime/platform/node.ts";
import { currentCacheKey } from "./cache-key.ts";

const LOADER_OR_BUNDLER = /[\\/](babel-loader|webpack|@rspack)[\\/]/;

const shortHash = (text: string): string => hash("sha256", text).slice(0, 7);

/** Babel's environment, unless the loader's options name another. */
const defaultEnvName = (): string => environment("BABEL_ENV") || environment("NODE_ENV") || "development";

/** Each environment has its own file, so that a production build does not disturb a development server. */
function stampPath(envName: string): string | undefined {
  const cwd = process.cwd();
  const project = folderAndAncestors(cwd).find((folder) => existsSync(join(folder, "node_modules")));
  const name = shortHash(JSON.stringify([cwd, envName === defaultEnvName() && envName]));
  return project && join(project, "node_modules/.cache/assertsite", name);
}

function setModificationTime(path: string, seconds: number): void {
  if (statSync(path, { throwIfNoEntry: false })?.mtimeMs === seconds * 1000) return;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, "");
  utimesSync(path, seconds, seconds);
}

let areStampsWritten = false;

export function writeStampFiles(): void {
  if (!hasLoadedModule(LOADER_OR_BUNDLER)) return;
  // The time is an even number of seconds between 2001 and 2018, which every file system can store exactly.
  const seconds = 1e9 + 2 * Number.parseInt(shortHash(currentCacheKey().fingerprint), 16);
  try {
    // The empty name gives the file that all other environments share.
    for (const envName of [defaultEnvName(), ""]) setModificationTime(stampPath(envName)!, seconds);
    areStampsWritten = true;
  } catch {
    // node_modules is missing or read-only. `stampFileFor` then returns nothing, which may cause a warning.
  }
}

/** The stamp file that the plugin should depend on, if it could be written. */
export const stampFileFor = (envName: string): string | undefined =>
  areStampsWritten ? stampPath(envName) : undefined;
