// Works out the other names under which an adopted file can be imported: tsconfig `paths`, and the `imports` and
// `exports` of a package.json. For example, `@/check`, `#check` and `@shop/utils/check` may all mean `src/check.ts`.
//
// Every tsconfig and package.json that can define such an alias is read before the first source file. So all of them
// are in the fingerprint, and a file's output depends only on that file and the configuration.
import { isBuiltin } from "node:module";
import { basename, dirname, join, resolve } from "node:path";
import type { Aliases } from "../core/settings/aliases.ts";
import { DECLARATION_FILE } from "../core/settings/file-types.ts";
import { isPath, namesFrom, type NameOf } from "../core/settings/paths.ts";
import { attempt } from "../runtime/platform/attempt.ts";
import { findScript, findUpward, folderAndAncestors, isInside } from "./folders.ts";
import {
  packageNameOf,
  readManifest,
  redirectImport,
  resolveExport,
  resolveImport,
  type Manifest,
} from "./package-maps.ts";
import { projectFilesAbove, projectFilesUnder } from "./project-files.ts";
import { readText } from "./read-text.ts";
import { realPath } from "./real-path.ts";
import { readTsPaths, type TsPaths } from "./tsconfig-paths.ts";

const URL_SPECIFIER = /^(npm|jsr|node|bun|https?):/;

/** The modules of the `adopt` entries that may be the project's own files. */
interface AdoptedProjectModules {
  /** The absolute paths of those that are given as a path, such as `./src/check`. */
  paths: string[];
  /** Those that are given as an alias, such as `@/check`. */
  aliases: string[];
}

/** The project's package.json files and tsconfigs, each by its folder. */
interface ProjectConfigs {
  manifests: Map<string, Manifest>;
  tsconfigs: Map<string, TsPaths>;
}

/** Reads the project files under and above the root, and above each adopted file, which may be outside the root. */
export function readAliases(modules: string[], root: string, nameOf: NameOf): Aliases {
  const adopted: AdoptedProjectModules = {
    paths: modules.filter(isPath).map((module) => resolve(root, nameOf(module))),
    aliases: modules.filter((module) => !isPath(module) && !isInstalled(module, root)),
  };
  const adoptsOwnFiles = adopted.paths.length > 0 || adopted.aliases.length > 0;
  const paths = adoptsOwnFiles
    ? [...projectFilesAbove([root, ...adopted.paths]), ...projectFilesUnder(root)]
    : manifestWithImports(root);
  return createAliases(readProjectFiles(paths), adopted, root, nameOf);
}

/** Reads only the project files above the root. This is for a cache key that is needed before the options are known. */
export function readAliasesAbove(root: string): Aliases {
  const project = readProjectFiles(projectFilesAbove([root]));
  return createAliases(project, { paths: [root], aliases: [] }, root, namesFrom(root, realPath));
}

/** Whether the module is in a package from a registry, as opposed to a link to a package of the workspace. */
function isInstalled(module: string, root: string): boolean {
  const manifest = findUpward(root, join("node_modules", packageNameOf(module), "package.json"));
  return manifest !== undefined && realPath(manifest).includes("node_modules");
}

/** The root's package.json, if it may have `imports`, which can give another name to any assert package. */
function manifestWithImports(root: string): string[] {
  const path = findUpward(root, "package.json");
  return path !== undefined && attempt(() => readText(path))?.includes('"imports"') ? [path] : [];
}

function readProjectFiles(paths: string[]): ProjectConfigs {
  const project: ProjectConfigs = { manifests: new Map(), tsconfigs: new Map() };
  // Sorting puts tsconfig.json after jsconfig.json, so the tsconfig wins in a folder that has both.
  for (const path of new Set(paths.toSorted())) {
    if (basename(path) === "package.json") project.manifests.set(dirname(path), readManifest(path));
    else project.tsconfigs.set(dirname(path), readTsPaths(path));
  }
  return project;
}

/** The value for the closest folder that contains `path`. */
function nearest<Value>(byFolder: Map<string, Value>, path: string): Value | undefined {
  const folder = folderAndAncestors(path).find((candidate) => byFolder.has(candidate));
  return folder === undefined ? undefined : byFolder.get(folder);
}

/** A package.json points at built files such as `dist/check.js`, but users adopt the source, `src/check.ts`. */
function withSources({ tsconfigs }: ProjectConfigs, paths: string[]): string[] {
  return paths.flatMap((path) => [path, ...(nearest(tsconfigs, path)?.sourcesOf(path) ?? [])]);
}

/** Resolves `@/check` through a tsconfig. Of several candidates the first that exists wins, as in TypeScript. */
function resolveTsPath(tsPaths: TsPaths | undefined, specifier: string, importer?: string): string[] {
  const candidates = tsPaths?.candidatesFor(specifier, importer) ?? [];
  const firstExisting = candidates.length > 1 ? candidates.find(findScript) : undefined;
  return firstExisting ? [firstExisting] : candidates;
}

/** Resolves `@shop/utils/check` through the `exports` of the one of `packages` that has that name. */
function resolveInPackages(project: ProjectConfigs, packages: Manifest[], specifier: string): string[] {
  return packages
    .filter(({ name }) => name === packageNameOf(specifier))
    .flatMap((manifest) => withSources(project, resolveExport(manifest, specifier)));
}

