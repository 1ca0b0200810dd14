import nodePath from "node:path";
import picomatch from "picomatch";

/** Resolves the symlinks in an absolute path. */
export type RealPath = (path: string) => string;

/** Gives a path, absolute or relative to the root, as `site.file` spells it. */
export type NameOf = (path: string) => string;

/** Chosen by the path and not by the system, since TypeScript accepts Windows paths everywhere. */
const flavour = (path: string): nodePath.PlatformPath =>
  /^([a-z]:[\\/]|\\\\)/i.test(path) ? nodePath.win32 : nodePath;

export function resolveFrom(base: string, path: string, realPath: RealPath): string {
  const paths = flavour(path) === nodePath ? flavour(base) : flavour(path);
  const absolute = paths.resolve(base, path);
  return flavour(absolute) !== nodePath && process.platform !== "win32" ? absolute : realPath(absolute);
}

export function namesFrom(root: string, realPath: RealPath): NameOf {
  const paths = flavour(root);
  return (path) => {
    const relative = paths.relative(root, resolveFrom(root, path, realPath)).replaceAll(paths.sep, "/");
    // No relative path leads to another drive.
    return relative.replace(/^([a-z]):\//i, "../$1/");
  };
}

/** Tests paths that are relative to the root. A glob that names a folder takes in what the folder holds. */
export function matcher(globs: string[], nameOf: NameOf): (file: string) => boolean {
  const tests = globs.map((spelt) => {
    const relative = nodePath.win32.isAbsolute(spelt) ? nameOf(spelt) : spelt;
    const glob = relative.replace(/\\(?![()[\]{}])/g, "/").replace(/^\.\/|\/$/g, "");
    const matches = picomatch(glob === "." || glob === "" ? "**" : [glob, `${glob}/**`], { dot: true });
    // `**` never matches `..`, yet "anywhere" is meant to reach outside the root too.
    return glob.startsWith("**") ? (file: string) => matches(file.replace(/^(\.\.\/)+/, "")) : matches;
  });
  return (file) => tests.some((test) => test(file));
}
