// Detects the tool that is running assertsite, for tools that do not identify themselves.
import { createRequire } from "node:module";

/** Whether this process has loaded a CommonJS file whose path matches `pattern`. */
export function hasLoadedModule(pattern: RegExp): boolean {
  return Object.keys(createRequire(import.meta.url).cache ?? {}).some((path) => pattern.test(path));
}