/** Resolves `#check` through the `imports` of `manifest`, which may point at a file or into one of `packages`. */
function resolveSubpathImport(
  project: ProjectConfigs,
  manifest: Manifest,
  packages: Manifest[],
  specifier: string,
): string[] {
  return [
    ...withSources(project, resolveImport(manifest, specifier)),
    ...redirectImport(manifest, specifier).flatMap((target) => resolveInPackages(project, packages, target)),
  ];
}

/** The existing source files that an alias resolves to in any part of the project. */
function resolveInWholeProject(project: ProjectConfigs, specifier: string): string[] {
  const manifests = [...project.manifests.values()];
  const candidates = [
    ...[...project.tsconfigs.values()].flatMap((tsPaths) => resolveTsPath(tsPaths, specifier)),
    ...manifests.flatMap((manifest) => resolveSubpathImport(project, manifest, manifests, specifier)),
    ...resolveInPackages(project, manifests, specifier),
  ];
  return candidates.flatMap((path) => findScript(path) ?? []).filter((path) => !DECLARATION_FILE.test(path));
}

function createAliases(project: ProjectConfigs, adopted: AdoptedProjectModules, root: string, nameOf: NameOf): Aliases {
  const { manifests, tsconfigs } = project;
  const filesByAlias = new Map(adopted.aliases.map((alias) => [alias, resolveInWholeProject(project, alias)]));
  const adoptedFiles = [...adopted.paths, ...[...filesByAlias.values()].flat()];
  /** The packages that contain an adopted file. The `exports` of other packages cannot point at one. */
  const adoptedPackages = [...new Set(adoptedFiles.flatMap((path) => nearest(manifests, path) ?? []))];
  const dependencies = new Set([...manifests.values()].flatMap((manifest) => manifest.dependencies));

  const names = new Map<string, string>();
  function cachedNameOf(path: string): string {
    if (!names.has(path)) names.set(path, nameOf(path));
    return names.get(path)!;
  }

  // The core asks about each specifier of a file in turn, so the project files nearest to that file are remembered.
  let lastImporter: { name: string; path: string; tsPaths?: TsPaths; manifest?: Manifest } | undefined;
  function resolveFrom(specifier: string, importer: string): string[] {
    if (lastImporter?.name !== importer) {
      const path = resolve(root, importer);
      lastImporter = { name: importer, path, tsPaths: nearest(tsconfigs, path), manifest: nearest(manifests, path) };
    }
    const { path, tsPaths, manifest } = lastImporter;
    const byTsconfig = resolveTsPath(tsPaths, specifier, path);
    const byManifest =
      manifest && specifier.startsWith("#")
        ? resolveSubpathImport(project, manifest, adoptedPackages, specifier)
        : resolveInPackages(project, adoptedPackages, specifier);
    return byManifest.length === 0 || byTsconfig.some(findScript) ? byTsconfig : byManifest;
  }

  const relevantManifests = [...manifests.values()].filter(
    (manifest) => manifest.imports || adoptedPackages.includes(manifest),
  );
  const relevantTsconfigs = [...tsconfigs].filter(([, { fingerprint }]) => fingerprint.length > 0);
  return {
    resolve: (specifier, importer) => resolveFrom(specifier, importer).map(cachedNameOf),
    redirect(specifier, importer) {
      if (!specifier.startsWith("#")) return [];
      const path = findUpward(dirname(resolve(root, importer)), "package.json");
      // The project is searched only if it adopts its own files, so this package.json may not have been read yet.
      return path === undefined ? [] : redirectImport(manifests.get(dirname(path)) ?? readManifest(path), specifier);
    },
    resolveAnywhere: (specifier) => (filesByAlias.get(specifier) ?? []).map(cachedNameOf),
    resolvesElsewhere(specifier, importer, files) {
      const packageName = packageNameOf(specifier);
      const manifest = adoptedPackages.find(({ name }) => name === packageName);
      // The built files of that package may re-export one of `files`, which cannot be seen from here.
      if (manifest && files.some((file) => isInside(resolve(root, file), dirname(manifest.path)))) return false;
      if (isBuiltin(specifier) || URL_SPECIFIER.test(specifier)) return true;
      if (dependencies.has(packageName) || isInstalled(packageName, root)) return true;
      return resolveFrom(specifier, importer).some(findScript);
    },
    configFiles: [
      ...relevantManifests.map(({ path }) => path),
      ...relevantTsconfigs.flatMap(([, { files }]) => files),
      ...(nearest(tsconfigs, root)?.files ?? []),
    ],
    fingerprint: [
      relevantManifests.map(({ path, name, imports, exports, mainFiles }) => [
        cachedNameOf(path),
        name,
        imports,
        exports,
        mainFiles,
      ]),
      relevantTsconfigs.map(([folder, { fingerprint }]) => [cachedNameOf(folder), fingerprint]),
      // A tsconfig without `paths` matters too, because it hides the `paths` of a tsconfig in a folder above it.
      relevantTsconfigs.length > 0 && [...tsconfigs.keys()].map(cachedNameOf),
      [...filesByAlias.values()].map((files) => files.map(cachedNameOf)),
    ],
  };
}
