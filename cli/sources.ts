// Finds a project's source files, for the commands that read the whole project.
import { existsSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { globSync, isDynamicPattern } from "tinyglobby";
import { findScript, isInside } from "../config/folders.ts";
import { readText } from "../config/read-text.ts";
import { realPath } from "../config/real-path.ts";
import { KEEP } from "../core/analyse/keep-comment.ts";
import { badArgument, excludedFile } from "../core/diagnostics/catalogue/commands.ts";
import { InputError, type Settings, type Warning } from "../core/index.ts";
import { helperLosesCheckWarnings } from "../core/queries/helper-reach.ts";
import { namesDependency } from "../core/settings/dependencies.ts";
import { SOURCE_FILE, SOURCE_GLOB } from "../core/settings/file-types.ts";
import { withSlashes } from "../core/settings/paths.ts";
import { attempt } from "../runtime/platform/attempt.ts";
import { printProblems } from "./output.ts";

export interface ProjectSourceFile {
  /** The path from the root, as a site has it in `file`. */
  name: string;
  /** Absolute. */
  path: string;
}

/**
 * The files that the settings cover, sorted by name. `paths` are files, folders or globs, and default to the root.
 * The compiler's output in `outDir` is left out.
 */
export function sourcesOf(settings: Settings, outDir?: string, paths: string[] = []): ProjectSourceFile[] {
  const files = (paths.length > 0 ? paths : [settings.root]).flatMap((path) => filesAt(path, settings, outDir));
  // With symbolic links, several paths can resolve to one file. They all have the same name.
  const pathsByName = new Map(files.map((path) => [settings.nameOf(path), path]));
  return [...pathsByName.keys()]
    .sort()
    .filter(settings.covers)
    .map((name) => ({ name, path: pathsByName.get(name)! }));
}

function filesAt(argument: string, settings: Settings, outDir: string | undefined): string[] {
  // The argument may be written with Windows' separators, whatever the platform is.
  const path = [argument, argument.replaceAll("\\", "/")].find((candidate) => existsSync(candidate));
  if (path === undefined) return filesMatching(argument, settings);
  if (statSync(path).isDirectory()) return filesInFolder(resolve(path), settings, outDir);

  const name = settings.nameOf(resolve(path));
  if (!settings.covers(name)) printProblems([{ file: name, ...excludedFile.named() }]);
  return [resolve(path)];
}

/** Walking node_modules is slow, so it is skipped unless the options could cover any file in it. */
function ignoredFolders({ hasDefaultExclude }: Settings): string[] {
  return hasDefaultExclude ? ["**/node_modules/**", "**/.git/**"] : ["**/.git/**"];
}

function filesMatching(argument: string, settings: Settings): string[] {
  // A backslash before a bracket is either an escape, as in `app/\[id\]/*.js`, or a separator. Both are tried.
  const spellings = new Set([withSlashes(argument), argument.replaceAll("\\", "/")]);
  for (const glob of spellings) {
    if (!isDynamicPattern(glob)) continue;
    const ignore = namesDependency(glob) ? [] : ignoredFolders(settings);
    const files = globSync(glob, { ignore, absolute: true }).filter((file) => SOURCE_FILE.test(file));
    if (files.length > 0) return files;
  }
  throw new InputError(badArgument.missingPath(argument));
}

function filesInFolder(folder: string, settings: Settings, outDir: string | undefined): string[] {
  const folderName = settings.nameOf(folder);
  const outputPrefix = outDir && `${settings.nameOf(outDir)}/`;
  // A user who names the output folder, or a folder in it, wants its files.
  const skipsOutput = outputPrefix && !`${folderName}/`.startsWith(outputPrefix);
  const files = globSync(SOURCE_GLOB, { cwd: folder, ignore: ignoredFolders(settings), dot: true, absolute: true });
  const sources = skipsOutput ? files.filter((file) => !settings.nameOf(file).startsWith(outputPrefix)) : files;

  // A hoisted dependency is outside the root, but it still belongs to the project.
  const isRoot = folderName === "";
  const dependencies = includedDependencyFiles(settings).filter((file) => isRoot || isInside(file, realPath(folder)));
  return [...sources, ...dependencies];
}

/** The files of the packages that the `include` option names, as in `include: ["node_modules/my-lib"]`. */
function includedDependencyFiles({ namedDependencies, root }: Settings): string[] {
  const files = globSync(namedDependencies, { cwd: root, dot: true, absolute: true, expandDirectories: false });
  return files.filter((file) => SOURCE_FILE.test(file)).map((file) => realPath(resolve(file)));
}

/** Warns about each helper in `files` that relies on a check in another file, which a release build removes. */
export function helperWarnings(files: ProjectSourceFile[], settings: Settings): Warning[] {
  const read = (name: string): string => attempt(() => readText(resolve(settings.root, name))) ?? "";
  const find = (path: string): string | undefined => {
    const file = findScript(resolve(settings.root, path));
    return file && settings.nameOf(file);
  };
  const mayHaveHelpers = (name: string): boolean => !!settings.modules.at(name) || read(name).includes(KEEP);
  return helperLosesCheckWarnings(files.map(({ name }) => name).filter(mayHaveHelpers), { find, read }, settings);
}
