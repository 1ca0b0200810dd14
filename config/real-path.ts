// Resolves symbolic links. Bundlers do that to the paths that they pass on and compilers do not, so every path is
// resolved before it is compared or put into a call site.
import { realpathSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { noteRead } from "./disk-reads.ts";

function resolveLinks(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    const parent = dirname(path);
    return parent === path ? path : join(resolveLinks(parent), basename(path));
  }
}

/** The path need not exist: the links in the part of it that does exist are resolved. */
export function realPath(path: string): string {
  const real = resolveLinks(path);
  noteRead({ kind: "realPath", path, isUnchanged: () => resolveLinks(path) === real });
  return real;
}
