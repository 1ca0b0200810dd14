// Resolves specifiers through the `paths` and `baseUrl` of one folder's tsconfig.json or jsconfig.json, and maps built
// files back to their sources through its `outDir`.
import { basename, dirname, join, normalize, relative, resolve } from "node:path";
import type { PathsMatcher } from "get-tsconfig";
import { attempt } from "../runtime/platform/attempt.ts";
import { isFile, isInside } from "./folders.ts";
import { getTsconfig } from "./libraries.ts";
import { readTsconfig, type Tsconfig } from "./tsconfig.ts";

export interface TsPaths {
  /** The absolute paths to try, in order. If the folder has several tsconfigs, the first to include `importer` is used. */
  candidatesFor(specifier: string, importer?: string): string[];
  /** The paths at which the source of a built file may be. For `dist/a.js`, one of them is `src/a.js`. */
  sourcesOf(builtFile: string): string[];
  /** All the files that were read. */
  files: string[];
  /** The data that the results depend on. It is empty if the tsconfigs have no `paths`, `baseUrl` or `outDir`. */
  fingerprint: unknown[];
}

interface PathMapping {
  tsconfig: Tsconfig;
  match: PathsMatcher;
}

interface OutputMapping {
  outDir: string;
  rootDirs: string[];
}

export function readTsPaths(path: string): TsPaths {
  const tsconfigs = readWithReferences(path);
  const pathMappings = tsconfigs.flatMap((tsconfig) => pathMappingOf(tsconfig) ?? []);
  const outputMappings = tsconfigs.flatMap((tsconfig) => outputMappingOf(tsconfig) ?? []);
  const dependsOnImporter = pathMappings.length > 1;
  const fileMatchers = dependsOnImporter
    ? pathMappings.map(({ tsconfig }) => getTsconfig().createFilesMatcher(tsconfig))
    : [];
  const toRelative = (absolute: string): string => relative(dirname(path), absolute);

  function mappingsFor(importer: string | undefined): PathMapping[] {
    const index = importer === undefined ? -1 : fileMatchers.findIndex((includes) => includes(importer));
    return index === -1 ? pathMappings : [pathMappings[index]!];
  }

  function fingerprintOf({ tsconfig: { config }, match }: PathMapping): unknown {
    const { paths = {}, baseUrl } = config.compilerOptions!;
    // A target is relative to the file that declares it, which may be an extended one. So each is resolved first.
    const targets = Object.keys(paths).map((key) => [key, match(key.replace("*", "_")).map(toRelative)]);
    return [targets, baseUrl, dependsOnImporter && [config.files, config.include, config.exclude]];
  }

  return {
    // get-tsconfig 4 returns forward slashes on Windows too, so its paths are normalized.
    candidatesFor: (specifier, importer) =>
      mappingsFor(importer).flatMap(({ match }) => match(specifier).map((candidate) => normalize(candidate))),
    sourcesOf: (builtFile) =>
      outputMappings
        .filter(({ outDir }) => isInside(builtFile, outDir))
        .flatMap(({ outDir, rootDirs }) => rootDirs.map((rootDir) => join(rootDir, relative(outDir, builtFile)))),
    files: tsconfigs.flatMap(({ texts }) => [...texts.keys()]),
    fingerprint: [
      ...pathMappings.map(fingerprintOf),
      ...outputMappings.map(({ outDir, rootDirs }) => [outDir, ...rootDirs].map(toRelative)),
    ],
  };
}

/**
 * Project templates split one folder's settings over referenced files such as tsconfig.app.json, so those are read too.
 * A referenced tsconfig.json is left out, because it applies to its own folder.
 */
function readWithReferences(path: string): Tsconfig[] {
  const main = readTsconfig(path);
  const references = Array.isArray(main.config.references) ? main.config.references : [];
  const referencedFiles = references
    .map((reference) => resolve(dirname(path), String(reference?.path)))
    .filter((file) => basename(file) !== "tsconfig.json" && isFile(file));
  return [main, ...referencedFiles.map(readTsconfig)];
}

function pathMappingOf(tsconfig: Tsconfig): PathMapping | undefined {
  // get-tsconfig 4 throws on an invalid pattern. Reporting that is left to tsc.
  const match = attempt(() => getTsconfig().createPathsMatcher(tsconfig));
  return match ? { tsconfig, match } : undefined;
}

function outputMappingOf({ path, config }: Tsconfig): OutputMapping | undefined {
  const { outDir, rootDir } = config.compilerOptions ?? {};
  if (!outDir) return undefined;
  const toAbsolute = (folder: unknown): string => resolve(dirname(path), String(folder));
  // Without `rootDir`, the two usual source folders are tried.
  return { outDir: toAbsolute(outDir), rootDirs: (rootDir ? [rootDir] : ["src", "."]).map(toAbsolute) };
}
