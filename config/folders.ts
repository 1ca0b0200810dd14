// Helpers for finding files and folders.
import { statSync } from "node:fs";
import { dirname, isAbsolute, join, normalize, relative, sep } from "node:path";
import { noteRead } from "./disk-reads.ts";

/** A folder and those above it, nearest first. */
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

export function isInside(path: string, folder: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== ".." && !isAbsolute(way);
}

const ENDINGS = [".ts", ".tsx", ".mts", ".cts", ".js", ".jsx", ".mjs", ".cjs"];

/** The file that an import of `path` finds. TypeScript has `./a.js` stand for `a.ts`. */
export function findScript(path: string): string | undefined {
  const stems = [path.replace(/\.[cm]?jsx?$/, ""), join(path, "index")];
  return [path, ...stems.flatMap((stem) => ENDINGS.map((ending) => stem + ending))].find(isFile);
}
