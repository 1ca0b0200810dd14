import { existsSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { globSync, isDynamicPattern } from "tinyglobby";
import { InputError, listSites, printWarnings, type ListedSite, type Settings, type Warning } from "../core/index.ts";
import { findScript, isInside } from "../config/folders.ts";
import { realPath } from "../config/real-path.ts";
import { namesDependency } from "../core/settings/dependencies.ts";
import { withSlashes } from "../core/settings/paths.ts";
import { KEEP } from "../core/analyse/keep-comment.ts";
import { helperLosesCheckWarnings } from "../core/queries/helper-reach.ts";
import { attempt } from "../runtime/platform/attempt.ts";
import { configFor, settingsFor, type Flags } from "./flags.ts";
import { unmatchedWarnings } from "../config/index.ts";
import { inputsOf } from "../text/transform.ts";
import { readText } from "../config/read-text.ts";

const SCRIPT = /\.([cm]?[jt]sx?|vue|svelte|astro)$/;

function dependencyFiles({ namedDependencies, root }: Settings): string[] {
  const files = globSync(namedDependencies, { cwd: root, dot: true, absolute: true, expandDirectories: false });
  return files.filter((file) => SCRIPT.test(file)).map((file) => realPath(resolve(file)));
}

function filesAt(path: string, settings: Settings, outDir?: string): string[] {
  // Walking node_modules takes long, so it is left out unless the options could take anything from it.
  const ignore = settings.hasDefaultExclude ? ["**/node_modules/**", "**/.git/**"] : ["**/.git/**"];
  if (!existsSync(path)) {
    // A backslash is Windows' separator. Only before a bracket may it be an escape.
    const slashed = path.replaceAll("\\", "/");
    if (existsSync(slashed)) return filesAt(slashed, settings, outDir);
    for (const glob of new Set([withSlashes(path), slashed].filter((spelt) => isDynamicPattern(spelt)))) {
      const files = globSync(glob, { ignore: namesDependency(glob) ? [] : ignore, absolute: true });
      const scripts = files.filter((file) => SCRIPT.test(file));
      if (scripts.length > 0) return scripts;
    }
    throw new InputError(`${path} does not exist. Name a source file or a folder.`);
  }
  const name = settings.nameOf(resolve(path));
  if (statSync(path).isDirectory()) {
    const built = outDir && `${settings.nameOf(outDir)}/`;
    const isBuilt = (file: string): boolean =>
      !!built && !`${name}/`.startsWith(built) && settings.nameOf(file).startsWith(built);
    const files = globSync("**/*.{js,jsx,mjs,cjs,ts,tsx,mts,cts,vue,svelte,astro}", {
      cwd: resolve(path),
      ignore,
      dot: true,
      absolute: true,
    });
    // A hoisted dependency lies outside the root, and is the project's all the same.
    const dependencies = dependencyFiles(settings).filter(
      (file) => name === "" || isInside(file, realPath(resolve(path))),
    );
    return [...files.filter((file) => !isBuilt(file)), ...dependencies];
  }
  if (!settings.covers(name))
    printWarnings([{ file: name, line: 1, column: 1, message: "include or exclude leaves this file out." }]);
  return [resolve(path)];
}

/** The files under `paths`, or under the root, that the settings cover. They are sorted by their `site.file`. */
export function sourcesOf(settings: Settings, outDir?: string, paths: string[] = []): { name: string; path: string }[] {
  const files = (paths.length > 0 ? paths : [settings.root]).flatMap((path) => filesAt(path, settings, outDir));
  // Links may lead to one file by several paths.
  const byName = new Map(files.map((path) => [settings.nameOf(path), path]));
  return [...byName.keys()]
    .sort()
    .filter(settings.covers)
    .map((name) => ({ name, path: byName.get(name)! }));
}

/** Warns of each helper among `files` that rests on checks which a release build removes from another file. */
export function helperWarnings(files: { name: string; path: string }[], settings: Settings): Warning[] {
  const read = (name: string): string => attempt(() => readText(resolve(settings.root, name))) ?? "";
  const find = (path: string): string | undefined => {
    const file = findScript(resolve(settings.root, path));
    return file && settings.nameOf(file);
  };
  const names = files.map(({ name }) => name).filter((name) => settings.modules.at(name) || read(name).includes(KEEP));
  return helperLosesCheckWarnings(names, { find, read }, settings);
}

/** The sites under `paths`, or under the root. A file that cannot be read is reported, and the others are still listed. */
export function findSites(
  paths: string[],
  flags: Flags,
): { sites: ListedSite[]; warnings: Warning[]; isComplete: boolean } {
  const config = configFor(flags);
  const settings = settingsFor(flags, config);
  let isComplete = true;
  const files = sourcesOf(settings, config.outDir, paths);
  const found = files.flatMap(({ name, path }) => {
    try {
      return inputsOf(name, readText(path)).map((input) => listSites(input, settings));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      console.error(error.message);
      isComplete = false;
      return [];
    }
  });
  for (const warning of unmatchedWarnings(settings, paths.length === 0 && isComplete)) {
    console.warn(`assertsite: ${warning}`);
  }
  return {
    sites: found.flatMap(({ sites }) => sites),
    warnings: [...found.flatMap(({ warnings }) => warnings), ...helperWarnings(files, settings)],
    isComplete,
  };
}
