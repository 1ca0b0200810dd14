import { realpathSync } from "node:fs";
import nodePath from "node:path";
import picomatch from "picomatch";

/** Chosen by the path and not by the system, since TypeScript accepts Windows paths everywhere. */
const flavour = (path: string): nodePath.PlatformPath =>
  /^([a-z]:[\\/]|\\\\)/i.test(path) ? nodePath.win32 : nodePath;

/** Bundlers resolve symlinks and compilers do not. They agree once both are resolved, as far as the path exists. */
function withoutLinks(path: string): string {
  if (flavour(path) !== nodePath && process.platform !== "win32") return path;
  try {
    return realpathSync.native(path);
  } catch {
    const parent = nodePath.dirname(path);
    return parent === path ? path : nodePath.join(withoutLinks(parent), nodePath.basename(path));
  }
}

export function resolveFrom(base: string, path: string): string {
  const paths = flavour(path) === nodePath ? flavour(base) : flavour(path);
  return withoutLinks(paths.resolve(base, path));
}

/** `path` as `site.file` spells it. */
export function relativeTo(root: string, path: string): string {
  const paths = flavour(root);
  const relative = paths.relative(root, resolveFrom(root, path)).replaceAll(paths.sep, "/");
  // No relative path leads to another drive.
  return relative.replace(/^([a-z]):\//i, "../$1/");
}

/** Tests paths that are relative to the root. A glob that names a folder takes in what the folder holds. */
export function matcher(globs: string[], root: string): (file: string) => boolean {
  const tests = globs.map((spelt) => {
    const relative = nodePath.win32.isAbsolute(spelt) ? relativeTo(root, spelt) : spelt;
    const glob = relative.replace(/\\(?![()[\]{}])/g, "/").replace(/^\.\/|\/$/g, "");
    const matches = picomatch(glob === "." || glob === "" ? "**" : [glob, `${glob}/**`], { dot: true });
    // `**` never matches `..`, yet "anywhere" is meant to reach outside the root too.
    return glob.startsWith("**") ? (file: string) => matches(file.replace(/^(\.\.\/)+/, "")) : matches;
  });
  return (file) => tests.some((test) => test(file));
}
