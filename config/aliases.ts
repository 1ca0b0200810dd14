// Every tsconfig and package.json that can give an adopted file another name is read before the first source file.
// So all of them are in the fingerprint, and a file's output depends on that file and the configuration alone.
import { isBuiltin } from "node:module";
import { basename, dirname, join, resolve } from "node:path";
import type { Aliases } from "../core/settings/aliases.ts";
import { isPath, namesFrom, type NameOf } from "../core/settings/paths.ts";
import { attempt } from "../runtime/platform/attempt.ts";
import { findScript, isFile, isInside, folderAndAncestors } from "./folders.ts";
import {
  packageOf,
  readManifest,
  redirectImport,
  resolveExport,
  resolveImport,
  type Manifest,
} from "./package-maps.ts";
import { realPath } from "./real-path.ts";
import { readText } from "./read-text.ts";
import { readTsPaths, type TsPaths } from "./tsconfig-paths.ts";
import { projectFilesAbove, projectFilesUnder } from "./project-files.ts";

/** Whether it is a package from a registry, and not a link to one of the workspace. */
function isInstalled(module: string, root: string): boolean {
  const manifest = folderAndAncestors(root)
    .map((folder) => join(folder, "node_modules", packageOf(module), "package.json"))
    .find(isFile);
  return manifest !== undefined && realPath(manifest).includes("node_modules");
}

const nearestManifest = (path: string): string | undefined =>
  folderAndAncestors(path)
    .map((folder) => join(folder, "package.json"))
    .find(isFile);

/** The root's package.json, if it may have `imports`. Those can give any assert package another name. */
function importingManifest(root: string): string[] {
  const path = nearestManifest(root);
  return path !== undefined && attempt(() => readText(path))?.includes('"imports"') ? [path] : [];
}

/** Reads the files under the root and above it, and above each adopted file, which may lie outside. */
export function readAliases(modules: string[], root: string, nameOf: NameOf): Aliases {
  const local = modules.filter((module) => isPath(module) || !isInstalled(module, root));
  const adoptedPaths = local.filter(isPath).map((module) => resolve(root, nameOf(module)));
  const files =
    local.length > 0
      ? [...projectFilesAbove([root, ...adoptedPaths]), ...projectFilesUnder(root)]
      : importingManifest(root);
  return aliasesIn(
    files,
    adoptedPaths,
    local.filter((module) => !isPath(module)),
    root,
    nameOf,
  );
}

/** What the nearest files say, for a cache key that has to be made before it is known whether any file is adopted. */
export function readAliasesAbove(root: string): Aliases {
  return aliasesIn(projectFilesAbove([root]), [root], [], root, namesFrom(root, realPath));
}

