import { execSync } from "node:child_process";
import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";

/** When a file, or anything in a folder, last changed. */
export function modified(path) {
  if (!existsSync(path)) return 0;
  const stats = statSync(path);
  const inside = stats.isDirectory() ? readdirSync(path).map((name) => modified(join(path, name))) : [];
  return Math.max(stats.mtimeMs, ...inside);
}

/** npm reads the standard output of a script when it packs, so all output goes to standard error. */
export const run = (command, cwd) => execSync(command, { cwd, stdio: ["ignore", 2, 2] });

/** Installs a folder's packages, unless they are newer than its lock file. Returns its `node_modules`. */
export function install(folder) {
  if (modified(join(folder, "node_modules/.package-lock.json")) < modified(join(folder, "package-lock.json"))) {
    run("npm ci --include=dev --ignore-scripts --dry-run=false --loglevel=error", folder);
  }
  return join(folder, "node_modules");
}
