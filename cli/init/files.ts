// Finds the files that `init` reads: the project's own sources and package.json files, without its tests, test
// fixtures, dependencies and build output.
import { spawnSync } from "node:child_process";
import { statSync } from "node:fs";
import { join, posix } from "node:path";
import { globSync } from "tinyglobby";
import { SOURCE_GLOB } from "../../core/settings/file-types.ts";

/** Paths are relative to the root, and sorted. */
export interface ProjectFiles {
  manifests: string[];
  sources: string[];
}

const IGNORED_GLOBS = [
  "**/node_modules/**",
  "**/*.{d,min,test,spec}.*",
  "**/{test,tests,__tests__,__fixtures__,__testfixtures__,__mocks__}/**",
];

/** These count only directly inside a package. Deeper down, a folder called `build` is as likely to hold sources. */
const OUTPUT_FOLDERS = ["dist", "build", "out", "coverage"];

/** Matches `fixtures`, `e2e-fixtures` and `testdata`. */
const FIXTURE_FOLDER = /^((.*[-_.])?fixtures?|test[-_]?(data|cases|projects))$/;

/** Inside these folders, `fixtures` may well be a part of the product. */
const SOURCE_FOLDER = /^(src|lib|app|pages|routes)$/;

/** A larger file is a bundle or data. */
const MAX_FILE_BYTES = 1_000_000;

export function findProjectFiles(root: string): ProjectFiles {
  const isIgnoredByGit = createGitIgnoreTest(root);
  const find = (glob: string): string[] =>
    globSync(glob, { cwd: root, ignore: IGNORED_GLOBS, followSymbolicLinks: false })
      .filter((name) => !isIgnoredByGit(name) && !isTestFixture(name))
      .sort();

  const manifests = find("**/package.json");
  const packageFolders = [".", ...manifests.map((name) => posix.dirname(name))];
  const outputFolders = packageFolders.flatMap((folder) => OUTPUT_FOLDERS.map((name) => posix.join(folder, name)));
  const isOutput = (name: string): boolean => outputFolders.some((folder) => name.startsWith(`${folder}/`));
  return {
    manifests: manifests.filter((name) => !isOutput(name)),
    sources: find(SOURCE_GLOB).filter((name) => !isOutput(name) && statSync(join(root, name)).size <= MAX_FILE_BYTES),
  };
}

/** True for `fixtures/app/src/main.js`, but not for `src/fixtures/list.js`. */
function isTestFixture(name: string): boolean {
  const folders = name.split("/").slice(0, -1);
  const first = folders.find((folder) => FIXTURE_FOLDER.test(folder) || SOURCE_FOLDER.test(folder));
  return first !== undefined && FIXTURE_FOLDER.test(first);
}

/** Nothing is ignored if there is no repository, or no git. */
function createGitIgnoreTest(root: string): (name: string) => boolean {
  const args = ["ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory"];
  const { stdout } = spawnSync("git", args, { cwd: root, encoding: "utf8", maxBuffer: Infinity });
  const ignored = (stdout ?? "").split("\0").filter(Boolean);
  // git lists an ignored folder with a slash at its end, and does not list the files in it.
  return (name) => ignored.some((path) => (path.endsWith("/") ? name.startsWith(path) : name === path));
}
