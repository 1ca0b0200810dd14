// Locates the files of this copy of the package. No other source file knows how the build lays out dist/.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { fileURLToPath } from "node:url";

const THIS_FILE = fileURLToPath(import.meta.url);

/** False when the TypeScript sources run directly, through scripts/load-sources.js. */
const IS_BUILT = !THIS_FILE.endsWith(".ts");

/** The folder of the code that the tools share. Every integration loads a file from it, and the runtime does not. */
export const SHARED_CODE_FOLDER: string = dirname(THIS_FILE);

function findPackageFolder(folder: string): string {
  const isFound = existsSync(join(folder, "package.json")) || dirname(folder) === folder;
  return isFound ? folder : findPackageFolder(dirname(folder));
}

const PACKAGE_FOLDER = findPackageFolder(SHARED_CODE_FOLDER);

const readJson = <Content>(name: string): Content => JSON.parse(readFileSync(join(PACKAGE_FOLDER, name), "utf8"));

export const { version } = readJson<{ version: string }>("package.json");

/**
 * The absolute path of one of assertsite's modules, to load it later or to hand it to another tool. `source` is the
 * path of the source file in the repository, and `loadedWith` says how the module will be loaded.
 *
 *     ownModule("text/transform.ts", "require") // "…/assertsite/dist/text/transform.cjs"
 *
 * Write both arguments as string literals. The build searches for these calls, and makes a file for each of them.
 */
export function ownModule(source: `${string}.ts`, loadedWith: "import" | "require"): string {
  if (!IS_BUILT) return join(PACKAGE_FOLDER, source);
  return join(PACKAGE_FOLDER, "dist", source.replace(/\.ts$/, loadedWith === "import" ? ".mjs" : ".cjs"));
}

const CODE_FOLDERS = (IS_BUILT ? ["dist"] : readJson<{ include: string[] }>("tsconfig.json").include).map(
  (name) => join(PACKAGE_FOLDER, name) + sep,
);

/** Whether `path` is part of assertsite's own code. A linked copy of the package is not under `node_modules`. */
export const isOwnFile = (path: string): boolean => CODE_FOLDERS.some((folder) => path.startsWith(folder));

/** The built files that the tools share, which include the core. Returns `undefined` when the sources run directly. */
export function sharedBuiltFiles(): string[] | undefined {
  return IS_BUILT ? readdirSync(SHARED_CODE_FOLDER).map((name) => join(SHARED_CODE_FOLDER, name)) : undefined;
}
