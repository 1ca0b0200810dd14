// Globs that name something under node_modules. Hosts go by real paths, and a package is often not where its glob says:
// pnpm keeps it in a store, and a workspace hoists it.
import { posix } from "node:path";
import { picomatch } from "../load.ts";
import { matcher, withSlashes, type NameOf } from "./paths.ts";

/** The packages that Node finds from a folder, which counts from the root: each name, with its path. */
export type PackagesFrom = (folder: string) => Map<string, string>;

const PACKAGE_GLOB = /^(?<from>.*\/)?node_modules\/(?<name>(?:@[^/]+\/)?[^/]+)(?<rest>\/.*)?$/;
const LAST_FOLDER = /^(.*\/)?node_modules\//;

export const isDependency = (file: string): boolean => LAST_FOLDER.test(file);

export const namesDependency = (glob: string): boolean => glob.includes("node_modules");

/** Where the packages that a glob names really are, each with the rest of the glob. */
function locate(glob: string, packagesFrom: PackagesFrom, nameOf: NameOf): [path: string, rest: string][] {
  const { from = "", name, rest = "" } = PACKAGE_GLOB.exec(glob)?.groups ?? {};
  if (!name || name === "**") return [];
  const isNamed = picomatch()([name, `${name}/*`]);
  // In `node_modules/a/node_modules/b`, the search for `b` starts where `a` really is.
  const owners = locate(from, packagesFrom, nameOf).map((parts) => posix.join(...parts));
  return (owners.length > 0 ? owners : [from === "**/" ? "" : from])
    .flatMap((folder) => [...packagesFrom(folder)])
    .filter(([found]) => isNamed(found))
    .map(([, path]) => [nameOf(path) || ".", rest]);
}

/** The same glob for each place where the packages that it names really are. */
export function installedAs(glob: string, packagesFrom: PackagesFrom, nameOf: NameOf): string[] {
  const places = locate(withSlashes(glob), packagesFrom, nameOf);
  return places.map(([path, rest]) => path.replace(/[()[\]{}]/g, "\\$&") + rest);
}

/** Tests whether a glob names a file's own package, and does not just run on into it from the package around it. */
export function dependencyMatcher(globs: string[], nameOf: NameOf): (file: string) => boolean {
  const tests = globs.filter(namesDependency).map((glob) => matcher([glob], nameOf));
  return (file) => {
    const inPlainFolder = file.replace(LAST_FOLDER, "$1folder/");
    const atTop = file.replace(LAST_FOLDER, "node_modules/");
    return tests.some((matches) => matches(file) && (!matches(inPlainFolder) || matches(atTop)));
  };
}
