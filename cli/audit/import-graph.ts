// Which of the project's files lead to which, going by their text, and which of them a package offers.
import { dirname, join, resolve } from "node:path";
import { globSync } from "tinyglobby";
import { readAliases } from "../../config/aliases.ts";
import { findScript, isFile, folderAndAncestors } from "../../config/folders.ts";
import { parseJson } from "../../config/json.ts";
import { readText } from "../../config/read-text.ts";
import { readTsPaths } from "../../config/tsconfig-paths.ts";
import type { Settings } from "../../core/index.ts";

const SPECIFIER = /\b(?:from|import|require(?:Actual)?)\s*\(?\s*["'`]([^"'`\n]+)["'`]/g;

/** A file that cannot be read leads nowhere. */
function textOf(path: string): string {
  try {
    return readText(path);
  } catch {
    return "";
  }
}

/** What each script under the root imports, whether the settings cover it or not. All are named as in `site.file`. */
export function readImports({ root, nameOf }: Settings): Map<string, string[]> {
  const ignore = ["**/node_modules/**", "**/.*/**"];
  const find = (glob: string): string[] => globSync(glob, { cwd: root, ignore, followSymbolicLinks: false });
  const manifests = find("**/package.json").map((name) => `./${name}`);
  const aliases = readAliases(["./package.json", ...manifests], root, nameOf);

  function importsOf(file: string): string[] {
    return [...textOf(join(root, file)).matchAll(SPECIFIER)].flatMap(([, specifier = ""]) => {
      const targets = specifier.startsWith(".") ? [join(dirname(file), specifier)] : aliases.resolve(specifier, file);
      return targets.flatMap((target) => findScript(resolve(root, target)) ?? []).map((path) => nameOf(path));
    });
  }
  return new Map(find("**/*.{js,jsx,mjs,cjs,ts,tsx,mts,cts,vue,svelte,astro}").map((file) => [file, importsOf(file)]));
}

/** The folder of the package that a file belongs to. */
export const packageAround = (path: string, root: string): string =>
  folderAndAncestors(dirname(path)).find((folder) => folder === root || isFile(join(folder, "package.json"))) ?? root;

const stringsIn = (value: unknown): string[] =>
  typeof value === "string" ? [value] : Object.values(value ?? {}).flatMap(stringsIn);

/** The paths of the files that a package's users load or start, and of the sources that those are built from. */
export function entriesOf(folder: string): string[] {
  const manifest = Object(parseJson(textOf(join(folder, "package.json"))).value) as Record<string, unknown>;
  const { main = "index", module, source, browser, bin, exports, scripts } = manifest;
  const started = stringsIn((scripts as { start?: unknown } | undefined)?.start).flatMap((line) => line.split(/\s+/));
  const named = [...stringsIn([main, module, source, browser, bin, exports]), ...started].flatMap((name) =>
    // The star of `exports` crosses folders.
    name.includes("*")
      ? globSync([name, name.replace("*", "*/**/*")], { cwd: folder, ignore: ["**/node_modules/**"] })
      : [name],
  );
  const paths = named.map((name) => join(folder, name));
  const tsconfig = join(folder, "tsconfig.json");
  const sources = isFile(tsconfig) ? paths.flatMap(readTsPaths(tsconfig).sourcesOf) : [];
  return [...paths, ...sources].flatMap((path) => findScript(path) ?? []);
}
