import { join } from "node:path";
import { isFile, folderAndAncestors } from "../../config/folders.ts";
import { readText } from "../../config/read-text.ts";
import { realPath } from "../../config/real-path.ts";
import { attempt } from "../../runtime/platform/attempt.ts";

function namesIn(folder: string, ...fields: string[]): string[] {
  const manifest = Object(attempt(() => JSON.parse(readText(join(folder, "package.json")))));
  return fields.flatMap((field) => Object.keys(Object(manifest[field])));
}

/** An installed package that the project rests on and that uses assertsite. It may ship its calls untransformed. */
export function dependencyUsingUs(root: string): string | undefined {
  const names = new Map<string, string>();
  function add(from: string, needed: string[]): void {
    for (const name of needed.filter((one) => one !== "assertsite")) {
      const places = folderAndAncestors(from).map((folder) => join(folder, "node_modules", name));
      const installed = places.find((place) => isFile(join(place, "package.json")));
      if (installed) names.set(realPath(installed), name);
    }
  }
  for (const folder of folderAndAncestors(root)) add(folder, namesIn(folder, "dependencies", "devDependencies"));
  // The loop comes to what is added on the way.
  for (const [folder, name] of names) {
    const needed = namesIn(folder, "dependencies", "peerDependencies", "optionalDependencies");
    if (needed.includes("assertsite")) return name;
    add(folder, needed);
  }
  return undefined;
}
