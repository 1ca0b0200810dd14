// Lists the packages that are installed for a folder.
//
// An `include` entry such as `node_modules/devlop` has to be looked up as Node would look it up. Integrations know a
// file by its real path, so the glob alone would miss a hoisted package, or one in pnpm's store.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { attempt } from "../runtime/platform/attempt.ts";
import { noteRead } from "./disk-reads.ts";
import { folderAndAncestors } from "./folders.ts";
import { realPath } from "./real-path.ts";

/** The packages that Node finds from a folder: each name, with the path of the nearest copy. */
export function packagesFrom(folder: string): Map<string, string> {
  const packages = new Map<string, string>();
  // The farthest folder comes first, so that a nearer copy replaces a farther one.
  for (const ancestor of folderAndAncestors(realPath(folder)).toReversed()) {
    const nodeModules = join(ancestor, "node_modules");
    for (const name of packageNamesIn(nodeModules)) packages.set(name, join(nodeModules, name));
  }
  return packages;
}

function packageNamesIn(nodeModules: string): string[] {
  return listFolder(nodeModules).flatMap((entry) =>
    entry.startsWith("@") ? listFolder(join(nodeModules, entry)).map((name) => `${entry}/${name}`) : entry,
  );
}

function listFolder(folder: string): string[] {
  const names = visibleNames(folder);
  noteRead({ kind: "list", path: folder, isUnchanged: () => visibleNames(folder).join("/") === names.join("/") });
  return names;
}

/** Tools keep hidden folders, such as `.cache`, among the packages. */
function visibleNames(folder: string): string[] {
  return (attempt(() => readdirSync(folder)) ?? []).filter((name) => !name.startsWith("."));
}
