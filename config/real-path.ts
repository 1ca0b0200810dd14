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

/** Bundlers resolve symlinks and compilers do not. They agree once both are resolved, as far as the path exists. */
export function realPath(path: string): string {
  const real = resolveLinks(path);
  noteRead({ kind: "realPath", path, isUnchanged: () => resolveLinks(path) === real });
  return real;
}
