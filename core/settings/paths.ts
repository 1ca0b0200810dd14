// Paths and globs. The core names each file by its path from the root, with `/` as the separator on every system.
import nodePath, { posix } from "node:path";
import { picomatch } from "../load.ts";
import { SCRIPT_FILE } from "./file-types.ts";

/** Resolves the symlinks in an absolute path. */
export type RealPath = (path: string) => string;

/** Turns a path, absolute or relative to the root, into the file's name: `site.file` without the `prefix` option. */
export type NameOf = (path: string) => string;

/**
 * In Nuxt 4, Nitro bundles the server code that Vite has already built into this folder. That code must not be
 * transformed again: its keep comments are gone, so a second pass would remove the calls that they had kept.
 */
export const BUILT_FOR_NUXT = /(^|[\\/])\.nuxt[\\/]dist[\\/]/;

export const isRelative = (specifier: string): boolean => /^\.\.?(\/|$)/.test(specifier);

/** Whether the `module` of an `adopt` entry names a file, as opposed to a package or an alias. */
export const isPath = (module: string): boolean => /^(\.\.?([\\/]|$)|\/|[a-z]:[\\/])/i.test(module);

/**
 * A path without its extension or `/index`, which is the same for every way of importing one file. Use it only for
 * guesses, because different files can share it: `./a.js` and `./a/index.ts` both give `./a`.
 */
export function pathKey(path: string): string {
  const normalised = posix.normalize(path.normalize("NFC"));
  const stem = normalised.endsWith("/") ? normalised.slice(0, -1) : normalised.replace(SCRIPT_FILE, "");
  return `./${posix.basename(stem) === "index" ? posix.dirname(stem) : stem}`;
}

/** The path decides, and not the operating system, because TypeScript accepts Windows paths on every system. */
const pathFunctionsFor = (path: string): nodePath.PlatformPath =>
  /^([a-z]:[\\/]|\\\\)/i.test(path) ? nodePath.win32 : nodePath;

/** The real, absolute path of `path`, which may be relative to `base`. */
export function resolveFrom(base: string, path: string, realPath: RealPath): string {
  const paths = pathFunctionsFor(path) === nodePath ? pathFunctionsFor(base) : pathFunctionsFor(path);
  const absolute = paths.resolve(base, path);
  const isFromOtherSystem = pathFunctionsFor(absolute) !== nodePath && process.platform !== "win32";
  return isFromOtherSystem ? absolute : realPath(absolute);
}

export function namesFrom(root: string, realPath: RealPath): NameOf {
  const paths = pathFunctionsFor(root);
  return (path) => {
    const relative = paths.relative(root, resolveFrom(root, path, realPath)).replaceAll(paths.sep, "/");
    // A file on another Windows drive has no relative path, so `D:/a.js` is named `../D/a.js`.
    return relative.replace(/^([a-z]):\//i, "../$1/");
  };
}

/** A backslash in a glob is a Windows separator, unless it escapes a bracket. */
export const withSlashes = (glob: string): string => glob.replace(/\\(?![()[\]{}])/g, "/");

/** Turns a glob into patterns that are relative to the root. A glob that names a folder also matches its contents. */
export function patternsOf(glob: string, nameOf: NameOf): string[] {
  const relative = nodePath.win32.isAbsolute(glob) ? nameOf(glob) : glob;
  const pattern = withSlashes(relative).replace(/^\.\/|\/$/g, "");
  return pattern === "." || pattern === "" ? ["**"] : [pattern, `${pattern}/**`];
}

/** Returns a test of whether any of the globs matches a path that is relative to the root. */
export function globMatcher(globs: string[], nameOf: NameOf): (file: string) => boolean {
  const matchers = globs.map((glob) => {
    const patterns = patternsOf(glob, nameOf);
    const matches = picomatch()(patterns, { dot: true });
    // `**` never matches `..`, but a glob that starts with it should match files outside the root too.
    return patterns[0]!.startsWith("**") ? (file: string) => matches(file.replace(/^(\.\.\/)+/, "")) : matches;
  });
  return (file) => matchers.some((matches) => matches(file));
}
