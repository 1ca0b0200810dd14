import type { Aliases } from "./aliases.ts";
import { isNodeAssert } from "./checks.ts";
import { ModuleFiles } from "./module-files.ts";
import { createModules, type Modules } from "./modules.ts";
import { checkOptions, type Options } from "./options.ts";
import { matcher, namesFrom, resolveFrom, type NameOf, type RealPath } from "./paths.ts";

/** What a host knows that the defaults depend on. */
export interface Host {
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

/** What the settings need to know of the disk. */
export interface Disk {
  realPath: RealPath;
  isFile(path: string): boolean;
  /** `modules` are those of the `adopt` entries that may be the project's own files. */
  readAliases(modules: string[], root: string, nameOf: NameOf): Aliases;
}

/** The options, checked and with their defaults. */
export interface Settings extends Required<
  Pick<Options, "mode" | "root" | "values" | "effects" | "pure" | "redact" | "messages">
> {
  modules: Modules;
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
  /** Takes a path relative to `root`. */
  covers(file: string): boolean;
  /** Whether a release build observes the checks of such a file. */
  observes(file: string): boolean;
  /** The `include` and `observe` globs that no file has been seen to match so far. */
  unusedGlobs(): { option: string; glob: string }[];
  /** Whether `exclude` has its default. */
  excludesDependencies: boolean;
  /** Whether `include` asks for a file that the default `exclude` holds back. */
  isHeldBack(file: string): boolean;
  /** Differs whenever the output for one file could, for the keys of caches. */
  fingerprint: string;
}

/** The globs of an option, which remember whether a file has matched them. */
function trackGlobs(option: string, globs: string[], nameOf: NameOf) {
  const tracked = globs.map((glob) => ({ option, glob, test: matcher([glob], nameOf), isUsed: false }));
  return {
    matches(file: string): boolean {
      const matching = tracked.filter(({ test }) => test(file));
      for (const one of matching) one.isUsed = true;
      return matching.length > 0;
    },
    unused: (): ReturnType<Settings["unusedGlobs"]> => tracked.filter(({ isUsed }) => !isUsed),
  };
}

export function createSettings(given: unknown, host: Host, { realPath, isFile, readAliases }: Disk): Settings {
  const options = checkOptions(given);
  const isProduction = host.isProduction || (!host.isDevelopment && process.env.NODE_ENV === "production");
  const {
    mode = isProduction ? "release" : "debug",
    include,
    exclude = ["**/node_modules/**"],
    adopt = ["node:assert"],
    values = true,
    effects = "keep",
    pure = [],
    redact = [],
    messages = "keep",
    observe = false,
  } = options;
  const root = resolveFrom(host.root, options.root ?? ".", realPath);
  const nameOf = namesFrom(root, realPath);
  const included = trackGlobs("include", include ?? [], nameOf);
  const observed = trackGlobs("observe", Array.isArray(observe) ? observe : [], nameOf);
  const observes = (file: string): boolean => observe === true || observed.matches(file);
  const isExcluded = matcher(exclude, nameOf);
  const askedFor = options.exclude ? [] : (include ?? []).filter((glob) => glob.includes("node_modules"));
  const covers = (file: string): boolean => (!include || included.matches(file)) && !isExcluded(file);
  const adopted = adopt.flatMap((entry) =>
    typeof entry === "string" || isNodeAssert(entry.module) ? [] : entry.module,
  );
  const aliases = readAliases(adopted, root, nameOf);
  const files = new ModuleFiles((file) => isFile(`${root}/${file}`));
  // Unless it observes, a release build leaves an `x!` alone. So an audit has nothing to ask of it either.
  const modules = createModules(adopt, nameOf, aliases, files, covers).withNonNulls(
    (mode === "debug" || observe !== false) && !host.audit,
  );
  return {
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
    covers,
    observes,
    isShared: host.isShared ?? false,
    unusedGlobs: () => [...included.unused(), ...observed.unused()],
    excludesDependencies: !options.exclude,
    isHeldBack: matcher(askedFor, nameOf),
    fingerprint: JSON.stringify([
      mode,
      nameOf(host.root),
      include,
      exclude,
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
  };
}
