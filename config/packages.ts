import { readdirSync } from "node:fs";
import { join } from "node:path";
import { attempt } from "../runtime/platform/attempt.ts";
import { upward } from "./folders.ts";
import { realPath } from "./real-path.ts";

const namesIn = (folder: string): string[] => attempt(() => readdirSync(folder)) ?? [];

/** The packages that Node finds from a folder: each name, with the path of the nearest copy. */
export function packagesFrom(folder: string): Map<string, string> {
  const farthestFirst = upward(realPath(folder)).toReversed();
  return new Map(
    farthestFirst.flatMap((above) => {
      const modules = join(above, "node_modules");
      return namesIn(modules)
        .flatMap((name) => (name[0] === "@" ? namesIn(join(modules, name)).map((own) => `${name}/${own}`) : name))
        .map((name) => [name, join(modules, name)] as const);
    }),
  );
}
