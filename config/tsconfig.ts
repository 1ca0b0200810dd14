import { existsSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { findTsconfig, parseTsconfig } from "get-tsconfig";
import { parse, printParseErrorCode, type ParseError } from "jsonc-parser";
import { checkOptions, InputError, type Options } from "../core/index.ts";
import { readText } from "./read-text.ts";

export const ENTRY = "assertsite/ts-transformer";

/** What a tsconfig says about assertsite, for hosts that are not started by ts-patch. */
export interface Config {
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

  override get(key: string): string | undefined {
    const path = /^readFileSync:(.*):utf8$/.exec(key)?.[1];
    if (path === undefined) return super.get(key);
    const text = readText(path);
    const errors: ParseError[] = [];
    parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
    if (errors[0]) {
      const line = text.slice(0, errors[0].offset).split("\n").length;
      this.problem ??= `line ${line} of ${basename(path)} is not JSON (${printParseErrorCode(errors[0].error)}). Correct it.`;
    }
    return text;
  }
}

/** `project` is a tsconfig or its folder, as for `tsc -p`. */
export function readConfig(project: string): Config {
  const path =
    existsSync(project) && statSync(project).isDirectory() ? resolve(project, "tsconfig.json") : resolve(project);
  if (!existsSync(path)) throw new InputError(`${path} does not exist. Name a tsconfig, or a folder that has one.`);
  try {
    const reader = new CheckedReader();
    const { plugins = [], outDir } = parseTsconfig(path, reader).compilerOptions ?? {};
    if (reader.problem) throw new Error(reader.problem);
    const entry = (plugins as Record<string, unknown>[]).find(({ transform }) =>
      /^assertsite\b/.test(String(transform)),
    );
    if (entry && entry.transform !== ENTRY)
      throw new Error(`unknown transform "${entry.transform}". Write "${ENTRY}".`);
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
