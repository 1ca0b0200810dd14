// Reads a tsconfig, and the assertsite options that it may hold in ts-patch's format:
//
//     { "compilerOptions": { "plugins": [{ "transform": "assertsite/ts-transformer", "adopt": [] }] } }
//
// The commands and the Node hook read these options too, so that they agree with a ts-patch build.
import { existsSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import type { TsConfigJsonResolved } from "get-tsconfig";
import { invalidTsconfig, optionsNotRead } from "../core/diagnostics/catalogue/configuration.ts";
import type { DiagnosticMessage } from "../core/diagnostics/define.ts";
import { checkOptions, InputError, printWarnings, type Options } from "../core/index.ts";
import { CONFIG_FILE, nearestConfigFile } from "./config-file.ts";
import { findUpward, isFile } from "./folders.ts";
import { lineAt, parseJson } from "./json.ts";
import { getTsconfig } from "./libraries.ts";
import { readText } from "./read-text.ts";

export const TRANSFORMER_MODULE = "assertsite/ts-transformer";

const PLUGIN_ENTRY_IN_TEXT = /transform["']?\s*:\s*["']assertsite\b/;

/** What a tsconfig says about assertsite. */
export interface TsconfigOptions {
  /** Absent if no tsconfig applies. */
  path?: string;
  root: string;
  /** Absent if the tsconfig has no plugin entry for assertsite. */
  options?: Options;
  outDir?: string;
}

export interface Tsconfig {
  path: string;
  /** The settings merged with those that it extends. After a `loadError`, only the file's own settings. */
  config: TsConfigJsonResolved;
  /** The text of this file and of each file that it extends, by path. */
  texts: Map<string, string>;
  /** The first syntax error in any of those files. */
  syntaxError?: DiagnosticMessage;
  /** Why one of those files could not be loaded. Usually an extended package is not installed. */
  loadError?: string;
}

/**
 * get-tsconfig 4 reads every file as UTF-8 and ignores syntax errors, so the plugin entry could be lost silently.
 * It looks in its cache before each access to the disk, so this class poses as the cache and does the reading.
 */
class TsconfigReader extends Map<string, string> {
  /** This is not thrown at once, because get-tsconfig would replace it with a vaguer error. */
  syntaxError?: DiagnosticMessage;
  readonly texts = new Map<string, string>();

  override get(key: string): string | undefined {
    // An extended file may be created later. `isFile` records the look-up, so that the settings are then reloaded.
    const lookedUp = /^existsSync:(.*\.json)$/.exec(key)?.[1];
    if (lookedUp !== undefined) isFile(resolve(lookedUp));
    const path = /^readFileSync:(.*):utf8$/.exec(key)?.[1];
    if (path === undefined) return super.get(key);
    const text = readText(path);
    this.texts.set(resolve(path), text);
    const { error } = parseJson(text);
    if (error) this.syntaxError ??= invalidTsconfig.syntax(basename(path), lineAt(text, error.offset), error.code);
    return text;
  }
}

/** Reads as much of a tsconfig as possible. Problems are returned, not thrown. */
export function readTsconfig(path: string): Tsconfig {
  const reader = new TsconfigReader();
  const { texts } = reader;
  try {
    return { path, config: getTsconfig().parseTsconfig(path, reader), texts, syntaxError: reader.syntaxError };
  } catch (error) {
    const config = Object(parseJson(texts.get(path) ?? "").value) as TsConfigJsonResolved;
    return { path, config, texts, syntaxError: reader.syntaxError, loadError: (error as Error).message };
  }
}

export const nearestTsconfig = (folder = process.cwd()): string | undefined => findUpward(folder, "tsconfig.json");

/** Reads the tsconfig that the user has named. As for `tsc -p`, `project` is the file or its folder. */
export function readTsconfigOptions(project: string): TsconfigOptions {
  const isFolder = existsSync(project) && statSync(project).isDirectory();
  const path = isFolder ? resolve(project, "tsconfig.json") : resolve(project);
  if (!existsSync(path)) throw new InputError(invalidTsconfig.notFound(path));
  const tsconfig = readTsconfig(path);
  if (tsconfig.loadError && !tsconfig.syntaxError) {
    throw new InputError({ file: path, ...invalidTsconfig.notLoaded(tsconfig.loadError) });
  }
  return optionsIn(tsconfig);
}

/**
 * Reads the tsconfig nearest to `root`, the working directory. One in a parent folder may belong to another project, so
 * it applies only if it has a plugin entry for assertsite.
 */
export function findTsconfigOptions(root = process.cwd()): TsconfigOptions {
  const path = nearestTsconfig(root);
  if (path === undefined) return { root };
  const tsconfig = readTsconfig(path);
  const isInWorkingDirectory = path === join(root, "tsconfig.json");
  const mentionsPlugin = [...tsconfig.texts.values()].some((text) => PLUGIN_ENTRY_IN_TEXT.test(text));
  if (!isInWorkingDirectory && !mentionsPlugin) return { root };

  const found = optionsIn(tsconfig);
  // An extended package is often not installed where a program is only run, so that alone is not an error.
  if (tsconfig.loadError && !found.options) {
    // The entry is in an extended file, and its options cannot be worked out without the file that is missing.
    if (mentionsPlugin) throw new InputError({ file: path, ...invalidTsconfig.notLoaded(tsconfig.loadError) });
    if (!nearestConfigFile(root)) {
      printWarnings([{ file: path, ...optionsNotRead.inMissingBaseTsconfig(tsconfig.loadError, CONFIG_FILE) }]);
    }
  }
  return found.options || isInWorkingDirectory ? found : { root };
}

/** A faster `findTsconfigOptions`. The libraries that parse a tsconfig are slow to load, so the text is searched first. */
export function findRootAndOptions(root = process.cwd()): Pick<TsconfigOptions, "root" | "options"> {
  const path = nearestTsconfig(root);
  const mayHaveOptions = path !== undefined && /assertsite|extends/.test(readText(path));
  return mayHaveOptions ? findTsconfigOptions(root) : { root };
}

function optionsIn({ path, config, syntaxError }: Tsconfig): TsconfigOptions {
  if (syntaxError) throw new InputError({ file: path, ...syntaxError });
  const { plugins = [], outDir } = config.compilerOptions ?? {};
  const entry = findPluginEntry(path, plugins);
  const root = dirname(path);
  return { path, root, options: entry && optionsOfEntry(path, entry), outDir: outDir && resolve(root, String(outDir)) };
}

function findPluginEntry(path: string, plugins: unknown): Record<string, unknown> | undefined {
  if (!Array.isArray(plugins)) throw new InputError({ file: path, ...invalidTsconfig.pluginsNotAList() });
  const entry = plugins.find((plugin) => /^assertsite\b/.test(String(plugin?.transform)));
  if (entry && entry.transform !== TRANSFORMER_MODULE) {
    throw new InputError({ file: path, ...invalidTsconfig.unknownTransform(entry.transform, TRANSFORMER_MODULE) });
  }
  return entry;
}

function optionsOfEntry(path: string, entry: Record<string, unknown>): Options {
  // These three keys are for ts-patch.
  const { transform: _transform, name: _name, type: _type, ...options } = entry;
  try {
    return checkOptions(options);
  } catch (error) {
    throw error instanceof InputError ? new InputError({ ...error.problems[0]!, file: path }) : error;
  }
}
