// Lists the files that the build has to make. There is no list to maintain here:
//
// - To add a public entry point, add it to `exports` in package.json. The built file `dist/a/b.mjs` or `dist/a/b.cjs`
//   is made from the source file `a/b.ts`.
// - A module that is only loaded by its path is found from the `ownModule(…)` call that names it. See
//   config/own-files.ts.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const ROOT = join(import.meta.dirname, "..");
const read = (path) => readFileSync(join(ROOT, path), "utf8");

const BUILT_FILE = /^\.\/dist\/(?<name>.+)\.(?<extension>mjs|cjs)$/;
const OWN_MODULE_CALL = /\bownModule\(\s*"(?<name>[^"]+)\.ts",\s*"(?<loadedWith>import|require)"/g;

function entryPointFor(builtFile, { hasTypes }) {
  const { name, extension } = BUILT_FILE.exec(builtFile).groups;
  return { name, loadedWith: extension === "mjs" ? "import" : "require", hasTypes };
}

function publicEntryPoints() {
  const { exports, bin } = JSON.parse(read("package.json"));
  const exported = Object.values(exports).filter((target) => typeof target === "object");
  return [
    ...exported.flatMap(Object.values).map((file) => entryPointFor(file, { hasTypes: true })),
    ...Object.values(bin).map((file) => entryPointFor(file, { hasTypes: false })),
  ];
}

function modulesLoadedByPath() {
  const { include: sourceFolders } = JSON.parse(read("tsconfig.json"));
  return sourceFolders
    .flatMap((folder) => readdirSync(join(ROOT, folder), { recursive: true }).map((file) => join(folder, file)))
    .filter((file) => file.endsWith(".ts"))
    .flatMap((file) => [...read(file).matchAll(OWN_MODULE_CALL)])
    .map(({ groups }) => ({ ...groups, hasTypes: false }));
}

/**
 * One item for each way in which a module is loaded. `name` is the path of the source file without its extension.
 *
 * @type {{ name: string, loadedWith: "import" | "require", hasTypes: boolean }[]}
 */
export const entryPoints = [...publicEntryPoints(), ...modulesLoadedByPath()];
