// The `imports` and `exports` of a package.json. A build's conditions are not known here, so all of them count.
import { dirname, join } from "node:path";
import { parseJson } from "./json.ts";
import { readText } from "./read-text.ts";

export interface Manifest {
  path: string;
  name?: string;
  imports?: Record<string, unknown>;
  exports?: unknown;
  /** The files that stand for the package where it has no `exports`. */
  mains: string[];
  dependencies: string[];
  scripts: string[];
}

/** A project may hold broken files of this name, as test data. They say nothing. */
export function readManifest(path: string): Manifest {
  let json: Record<string, unknown> = {};
  try {
    json = Object(parseJson(readText(path)).value) as typeof json;
  } catch {}
  const lists = [json.dependencies, json.devDependencies, json.peerDependencies, json.optionalDependencies];
  return {
    path,
    name: typeof json.name === "string" ? json.name : undefined,
    imports: json.imports ? (Object(json.imports) as Manifest["imports"]) : undefined,
    exports: json.exports,
    mains: [json.source, json.module, json.main].filter((main) => typeof main === "string"),
    scripts: Object.values(json.scripts ?? {}).map(String),
    dependencies: lists.flatMap((list) => Object.keys(list ?? {})),
  };
}

/** `@scope/name` of `@scope/name/file`. */
export const packageOf = (specifier: string): string => /^(@[^/]*\/)?[^/]*/.exec(specifier)![0];

function leavesOf(target: unknown): string[] {
  if (typeof target === "string") return [target];
  return typeof target === "object" && target !== null ? Object.values(target).flatMap(leavesOf) : [];
}

/** A key that is spelt out wins, and then the pattern that has the most before its `*`. */
function lookUp(map: Record<string, unknown>, request: string): string[] {
  if (Object.hasOwn(map, request)) return leavesOf(map[request]);
  const [best] = Object.keys(map)
    .map((key) => ({ key, parts: key.split("*") as [string, string] }))
    .filter(({ key, parts }) => parts.length === 2 && request.length >= key.length)
    .filter(({ parts: [head, tail] }) => request.startsWith(head) && request.endsWith(tail))
    .sort((a, b) => b.parts[0].length - a.parts[0].length || b.key.length - a.key.length);
  if (!best) return [];
  const middle = request.slice(best.parts[0].length, request.length - best.parts[1].length);
  return leavesOf(map[best.key]).map((target) => target.split("*").join(middle));
}

const inPackage = ({ path }: Manifest, targets: string[]): string[] =>
  targets.map((target) => join(dirname(path), target));

/** The absolute paths that `#specifier` may stand for. */
export function resolveImport(manifest: Manifest, specifier: string): string[] {
  return inPackage(
    manifest,
    lookUp(manifest.imports ?? {}, specifier).filter((target) => target.startsWith("./")),
  );
}

/** The packages, or files of theirs, that `#specifier` may stand for. */
export function redirectImport(manifest: Manifest, specifier: string): string[] {
  return lookUp(manifest.imports ?? {}, specifier).filter((target) => !/^[./#]/.test(target));
}

/** The absolute paths that a specifier which starts with the package's name may stand for. */
export function resolveExport(manifest: Manifest, specifier: string): string[] {
  const { exports, mains } = manifest;
  const request = `.${specifier.slice(manifest.name!.length)}`;
  if (!exports) return inPackage(manifest, request === "." && mains.length > 0 ? mains : [request]);
  const hasSubpaths = typeof exports === "object" && Object.keys(exports).some((key) => key.startsWith("."));
  return inPackage(manifest, lookUp(hasSubpaths ? (exports as Record<string, unknown>) : { ".": exports }, request));
}
