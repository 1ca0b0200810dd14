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
  /** Set while `assertsite audit` runs the build. */
  audit?: string;
  /** The files that the options were read from. */
  configFiles?: string[];
}

/** The options, checked and with their defaults. */
export interface Settings extends Required<
  Pick<Options, "mode" | "root" | "values" | "effects" | "pure" | "redact" | "messages">
> {
  modules: Modules;
  /** Whether the user gave `adopt`. If not, `node:assert` is adopted only because that is the default. */
  isAdoptGiven: boolean;
  /** Set while `assertsite audit` runs the build. */
  audit?: string;
  /** Absolute paths of the files that these settings were read from, for watchers and caches. */
  configFiles: string[];
  nameOf: NameOf;
  /** Takes a path relative to `root`. */
  covers(file: string): boolean;
  /** Whether `exclude` has its default. */
  excludesDependencies: boolean;
  /** Whether `include` asks for a file that the default `exclude` holds back. */
  isHeldBack(file: string): boolean;
  /** Differs whenever the output for one file could, for the keys of caches. */
  fingerprint: string;
}

export function createSettings(given: unknown, host: Host, realPath: RealPath): Settings {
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
  } = options;
  const root = resolveFrom(host.root, options.root ?? ".", realPath);
  const nameOf = namesFrom(root, realPath);
  const isIncluded = include ? matcher(include, nameOf) : () => true;
  const isExcluded = matcher(exclude, nameOf);
  const askedFor = options.exclude ? [] : (include ?? []).filter((glob) => glob.includes("node_modules"));
  return {
    mode,
    root,
    values,
    effects,
    pure,
    redact,
    messages,
    audit: host.audit,
    configFiles: host.configFiles ?? [],
    modules: createModules(adopt, nameOf),
    isAdoptGiven: options.adopt !== undefined,
    nameOf,
    covers: (file) => isIncluded(file) && !isExcluded(file),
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
      host.audit,
    ]),
  };
}
