import { existsSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { findTsconfig, parseTsconfig } from "get-tsconfig";
import { checkOptions, InputError, type Options } from "../core/index.ts";

export const ENTRY = "assertsite/ts-transformer";

/** What a tsconfig says about assertsite, for hosts that are not started by ts-patch. */
export interface Config {
  path?: string;
  root: string;
  /** Absent where the tsconfig has no entry for us. */
  options?: Options;
  outDir?: string;
}

/** `project` is a tsconfig or its folder, as for `tsc -p`. */
export function readConfig(project: string): Config {
  const path =
    existsSync(project) && statSync(project).isDirectory() ? resolve(project, "tsconfig.json") : resolve(project);
  if (!existsSync(path)) throw new InputError(`${path} does not exist. Name a tsconfig, or a folder that has one.`);
  try {
    const { plugins, outDir } = parseTsconfig(path).compilerOptions ?? {};
    const entry = (plugins as Record<string, unknown>[] | undefined)?.find((plugin) => plugin.transform === ENTRY);
    const { transform: _transform, name: _name, type: _type, ...options } = entry ?? {};
    const root = dirname(path);
    return { path, root, options: entry && checkOptions(options), outDir: outDir && resolve(root, outDir) };
  } catch (error) {
    throw new InputError(`${path}: ${(error as Error).message.replace(/^assertsite: /, "")}`);
  }
}

export const nearestTsconfig = (): string | undefined => findTsconfig(process.cwd());

/** A tsconfig further up counts only if it has our entry: otherwise it may well belong to another project. */
export function findConfig(): Config {
  const root = process.cwd();
  const path = nearestTsconfig();
  const config = path === undefined ? undefined : readConfig(path);
  return config && (config.options || config.path === join(root, "tsconfig.json")) ? config : { root };
}
