// Installs the packages of a folder that has a lock file. The set-up script and the tests use it, so it must work
// before any package is installed.
import { execSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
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

function isRunning(pid) {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return error.code !== "ESRCH";
  }
}

/** Creates `lock` with this process's id in it, and returns true, unless the file exists. */
function tryToLock(lock) {
  try {
    writeFileSync(lock, String(process.pid), { flag: "wx" });
    return true;
  } catch (error) {
    if (error.code !== "EEXIST") throw error;
  }
  try {
    // An interrupted install leaves its lock behind.
    if (!isRunning(Number(readFileSync(lock, "utf8")))) rmSync(lock);
  } catch (error) {
    if (error.code !== "ENOENT") throw error;
  }
  return false;
}

const sleep = (milliseconds) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);

const isInstalled = (folder) =>
  modified(join(folder, "node_modules/.package-lock.json")) >= modified(join(folder, "package-lock.json"));

/** Installs a folder's packages, unless they are newer than its lock file. Returns its `node_modules`. */
export function install(folder) {
  if (!isInstalled(folder)) {
    // Test files run in parallel, and a second `npm ci` would delete the packages that the first is installing.
    const lock = join(folder, ".installing");
    while (!tryToLock(lock)) sleep(200);
    try {
      if (!isInstalled(folder)) run("npm ci --include=dev --ignore-scripts --dry-run=false --loglevel=error", folder);
    } finally {
      rmSync(lock, { force: true });
    }
  }
  return join(folder, "node_modules");
}
