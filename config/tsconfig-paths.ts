// The `paths` and `baseUrl` of the tsconfig.json or jsconfig.json in one folder.
import { basename, dirname, join, normalize, relative, resolve } from "node:path";
import type { PathsMatcher, TsConfigResult } from "get-tsconfig";
import { isFile, isInside } from "./folders.ts";
import { readTsconfig } from "./tsconfig.ts";
import { getTsconfig } from "./libraries.ts";

export interface TsPaths {
  /** Absolute paths to try in turn, for the first of its projects that has `importer`. */
  candidatesFor(specifier: string, importer?: string): string[];
  /** Where the source of a built file would be. */
  sourcesOf(built: string): string[];
  /** All the files that were read. */
  files: string[];
  /** What the answers depend on. Empty where there are none. */
  data: unknown[];
}

/** tsc reports a pattern that it cannot use, and get-tsconfig throws. */
function matcherOf(tsconfig: TsConfigResult): PathsMatcher | null {
  try {
    return getTsconfig().createPathsMatcher(tsconfig);
  } catch {
    return null;
  }
}

export function readTsPaths(path: string): TsPaths {
  const main = readTsconfig(path);
  // Templates split a folder's settings over files such as tsconfig.app.json. Another folder's tsconfig.json speaks for that folder.
  const parts = (Array.isArray(main.config.references) ? main.config.references : [])
    .map((reference) => resolve(dirname(path), String(reference?.path)))
    .filter((file) => basename(file) !== "tsconfig.json" && isFile(file));
  const all = [main, ...parts.map(readTsconfig)];
  const projects = all.flatMap((tsconfig) => {
    const match = matcherOf(tsconfig);
    return match ? [{ tsconfig, match }] : [];
  });
  const holds = projects.length > 1 ? projects.map(({ tsconfig }) => getTsconfig().createFilesMatcher(tsconfig)) : [];
  const outputs = all.flatMap(({ path: file, config: { compilerOptions: { outDir, rootDir } = {} } }) => {
    const from = (folder: unknown): string => resolve(dirname(file), String(folder));
    return outDir ? [{ outDir: from(outDir), rootDirs: (rootDir ? [rootDir] : ["src", "."]).map(from) }] : [];
  });
  const local = (absolute: string): string => relative(dirname(path), absolute);

  return {
    candidatesFor(specifier, importer) {
      const own = importer === undefined ? undefined : projects[holds.findIndex((has) => has(importer))];
      // get-tsconfig writes forward slashes on Windows too.
      return (own ? [own] : projects).flatMap(({ match }) => match(specifier).map((found) => normalize(found)));
    },
    sourcesOf: (built) =>
      outputs
        .filter(({ outDir }) => isInside(built, outDir))
        .flatMap(({ outDir, rootDirs }) => rootDirs.map((rootDir) => join(rootDir, relative(outDir, built)))),
    files: all.flatMap(({ texts }) => [...texts.keys()]),
    data: [
      ...projects.map(({ tsconfig: { config }, match }) => {
        const { paths = {}, baseUrl } = config.compilerOptions!;
        // Targets count from the file that gave them, which may be one that is extended.
        const targets = Object.keys(paths).map((key) => [key, match(key.replace("*", "_")).map(local)]);
        return [targets, baseUrl, holds.length > 0 && [config.files, config.include, config.exclude]];
      }),
      ...outputs.map(({ outDir, rootDirs }) => [outDir, ...rootDirs].map(local)),
    ],
  };
}
