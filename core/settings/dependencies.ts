// Globs that name a package under node_modules, such as `node_modules/my-lib/dist`.
//
// Build tools identify files by their real paths, and a package is often not where its glob says: pnpm keeps it in a
// store, and a workspace hoists it to a parent folder. So the package is looked up as Node would look it up, and the
// glob is repeated for each place where it is found.
import { posix } from "node:path";
import { picomatch } from "../load.ts";
import { globMatcher, withSlashes, type NameOf } from "./paths.ts";

/** Returns the name and path of each package that Node finds from a folder. The folder is relative to the root. */
export type PackagesFrom = (folder: string) => Map<string, string>;

const PACKAGE_GLOB = /^(?<parent>.*\/)?node_modules\/(?<name>(?:@[^/]+\/)?[^/]+)(?<rest>\/.*)?$/;

const UP_TO_LAST_NODE_MODULES = /^(.*\/)?node_modules\//;

export const isDependency = (file: string): boolean => UP_TO_LAST_NODE_MODULES.test(file);

export const namesDependency = (glob: string): boolean => glob.includes("node_modules");

interface LocatedPackage {
  /** The package's real folder, from the root. */
  folder: string;
  /** The part of the glob after the package's name. */
  rest: string;
}

function locatePackages(glob: string, packagesFrom: PackagesFrom, nameOf: NameOf): LocatedPackage[] {
  const { parent = "", name, rest = "" } = PACKAGE_GLOB.exec(glob)?.groups ?? {};
  if (!name || name === "**") return [];
  const matchesName = picomatch()([name, `${name}/*`]);
  // In `node_modules/a/node_modules/b`, the search for `b` starts where `a` really is.
  const searchFolders = locatePackages(parent, packagesFrom, nameOf).map((outer) =>
    posix.join(outer.folder, outer.rest),
  );
  if (searchFolders.length === 0) searchFolders.push(parent === "**/" ? "" : parent);
  return searchFolders
    .flatMap((folder) => [...packagesFrom(folder)])
    .filter(([packageName]) => matchesName(packageName))
    .map(([, path]) => ({ folder: nameOf(path) || ".", rest }));
}

const escapeGlob = (path: string): string => path.replace(/[()[\]{}]/g, "\\$&");

/** A copy of the glob for each place where a package that it names is really installed. */
export function globsAtRealPaths(glob: string, packagesFrom: PackagesFrom, nameOf: NameOf): string[] {
  return locatePackages(withSlashes(glob), packagesFrom, nameOf).map(({ folder, rest }) => escapeGlob(folder) + rest);
}

/**
 * Returns a test of whether one of the globs names the package that a file belongs to. `node_modules/a` matches
 * `node_modules/a/node_modules/b/index.js` as a glob, but it names only `a`, so this test fails for that file.
 */
export function dependencyMatcher(globs: string[], nameOf: NameOf): (file: string) => boolean {
  const matchers = globs.filter(namesDependency).map((glob) => globMatcher([glob], nameOf));
  return (file) => {
    // Rename the last `node_modules` in the path. If the glob still matches, it names only an outer package, and not
    // the package that the file belongs to.
    const inOrdinaryFolder = file.replace(UP_TO_LAST_NODE_MODULES, "$1folder/");
    const asTopLevelPackage = file.replace(UP_TO_LAST_NODE_MODULES, "node_modules/");
    return matchers.some((matches) => matches(file) && (!matches(inOrdinaryFolder) || matches(asTopLevelPackage)));
  };
}
