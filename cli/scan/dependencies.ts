// Finds out whether a dependency uses assertsite. Such a package may be published with its calls untransformed, which
// explains why a correct release build contains the functions of the built-in checks.
import { join } from "node:path";
import { folderAndAncestors, isFile } from "../../config/folders.ts";
import { readText } from "../../config/read-text.ts";
import { realPath } from "../../config/real-path.ts";
import { attempt } from "../../runtime/platform/attempt.ts";

/** The package names in these fields of a folder's package.json. A missing or invalid file has none. */
function listedPackages(folder: string, fields: string[]): string[] {
  const manifest = Object(attempt(() => JSON.parse(readText(join(folder, "package.json")))));
  return fields.flatMap((field) => Object.keys(Object(manifest[field])));
}

/** The real folders of those of the named packages that Node would find from `importer`. */
function installedFolders(importer: string, names: string[]): string[] {
  return names.flatMap((name) => {
    const candidates = folderAndAncestors(importer).map((folder) => join(folder, "node_modules", name));
    const installed = candidates.find((candidate) => isFile(join(candidate, "package.json")));
    return installed && name !== "assertsite" ? realPath(installed) : [];
  });
}

/** Looks at the direct and indirect dependencies of the project, and of any workspace around it. */
export function hasDependencyOnAssertsite(root: string): boolean {
  const packages = new Set(
    folderAndAncestors(root).flatMap((folder) =>
      installedFolders(folder, listedPackages(folder, ["dependencies", "devDependencies"])),
    ),
  );
  // A loop over a set also visits the items that are added during the loop.
  for (const folder of packages) {
    const names = listedPackages(folder, ["dependencies", "peerDependencies", "optionalDependencies"]);
    if (names.includes("assertsite")) return true;
    for (const dependency of installedFolders(folder, names)) packages.add(dependency);
  }
  return false;
}
