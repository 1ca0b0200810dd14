import { spawnSync } from "node:child_process";
import { statSync } from "node:fs";
import { join, posix } from "node:path";
import { globSync } from "tinyglobby";

const BUILT = ["dist", "build", "out", "coverage"];
const TESTS = ["**/{test,tests,__tests__}/**", "**/*.{test,spec}.*"];

/** Larger files are bundles or data. */
const MAX_BYTES = 1_000_000;

/** What git is told to ignore, folders with a `/` at their end. Nothing where there is no repository, or no git. */
function ignoredByGit(root: string): string[] {
  const args = ["ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory"];
  const { stdout } = spawnSync("git", args, { cwd: root, encoding: "utf8", maxBuffer: Infinity });
  return (stdout ?? "").split("\0").filter(Boolean);
}

/** The project's own package.json files, and its sources without tests and built files, by their paths from `root`. */
export function projectFiles(root: string): { manifests: string[]; sources: string[] } {
  const ignored = ignoredByGit(root);
  const find = (pattern: string): string[] =>
    globSync(pattern, {
      cwd: root,
      ignore: ["**/node_modules/**", "**/*.{d,min}.*", ...TESTS],
      followSymbolicLinks: false,
    })
      .filter((name) => !ignored.some((path) => (path.endsWith("/") ? name.startsWith(path) : name === path)))
      .sort();
  const manifests = find("**/package.json");
  // Deeper down, a folder called `build` is as likely to hold sources.
  const built = ["package.json", ...manifests].flatMap((name) =>
    BUILT.map((folder) => `${posix.join(name, "..", folder)}/`),
  );
  const isOwn = (name: string): boolean => !built.some((folder) => name.startsWith(folder));
  const scripts = find("**/*.{js,jsx,mjs,cjs,ts,tsx,mts,cts,vue,svelte,astro}");
  return {
    manifests: manifests.filter(isOwn),
    sources: scripts.filter((name) => isOwn(name) && statSync(join(root, name)).size <= MAX_BYTES),
  };
}
