// What `init` reads from one package of the project: the tools that it uses, their versions, and where it builds to.
import { join, posix } from "node:path";
import { packagesFrom } from "../../config/installed-packages.ts";
import { parseJson } from "../../config/json.ts";
import { readManifest } from "../../config/package-maps.ts";
import { readText } from "../../config/read-text.ts";
import { readTsconfig } from "../../config/tsconfig.ts";
import { attempt } from "../../runtime/platform/attempt.ts";
import { KNOWN_TOOLS, type KnownTool } from "./tools.ts";

export interface ProjectPackage {
  /** The folder's path from the root, such as `.` or `packages/app`. */
  name: string;
  /** Absolute. */
  folder: string;
  /** All the fields of its package.json. */
  fields: Record<string, unknown>;
  /** The words of each command in its scripts. `a -x && b` is two commands. */
  commands: string[][];
  tools: KnownTool[];
  /** The source files that may be its entry, the likeliest first. */
  entryFiles: string[];
}

const USUAL_ENTRY_FILE = /^(src\/)?(main|index|server|app)\.[cm]?[jt]s$/;

/** A path that needs no quoting. Only such a path is put into a command for the user to copy. */
const PLAIN_PATH = /^[\w./-]+$/;

/** `name` and `sources` are paths from `root`. */
export function readProjectPackage(root: string, name: string, sources: string[]): ProjectPackage {
  const folder = join(root, name);
  const { dependencies, scripts, mainFiles } = readManifest(join(folder, "package.json"));
  const commands = scripts.flatMap((script) => script.split(/[;&|()]+/)).map((command) => command.trim().split(/\s+/));

  const mentioned = new Set([...dependencies, ...commands.flat()]);
  const found = KNOWN_TOOLS.filter(({ signs }) => signs.some((sign) => mentioned.has(sign)));
  const tools = found.filter((tool) => !found.some(({ replaces }) => replaces?.includes(tool.name)));

  const ownSources = sources
    .map((source) => posix.relative(name, source))
    .filter((path) => !path.startsWith("../") && PLAIN_PATH.test(path));
  const entryFiles = [
    ...mainFiles.map((path) => posix.normalize(path)).filter((path) => ownSources.includes(path)),
    ...ownSources.filter((path) => USUAL_ENTRY_FILE.test(path)),
  ];
  return { name, folder, fields: readFields(folder), commands, tools, entryFiles };
}

/** A package.json that is missing or damaged has no fields. */
function readFields(folder: string): Record<string, unknown> {
  return Object(attempt(() => parseJson(readText(join(folder, "package.json"))).value)) as Record<string, unknown>;
}

/** The values of a flag, written as `--flag value` or `--flag=value`. */
export function flagValues(command: string[], flag: RegExp): string[] {
  const words = command.flatMap((word) => (word.startsWith("-") ? word.split("=") : word));
  return words.filter((word, index) => index > 0 && flag.test(words[index - 1]!) && PLAIN_PATH.test(word));
}

/** The installed version of a dependency, or else the lowest version that package.json allows, if it names one. */
export function versionOf(dependency: string, { folder, fields }: ProjectPackage): string | undefined {
  const installed = packagesFrom(folder).get(dependency);
  const lists = [fields.devDependencies, fields.dependencies] as (Record<string, unknown> | undefined)[];
  const candidates = [installed && readFields(installed).version, ...lists.map((list) => list?.[dependency])];
  return candidates.map((candidate) => /^[\^~]?(\d+(\.\d+)*)/.exec(String(candidate))?.[1]).find(Boolean);
}

/** The folders that the package builds to, according to a flag in its scripts, its tools' defaults, or its tsconfig. */
export function outputFoldersOf({ folder, commands, tools }: ProjectPackage): string[] {
  if (!tools.some(({ outputs }) => outputs)) return [];
  const fromFlags = commands.flatMap((command) => flagValues(command, /^--(out-?dir|dist-dir)$/i));
  const fromDefaults = tools.flatMap(({ outputs = [] }) => outputs);
  const { outDir } = readTsconfig(join(folder, "tsconfig.json")).config.compilerOptions ?? {};
  const fromTsconfig = typeof outDir === "string" && PLAIN_PATH.test(outDir) ? [outDir] : [];
  const folders = [fromFlags, fromDefaults, fromTsconfig].find((list) => list.length > 0) ?? [];
  return [...new Set(folders.map((path) => posix.normalize(path)))];
}
