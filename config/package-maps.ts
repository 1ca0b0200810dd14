// Reads a package.json, and resolves specifiers through its `imports` and `exports`. The conditions of the build, such
// as "import" or "browser", are not known here, so the targets of all conditions are returned.
import { dirname, join } from "node:path";
import { attempt } from "../runtime/platform/attempt.ts";
import { parseJson } from "./json.ts";
import { readText } from "./read-text.ts";

/** The parts of a package.json that assertsite uses. */
export interface Manifest {
  path: string;
  name?: string;
  imports?: Record<string, unknown>;
  exports?: unknown;
  /** The `source`, `module` and `main` fields, which apply if the package has no `exports`. */
  mainFiles: string[];
  /** The names of the dependencies of every kind. */
  dependencies: string[];
  /** The command line of each script. */
  scripts: string[];
}

/** A project may contain a broken package.json as test data, so a file that cannot be read counts as empty. */
export function readManifest(path: string): Manifest {
  const json = Object(attempt(() => parseJson(readText(path)).value)) as Record<string, unknown>;
  const dependencyLists = [json.dependencies, json.devDependencies, json.peerDependencies, json.optionalDependencies];
  return {
    path,
    name: typeof json.name === "string" ? json.name : undefined,
    imports: json.imports ? (Object(json.imports) as Manifest["imports"]) : undefined,
    exports: json.exports,
    mainFiles: [json.source, json.module, json.main].filter((main) => typeof main === "string"),
    scripts: Object.values(json.scripts ?? {}).map(String),
    dependencies: dependencyLists.flatMap((list) => Object.keys(list ?? {})),
  };
}

/** For `@scope/name/file`, returns `@scope/name`. */
export const packageNameOf = (specifier: string): string => /^(@[^/]*\/)?[^/]*/.exec(specifier)![0];

/** The absolute paths that a specifier such as `#check` may resolve to. */
export function resolveImport(manifest: Manifest, specifier: string): string[] {
  const files = lookUp(manifest.imports ?? {}, specifier).filter((target) => target.startsWith("./"));
  return toAbsolutePaths(manifest, files);
}

/** The package specifiers that a specifier such as `#check` may resolve to, as with `"#check": "devlop"`. */
export function redirectImport(manifest: Manifest, specifier: string): string[] {
  return lookUp(manifest.imports ?? {}, specifier).filter((target) => !/^[./#]/.test(target));
}

/** The absolute paths that a specifier may resolve to, given that it starts with the package's name. */
export function resolveExport(manifest: Manifest, specifier: string): string[] {
  const { exports, mainFiles } = manifest;
  const subpath = `.${specifier.slice(manifest.name!.length)}`;
  if (!exports) return toAbsolutePaths(manifest, subpath === "." && mainFiles.length > 0 ? mainFiles : [subpath]);
  // `"exports": "./a.js"` is short for `"exports": { ".": "./a.js" }`.
  const hasSubpaths = typeof exports === "object" && Object.keys(exports).some((key) => key.startsWith("."));
  const subpathMap = hasSubpaths ? (exports as Record<string, unknown>) : { ".": exports };
  return toAbsolutePaths(manifest, lookUp(subpathMap, subpath));
}

/** As in Node, an exact key wins. Otherwise the pattern with the longest text before its `*` wins. */
function lookUp(subpathMap: Record<string, unknown>, subpath: string): string[] {
  if (Object.hasOwn(subpathMap, subpath)) return targetsOfAllConditions(subpathMap[subpath]);
  const [best] = Object.keys(subpathMap)
    .flatMap((key) => matchPattern(key, subpath) ?? [])
    .sort((a, b) => b.prefixLength - a.prefixLength || b.key.length - a.key.length);
  if (!best) return [];
  return targetsOfAllConditions(subpathMap[best.key]).map((target) => target.split("*").join(best.wildcard));
}

/** For example, the key `./lib/*.js` matches `./lib/check.js`, and the wildcard is `check`. */
function matchPattern(
  key: string,
  subpath: string,
): { key: string; prefixLength: number; wildcard: string } | undefined {
  const parts = key.split("*");
  if (parts.length !== 2 || subpath.length < key.length) return undefined;
  const [prefix, suffix] = parts as [string, string];
  if (!subpath.startsWith(prefix) || !subpath.endsWith(suffix)) return undefined;
  return { key, prefixLength: prefix.length, wildcard: subpath.slice(prefix.length, subpath.length - suffix.length) };
}

function targetsOfAllConditions(target: unknown): string[] {
  if (typeof target === "string") return [target];
  return typeof target === "object" && target !== null ? Object.values(target).flatMap(targetsOfAllConditions) : [];
}

function toAbsolutePaths({ path }: Manifest, targets: string[]): string[] {
  return targets.map((target) => join(dirname(path), target));
}
