import { realpathSync } from "node:fs";
import { basename, dirname, join } from "node:path";

/** Bundlers resolve symlinks and compilers do not. They agree once both are resolved, as far as the path exists. */
export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    const parent = dirname(path);
    return parent === path ? path : join(realPath(parent), basename(path));
  }
}
