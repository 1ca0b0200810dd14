import nodePath, { posix } from "node:path";
import { picomatch } from "../load.ts";

/** Resolves the symlinks in an absolute path. */
export type RealPath = (path: string) => string;

/** Gives a path, absolute or relative to the root, as `site.file` spells it after any prefix. */
export type NameOf = (path: string) => string;

/** Nitro bundles what Vite has built for Nuxt's server. A second pass would remove calls that a lost comment had kept. */
export const BUILT_FOR_NUXT = /(^|[\\/])\.nuxt[\\/]dist[\\/]/;

export const isRelative = (specifier: string): boolean => /^\.\.?(\/|$)/.test(specifier);

/** Whether the `module` of an `adopt` entry names a file, and not a package or an alias. */
export const isPath = (module: string): boolean => /^(\.\.?([\\/]|$)|\/|[a-z]:[\\/])/i.test(module);

/** What all spellings of a path have in common. It is for guesses: `./a.js` and `./a/index.ts` have it in common too. */
export function pathKey(path: string): string {
  const stem = posix.normalize(path.normalize("NFC")).replace(/\/$|\.[cm]?[jt]sx?$/, "");
  return `./${posix.basename(stem) === "index" ? posix.dirname(stem) : stem}`;
}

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

/** A backslash in a glob is Windows' separator, unless it escapes a bracket. */
export const withSlashes = (glob: string): string => glob.replace(/\\(?![()[\]{}])/g, "/");

/** A glob as patterns that count from the root. One that names a folder takes in what the folder holds. */
export function patternsOf(spelt: string, nameOf: NameOf): string[] {
  const relative = nodePath.win32.isAbsolute(spelt) ? nameOf(spelt) : spelt;
  const glob = withSlashes(relative).replace(/^\.\/|\/$/g, "");
  return glob === "." || glob === "" ? ["**"] : [glob, `${glob}/**`];
}

/** Tests paths that are relative to the root. */
export function matcher(globs: string[], nameOf: NameOf): (file: string) => boolean {
  const tests = globs.map((glob) => {
    const patterns = patternsOf(glob, nameOf);
    const matches = picomatch()(patterns, { dot: true });
    // `**` never matches `..`, yet "anywhere" is meant to reach outside the root too.
    return patterns[0]!.startsWith("**") ? (file: string) => matches(file.replace(/^(\.\.\/)+/, "")) : matches;
  });
  return (file) => tests.some((test) => test(file));
}
