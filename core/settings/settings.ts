// Turns checked options into the settings of a build. Nothing in core/ touches the disk: config/ supplies a `Disk`.
import { environment } from "../../runtime/platform/node.ts";
import type { Aliases } from "./aliases.ts";
import { isNodeAssert } from "./checks.ts";
import { chooseFiles, type FileChoice } from "./file-choice.ts";
import { ModuleFiles } from "./module-files.ts";
import { createModules, type Modules } from "./modules.ts";
import { checkOptions, type Adoption, type Options } from "./options.ts";
import { namesFrom, resolveFrom, type NameOf, type RealPath } from "./paths.ts";
import { Usage } from "./usage.ts";

/** What a host knows that the defaults depend on. */
export interface BuildEnvironment {
  root: string;
  /** Whether the host's own mode is `production`. */
  isProduction?: boolean;
  /** Whether the user asked the host for a development build, and the host set `NODE_ENV` all the same. */
  isDevelopment?: boolean;
  /** Whether a coverage tool may be watching the output. */
  isCovered?: boolean;
  /** Set while `assertsite audit` runs the build. */
  audit?: string;
  /** The files that the options were read from. */
  configFiles?: string[];
  /** Whether `adopt` comes from a file in a folder above the project, which other projects read too. */
  isShared?: boolean;
  /** This package's, since another version may write other code. */
  version?: string;
}

/**
 * The collaborator that answers questions about the disk. Most are asked once, while the settings are created. Two
 * depend on the file at hand and are asked later: `realPath`, by `Settings.nameOf`, and the methods of `Aliases`, by
 * `Settings.modules`.
 */
export interface Disk {
  realPath: RealPath;
  isFile(path: string): boolean;
  /** The packages that Node finds from a folder: each name, with its path. */
  packagesFrom(folder: string): Map<string, string>;
  /** `modules` are those of the `adopt` entries that may be the project's own files. */
  readAliases(modules: string[], root: string, nameOf: NameOf): Aliases;
}

/** The options, checked and with their defaults. They are frozen, so a change of the configuration makes new ones. */
export type Settings = Readonly<SettingsFields>;

interface SettingsFields
  extends FileChoice, Required<Pick<Options, "mode" | "root" | "values" | "effects" | "pure" | "redact" | "messages">> {
  modules: Modules;
  usage: Usage;
  /** See `Host.isCovered`. */
  isCovered: boolean;
  /** Whether the user gave `adopt`. If not, `node:assert` is adopted only because that is the default. */
  isAdoptGiven: boolean;
  /** Set while `assertsite audit` runs the build. */
  audit?: string;
  /** Absolute paths of the files that these settings were read from, for watchers and caches. */
  configFiles: string[];
  /** See `Host.isShared`. */
  isShared: boolean;
  nameOf: NameOf;
  /** What a `site.file` has before the path from the root: the `prefix` option and a slash, or nothing. */
  sitePrefix: string;
  /** Differs whenever the output for one file could, for the keys of caches. */
  fingerprint: string;
}

/** No specifier has a backslash, so one in a `module` is Windows' separator, on whatever system it is read. */
const portable = (entry: Adoption): Adoption =>
  typeof entry === "string" || !entry.module.includes("\\")
    ? entry
    : { ...entry, module: entry.module.replaceAll("\\", "/") };

export function createSettings(given: unknown, host: BuildEnvironment, disk: Disk): Settings {
  const { realPath, isFile, packagesFrom, readAliases } = disk;
  // A copy, so that the caller cannot change the settings afterwards through its own arrays.
  const options = JSON.parse(JSON.stringify(checkOptions(given))) as Options;
  const isProduction = host.isProduction || (!host.isDevelopment && environment("NODE_ENV") === "production");
  const {
    mode = isProduction ? "release" : "debug",
    values = true,
    effects = "keep",
    pure = [],
    redact = [],
    messages = "keep",
    observe = false,
  } = options;
  const adopt = options.adopt?.map(portable) ?? ["node:assert"];
  const root = resolveFrom(host.root, options.root ?? ".", realPath);
  const nameOf = namesFrom(root, realPath);
  const usage = new Usage(adopt);
  const choice = chooseFiles(
    options,
    nameOf,
    (folder) => packagesFrom(resolveFrom(root, folder, realPath)),
    usage.globs,
  );
  const adopted = adopt.flatMap((entry) =>
    typeof entry === "string" || isNodeAssert(entry.module) ? [] : entry.module,
  );
  const aliases = readAliases(adopted, root, nameOf);
  const files = new ModuleFiles((file) => isFile(`${root}/${file}`));
  // Unless it observes, a release build leaves an `x!` alone. So an audit has nothing to ask of it either.
  const modules = createModules(adopt, nameOf, aliases, files, choice.covers, usage).withNonNulls(
    (mode === "debug" || observe !== false) && !host.audit,
  );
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
    audit: host.audit,
    isCovered: host.isCovered ?? false,
    configFiles: [...new Set([...(host.configFiles ?? []), ...aliases.configFiles])],
    modules,
    isAdoptGiven: options.adopt !== undefined,
    nameOf,
    sitePrefix: options.prefix ? `${options.prefix}/` : "",
    isShared: host.isShared ?? false,
    fingerprint: JSON.stringify([
      mode,
      nameOf(host.root),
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
      host.audit,
      host.isCovered,
      host.version,
      aliases.fingerprint,
      files.fingerprint,
    ]),
  });
}
