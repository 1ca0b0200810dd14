// Helpers for finding files and folders.
import { statSync } from "node:fs";
import { dirname, isAbsolute, join, normalize, relative, sep } from "node:path";
import { JAVASCRIPT_FILE, SCRIPT_EXTENSIONS } from "../core/settings/file-types.ts";
import { noteRead } from "./disk-reads.ts";

/** For `/a/b`, returns `/a/b`, `/a` and `/`. */
export function folderAndAncestors(folder: string): string[] {
  const parent = dirname(folder);
  return parent === folder ? [folder] : [folder, ...folderAndAncestors(parent)];
}

function existsAsFile(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
  } catch {
    return false;
  }
}

export function isFile(path: string): boolean {
  const found = existsAsFile(path);
  noteRead({
    kind: found ? "file" : "missing",
    path: normalize(path),
    isUnchanged: () => existsAsFile(path) === found,
  });
  return found;
}

/** Looks for a file in `folder` and then in each folder above it, and returns the first that exists. */
export function findUpward(folder: string, relativePath: string): string | undefined {
  return folderAndAncestors(folder)
    .map((ancestor) => join(ancestor, relativePath))
    .find(isFile);
}

/** Whether `path` is `folder` or is somewhere under it. */
export function isInside(path: string, folder: string): boolean {
  const relativePath = relative(folder, path);
  return relativePath.split(sep)[0] !== ".." && !isAbsolute(relativePath);
}

/** The file that an import of `path` resolves to. `./a` may mean `a.ts` or `a/index.ts`, and `./a.js` may mean `a.ts`. */
export function findScript(path: string): string | undefined {
  const stems = [path.replace(JAVASCRIPT_FILE, ""), join(path, "index")];
  return [path, ...stems.flatMap((stem) => SCRIPT_EXTENSIONS.map((extension) => `${stem}.${extension}`))].find(isFile);
}
