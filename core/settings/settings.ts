// Turns the options into the settings of a build. Nothing in core/ touches the disk: config/ supplies a `Disk`.
import { environment } from "../../runtime/platform/node.ts";
import { AdoptedModules } from "./adopted-modules.ts";
import type { Aliases } from "./aliases.ts";
import { checkOptions } from "./check-options.ts";
import { isNodeAssert, NON_NULL } from "./checks.ts";
import { chooseFiles, type FileChoice } from "./file-choice.ts";
import { implicitChecks } from "./implicit-checks.ts";
import { ModuleFiles } from "./module-files.ts";
import { createModules, type Modules } from "./modules.ts";
import type { Adoption, Options } from "./options.ts";
import { namesFrom, resolveFrom, type NameOf, type RealPath } from "./paths.ts";
import { Usage } from "./usage.ts";

/** What an integration knows about the build, which the defaults depend on. */
export interface BuildEnvironment {
  root: string;
  /** Whether the build tool's own mode is `production`. */
  isProduction?: boolean;
  /** Whether the user asked for a development build, although the build tool has set `NODE_ENV` to `production`. */
  isDevelopment?: boolean;
  /** Whether a coverage tool may be watching the output. */
  isCovered?: boolean;
  /** The folder in which `assertsite audit` keeps its state. Absent unless an audit runs the build. */
  audit?: string;
  /** Set while `assertsite run` runs the build. `addsNonNull` stands for its flag `--non-null`. */
  run?: { addsNonNull: boolean };
  /** The files that the options were read from. */
  configFiles?: string[];
  /** Whether `adopt` comes from a file in a folder above the project, which other projects read too. */
  isShared?: boolean;
  /** The version of assertsite. It is part of the fingerprint, because another version may emit other code. */
  version?: string;
}

/**
 * Answers the core's questions about the disk. Most are asked once, while the settings are created. Two
 * depend on the file at hand and are asked later: `realPath`, by `Settings.nameOf`, and the methods of `Aliases`, by
 * `Settings.modules`. They cannot be asked in advance, because a build finds its files as it goes.
 */
export interface Disk {
  realPath: RealPath;
  isFile(path: string): boolean;
  /** The packages that Node finds from a folder: each name, with its path. */
  packagesFrom(folder: string): Map<string, string>;
  /** `modules` are the `module` fields of the `adopt` entries that may be files of the project. */
  readAliases(modules: string[], root: string, nameOf: NameOf): Aliases;
}

/** The options, checked and with their defaults. They are frozen, so a change of the configuration creates new settings. */
export type Settings = Readonly<SettingsFields>;

interface SettingsFields
  extends FileChoice, Required<Pick<Options, "mode" | "root" | "values" | "effects" | "pure" | "redact" | "messages">> {
  modules: Modules;
  usage: Usage;
  /** See `BuildEnvironment.isCovered`. */
  isCovered: boolean;
  /** Whether the user gave `adopt`. If not, `node:assert` is adopted only because that is the default. */
  isAdoptGiven: boolean;
  /** The folder in which `assertsite audit` keeps its state. Absent unless an audit runs the build. */
  audit?: string;
  /** Whether `assertsite run` runs the build. */
  isRun: boolean;
  /** Absolute paths of the files that these settings were read from, for watchers and caches. */
  configFiles: string[];
  /** See `BuildEnvironment.isShared`. */
  isShared: boolean;
  nameOf: NameOf;
  /** The start of each `site.file`, before the path from the root: the `prefix` option and a slash, or nothing. */
  sitePrefix: string;
  /** Changes whenever the output for a file could change. Caches use it in their keys. */
  fingerprint: string;
}

/** A specifier never has a backslash, so a backslash in `module` is a Windows separator on every system. */
const withForwardSlashes = (entry: Adoption): Adoption =>
  typeof entry === "string" || !entry.module.includes("\\")
    ? entry
    : { ...entry, module: entry.module.replaceAll("\\", "/") };

export function createSettings(given: unknown, build: BuildEnvironment, disk: Disk): Settings {
  const { realPath, isFile, packagesFrom, readAliases } = disk;
  // A copy, so that the caller cannot change the settings afterwards through its own arrays.
  const options = JSON.parse(JSON.stringify(checkOptions(given))) as Options;
  const isProduction = build.isProduction || (!build.isDevelopment && environment("NODE_ENV") === "production");
  const {
    mode = isProduction ? "release" : "debug",
    values = true,
    effects = "keep",
    pure = [],
    redact = [],
    messages = "keep",
    observe = false,
  } = options;
  const adopt = options.adopt?.map(withForwardSlashes) ?? ["node:assert"];
  const root = resolveFrom(build.root, options.root ?? ".", realPath);
  const nameOf = namesFrom(root, realPath);
  const usage = new Usage(adopt);
  const choice = chooseFiles(
    options,
    nameOf,
    (folder) => packagesFrom(resolveFrom(root, folder, realPath)),
    usage.globs,
  );
  const adoptedModules = adopt.flatMap((entry) =>
    typeof entry === "string" || isNodeAssert(entry.module) ? [] : entry.module,
  );
  const aliases = readAliases(adoptedModules, root, nameOf);
  const files = new ModuleFiles((file) => isFile(`${root}/${file}`));
  // A release build leaves an `x!` unchecked unless it observes, so an audit has no reason to check it either.
  const checksNonNulls = (mode === "debug" || observe !== false) && !build.audit;
  const adoptedIndex = new AdoptedModules(adopt, { nameOf, aliases, files }, usage);
  const implicit = implicitChecks(build.run?.addsNonNull ? [...adopt, NON_NULL] : adopt);
  const modules = createModules(adoptedIndex, implicit, choice.covers).withNonNulls(checksNonNulls);
  return Object.freeze({
    ...choice,
    usage,
    mode,
    root,
    values,
    effects,
    pure,
    redact,
    messages,
    audit: build.audit,
    isRun: build.run !== undefined,
    isCovered: build.isCovered ?? false,
    configFiles: [...new Set([...(build.configFiles ?? []), ...aliases.configFiles])],
    modules,
    isAdoptGiven: options.adopt !== undefined,
    nameOf,
    sitePrefix: options.prefix ? `${options.prefix}/` : "",
    isShared: build.isShared ?? false,
    fingerprint: JSON.stringify([
      mode,
      nameOf(build.root),
      options.prefix,
      options.include,
      options.exclude,
      choice.namedDependencies,
      options.adopt,
      values,
      effects,
      pure,
      redact,
      messages,
      observe,
      build.audit,
      build.run,
      build.isCovered,
      build.version,
      aliases.fingerprint,
      files.fingerprint,
    ]),
  });
}
