// babel-loader leaves functions out of its key, but takes an entry only if the files that a plugin depends on have the
// times that they had. It loads the plugin's module even when it runs nothing. So that is when an empty file is given
// a time that stands for the settings.
import { hash } from "node:crypto";
import { existsSync, mkdirSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { folderAndAncestors } from "../config/folders.ts";
import { environment } from "../runtime/platform/node.ts";
import { currentKey } from "./cache-key.ts";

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

function setTime(path: string, seconds: number): void {
  if (statSync(path, { throwIfNoEntry: false })?.mtimeMs === seconds * 1000) return;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, "");
  utimesSync(path, seconds, seconds);
}

let isStamped = false;

export function writeStamps(): void {
  if (!Object.keys(createRequire(import.meta.url).cache ?? {}).some((path) => LOADER_OR_BUNDLER.test(path))) return;
  // Between 2001 and 2018, and even, which any file system can hold.
  const seconds = 1e9 + 2 * Number.parseInt(shortHash(currentKey().fingerprint), 16);
  try {
    for (const envName of [defaultEnvName(), ""]) setTime(stampPath(envName)!, seconds);
    isStamped = true;
  } catch {
    // There is no node_modules, or it cannot be written to. `stampFor` says so.
  }
}

/** The file for a plugin to depend on, if it could be written. */
export const stampFor = (envName: string): string | undefined => (isStamped ? stampPath(envName) : undefined);
