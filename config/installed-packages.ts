import { readdirSync } from "node:fs";
import { join } from "node:path";
import { attempt } from "../runtime/platform/attempt.ts";
import { noteRead } from "./disk-reads.ts";
import { folderAndAncestors } from "./folders.ts";
import { realPath } from "./real-path.ts";

/** Tools keep hidden folders, such as `.cache`, among the packages. */
const visibleNames = (folder: string): string[] =>
  (attempt(() => readdirSync(folder)) ?? []).filter((name) => name[0] !== ".");

function namesIn(folder: string): string[] {
  const names = visibleNames(folder);
  noteRead({ kind: "list", path: folder, isUnchanged: () => visibleNames(folder).join("/") === names.join("/") });
  return names;
}

/** The packages that Node finds from a folder: each name, with the path of the nearest copy. */
export function packagesFrom(folder: string): Map<string, string> {
  const farthestFirst = folderAndAncestors(realPath(folder)).toReversed();
  return new Map(
    farthestFirst.flatMap((above) => {
      const modules = join(above, "node_modules");
      return namesIn(modules)
        .flatMap((name) => (name[0] === "@" ? namesIn(join(modules, name)).map((own) => `${name}/${own}`) : name))
        .map((name) => [name, join(modules, name)] as const);
    }),
  );
}