function aliasesIn(
  projectFiles: string[],
  adoptedPaths: string[],
  adoptedAliases: string[],
  root: string,
  nameOf: NameOf,
): Aliases {
  const manifests = new Map<string, Manifest>();
  const tsconfigs = new Map<string, TsPaths>();
  for (const path of new Set(projectFiles.toSorted())) {
    if (basename(path) === "package.json") manifests.set(dirname(path), readManifest(path));
    else tsconfigs.set(dirname(path), readTsPaths(path));
  }
  const nearest = <Value>(byFolder: Map<string, Value>, file: string): Value | undefined =>
    byFolder.get(folderAndAncestors(file).find((folder) => byFolder.has(folder)) ?? "");

  /** A package.json names built files, and it is their sources that are adopted. */
  const withSources = (paths: string[]): string[] =>
    paths.flatMap((path) => [path, ...(nearest(tsconfigs, path)?.sourcesOf(path) ?? [])]);

  function fromPaths(tsPaths: TsPaths | undefined, specifier: string, importer?: string): string[] {
    const candidates = tsPaths?.candidatesFor(specifier, importer) ?? [];
    const first = candidates.length > 1 ? candidates.find(findScript) : undefined;
    return first ? [first] : candidates;
  }

  const fromPackages = (packages: Manifest[], specifier: string): string[] =>
    packages
      .filter(({ name }) => name === packageOf(specifier))
      .flatMap((manifest) => withSources(resolveExport(manifest, specifier)));

  const fromImports = (manifest: Manifest, specifier: string, packages: Manifest[]): string[] => [
    ...withSources(resolveImport(manifest, specifier)),
    ...redirectImport(manifest, specifier).flatMap((other) => fromPackages(packages, other)),
  ];

  function anywhere(specifier: string): string[] {
    const candidates = [
      ...[...tsconfigs.values()].flatMap((tsPaths) => fromPaths(tsPaths, specifier)),
      ...[...manifests.values()].flatMap((manifest) => fromImports(manifest, specifier, [...manifests.values()])),
      ...fromPackages([...manifests.values()], specifier),
    ];
    return candidates.flatMap((path) => findScript(path) ?? []).filter((path) => !/\.d\.[cm]?ts$/.test(path));
  }

  const byAlias = new Map(adoptedAliases.map((module) => [module, anywhere(module)]));
  const holders = [...adoptedPaths, ...[...byAlias.values()].flat()].flatMap((path) => nearest(manifests, path) ?? []);
  const packages = [...new Set(holders)];
  const dependencies = new Set([...manifests.values()].flatMap((manifest) => manifest.dependencies));
  const names = new Map<string, string>();
  const named = (path: string): string => names.get(path) ?? names.set(path, nameOf(path)).get(path)!;

  // Each string of a file is asked about in turn, so what is nearest to the file is found once.
  let last: { importer: string; path: string; tsPaths?: TsPaths; manifest?: Manifest } | undefined;
  function targetsOf(specifier: string, importer: string): string[] {
    if (last?.importer !== importer) {
      const path = resolve(root, importer);
      last = { importer, path, tsPaths: nearest(tsconfigs, path), manifest: nearest(manifests, path) };
    }
    const { path, tsPaths, manifest } = last;
    const mapped = fromPaths(tsPaths, specifier, path);
    const others =
      manifest && specifier.startsWith("#")
        ? fromImports(manifest, specifier, packages)
        : fromPackages(packages, specifier);
    return others.length === 0 || mapped.some(findScript) ? mapped : others;
  }

  // Where no file is adopted the project is not searched, so a package below the root is read when a file needs it.
  function redirect(specifier: string, importer: string): string[] {
    const path = specifier.startsWith("#") ? nearestManifest(dirname(resolve(root, importer))) : undefined;
    return path === undefined ? [] : redirectImport(manifests.get(dirname(path)) ?? readManifest(path), specifier);
  }

  const telling = [...manifests.values()].filter((manifest) => manifest.imports || packages.includes(manifest));
  const mapping = [...tsconfigs].filter(([, { data }]) => data.length > 0);
  return {
    resolve: (specifier, importer) => targetsOf(specifier, importer).map(named),
    redirect,
    resolveAnywhere: (specifier) => (byAlias.get(specifier) ?? []).map(named),
    leadsElsewhere(specifier, importer, files) {
      const holder = packages.find(({ name }) => name === packageOf(specifier));
      // What a package's built files pass on cannot be seen from here.
      if (holder && files.some((file) => isInside(resolve(root, file), dirname(holder.path)))) return false;
      if (isBuiltin(specifier) || /^(npm|jsr|node|bun|https?):/.test(specifier)) return true;
      const name = packageOf(specifier);
      return dependencies.has(name) || isInstalled(name, root) || targetsOf(specifier, importer).some(findScript);
    },
    configFiles: [
      ...telling.map(({ path }) => path),
      ...[...mapping.map(([, tsPaths]) => tsPaths), nearest(tsconfigs, root)].flatMap((one) => one?.files ?? []),
    ],
    fingerprint: [
      telling.map(({ path, name, imports, exports, mains }) => [named(path), name, imports, exports, mains]),
      mapping.map(([folder, { data }]) => [named(folder), data]),
      // A tsconfig with no paths still hides those of a folder above it.
      mapping.length > 0 && [...tsconfigs.keys()].map(named),
      [...byAlias.values()].map((files) => files.map(named)),
    ],
  };
}
