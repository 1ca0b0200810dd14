import { createModules, type Modules } from "./modules.ts";
import { checkOptions, type Options } from "./options.ts";
import { matcher, relativeTo, resolveFrom } from "./paths.ts";

/** What a host knows that the defaults depend on. */
export interface Host {
  root: string;
  /** Whether the host's own mode is `production`. */
  isProduction?: boolean;
  /** Whether the user asked the host for a development build, and the host set `NODE_ENV` all the same. */
  isDevelopment?: boolean;
}

/** The options, checked and with their defaults. */
export interface Settings extends Required<Pick<Options, "mode" | "root" | "values" | "effects" | "messages">> {
  modules: Modules;
  /** Takes a path relative to `root`. */
  covers(file: string): boolean;
  /** Whether `exclude` has its default. */
  excludesDependencies: boolean;
  /** Whether `include` asks for a file that the default `exclude` holds back. */
  isHeldBack(file: string): boolean;
  /** Differs whenever the output for one file could, for the keys of caches. */
  fingerprint: string;
}

export function createSettings(given: unknown, host: Host): Settings {
  const options = checkOptions(given);
  const isProduction = host.isProduction || (!host.isDevelopment && process.env.NODE_ENV === "production");
  const {
    mode = isProduction ? "release" : "debug",
    include,
    exclude = ["**/node_modules/**"],
    adopt = ["node:assert"],
    values = true,
    effects = "keep",
    messages = "keep",
  } = options;
  const root = resolveFrom(host.root, options.root ?? ".");
  const isIncluded = include ? matcher(include, root) : () => true;
  const isExcluded = matcher(exclude, root);
  const askedFor = options.exclude ? [] : (include ?? []).filter((glob) => glob.includes("node_modules"));
  return {
    mode,
    root,
    values,
    effects,
    messages,
    modules: createModules(adopt, root),
    covers: (file) => isIncluded(file) && !isExcluded(file),
    excludesDependencies: !options.exclude,
    isHeldBack: matcher(askedFor, root),
    fingerprint: JSON.stringify([
      mode,
      relativeTo(root, host.root),
      include,
      exclude,
      adopt,
      values,
      effects,
      messages,
    ]),
  };
}
