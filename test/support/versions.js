import { execSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { repository } from "./project.js";

/** The `node_modules` of a folder in `test/versions`, for tools that cannot be installed beside the root's. */
export function modulesOf(name) {
  const cwd = path.join(repository, "test/versions", name);
  const modified = (file) => fs.statSync(path.join(cwd, file), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (modified("node_modules/.package-lock.json") < modified("package-lock.json")) {
    execSync("npm ci --ignore-scripts --loglevel error --omit-lockfile-registry-resolved", { cwd, stdio: "pipe" });
  }
  return path.join(cwd, "node_modules");
}
