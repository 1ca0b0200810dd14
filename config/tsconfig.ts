import { existsSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import type { TsConfigJsonResolved } from "get-tsconfig";
import { checkOptions, InputError, type Options } from "../core/index.ts";
import { printable } from "../runtime/report/text.ts";
import { nearestConfigFile, CONFIG_FILE } from "./config-file.ts";
import { isFile, folderAndAncestors } from "./folders.ts";
import { lineAt, parseJson } from "./json.ts";
import { readText } from "./read-text.ts";
import { getTsconfig } from "./libraries.ts";

export const TRANSFORMER_MODULE = "assertsite/ts-transformer";

/** What a tsconfig says about assertsite, for hosts that are not started by ts-patch. */
export interface TsconfigOptions {
  path?: string;
  root: string;
  /** Absent where the tsconfig has no entry for us. */
  options?: Options;
  outDir?: string;
}

/**
 * get-tsconfig takes every file for UTF-8 and passes over syntax errors, so our entry could get lost without a word.
 * It asks its cache before it reads a file, which is where this steps in.
 */
class CheckedReader extends Map<string, string> {
  /** Kept for later, since get-tsconfig replaces an error that is thrown here with a vaguer one. */
  problem?: string;
  readonly texts = new Map<string, string>();

  override get(key: string): string | undefined {
    // A file that a tsconfig extends may be created later, so the look-up is repeated where it is recorded.
    const wanted = /^existsSync:(.*\.json)$/.exec(key)?.[1];
    if (wanted !== undefined) isFile(resolve(wanted));
    const path = /^readFileSync:(.*):utf8$/.exec(key)?.[1];
    if (path === undefined) return super.get(key);
    const text = readText(path);
    this.texts.set(resolve(path), text);
    const { error } = parseJson(text);
    if (error) {
      this.problem ??= `line ${lineAt(text, error.offset)} of ${basename(path)} is not JSON (${error.code}). Correct it.`;
    }
    return text;
  }
}

interface Tsconfig {
  path: string;
  /** Where a file that it extends is missing, what it says itself. */
  config: TsConfigJsonResolved;
  /** By path, it and the files that it extends. */
  texts: Map<string, string>;
  /** Why one of those is not JSON. */
  broken?: string;
  /** Why one of those was not read. */
  missing?: string;
}

/** Reads as much of a tsconfig as can be read. */
export function readTsconfig(path: string): Tsconfig {
  const reader = new CheckedReader();
  const { texts } = reader;
  try {
    return { path, config: getTsconfig().parseTsconfig(path, reader), texts, broken: reader.problem };
  } catch (error) {
    const config = Object(parseJson(texts.get(path) ?? "").value) as TsConfigJsonResolved;
    return { path, config, texts, broken: reader.problem, missing: (error as Error).message };
  }
}

function configOf({ path, config }: Tsconfig, problem: string | undefined): TsconfigOptions {
  try {
    if (problem) throw new Error(problem);
    const { plugins = [], outDir } = config.compilerOptions ?? {};
    const entry = (plugins as Record<string, unknown>[]).find(({ transform }) =>
      /^assertsite\b/.test(String(transform)),
    );
    if (entry && entry.transform !== TRANSFORMER_MODULE)
      throw new Error(`unknown transform "${entry.transform}". Write "${TRANSFORMER_MODULE}".`);
    const { transform: _transform, name: _name, type: _type, ...options } = entry ?? {};
    const root = dirname(path);
    return { path, root, options: entry && checkOptions(options), outDir: outDir && resolve(root, outDir) };
  } catch (error) {
    throw new InputError(`${path}: ${(error as Error).message.replace(/^assertsite: /, "")}`);
  }
}

/** `project` is a tsconfig or its folder, as for `tsc -p`. */
export function readTsconfigOptions(project: string): TsconfigOptions {
  const path =
    existsSync(project) && statSync(project).isDirectory() ? resolve(project, "tsconfig.json") : resolve(project);
  if (!existsSync(path)) throw new InputError(`${path} does not exist. Name a tsconfig, or a folder that has one.`);
  const tsconfig = readTsconfig(path);
  return configOf(tsconfig, tsconfig.broken ?? tsconfig.missing);
}

export const nearestTsconfig = (): string | undefined =>
  folderAndAncestors(process.cwd())
    .map((folder) => join(folder, "tsconfig.json"))
    .find(isFile);

/** What `findConfig` gives of the options. Most tsconfigs can hold none, and the libraries that read one are slow to load. */
export function findRootAndOptions(): Pick<TsconfigOptions, "root" | "options"> {
  const path = nearestTsconfig();
  return path !== undefined && /assertsite|extends/.test(readText(path))
    ? findTsconfigOptions()
    : { root: process.cwd() };
}

/**
 * A tsconfig further up counts only if it has our entry: otherwise it may well belong to another project.
 * What a tsconfig extends is often not installed where a program is only run, so that is no reason to stop.
 */
export function findTsconfigOptions(): TsconfigOptions {
  const root = process.cwd();
  const path = nearestTsconfig();
  if (path === undefined) return { root };
  const tsconfig = readTsconfig(resolve(path));
  const { texts, broken, missing } = tsconfig;
  const isOwn = tsconfig.path === join(root, "tsconfig.json");
  const namesUs = [...texts.values()].some((text) => /transform["']?\s*:\s*["']assertsite\b/.test(text));
  if (!isOwn && !namesUs) return { root };
  const config = configOf(tsconfig, broken);
  if (missing && !config.options) {
    // Our entry is in a file that it extends, and what else those say cannot be told.
    if (namesUs) return configOf(tsconfig, missing);
    if (!nearestConfigFile(root)) {
      const advice = `Options that it may hold are not used. Keep them in ${CONFIG_FILE}, which may be empty.`;
      console.warn(printable(`assertsite: ${tsconfig.path}: ${missing} ${advice}`));
    }
  }
  return config.options || isOwn ? config : { root };
}
