// Which files the options include, exclude and observe.
import { dependencyMatcher, installedAs, isDependency, namesDependency, type PackagesFrom } from "./dependencies.ts";
import type { Options } from "./options.ts";
import { matcher, patternsOf, type NameOf } from "./paths.ts";

/** An entry of `include` or `observe`. */
export interface GlobEntry {
  option: string;
  glob: string;
  /** What to search the disk for, from the root. */
  patterns: string[];
  matches(file: string): boolean;
}

/** All paths are relative to the root. */
export interface FileChoice {
  covers(file: string): boolean;
  /** Whether a release build observes the checks of such a file. */
  observes(file: string): boolean;
  /** The entries of `include` and `observe`. */
  globs: GlobEntry[];
  /** Whether `exclude` has its default, which leaves out all dependencies but `namedDependencies`. */
  hasDefaultExclude: boolean;
  /** Patterns for what `include` names under `node_modules`, where that really is. */
  namedDependencies: string[];
  /** Whether `include` names this file of a dependency, and an `exclude` that was given leaves out all dependencies. */
  isIncludeOverridden(file: string): boolean;
}

/** Each glob that matches a file is added to `used`. */
export function chooseFiles(
  { include, exclude, observe = false }: Options,
  nameOf: NameOf,
  packagesFrom: PackagesFrom,
  used: Set<GlobEntry>,
): FileChoice {
  function entryOf(option: string, glob: string): GlobEntry {
    const places = [glob, ...installedAs(glob, packagesFrom, nameOf)];
    const [reaches, names] = [matcher(places, nameOf), dependencyMatcher(places, nameOf)];
    const mustName = option === "include" && !exclude;
    const matches = (file: string): boolean => (mustName && isDependency(file) ? names(file) : reaches(file));
    return { option, glob, patterns: places.flatMap((place) => patternsOf(place, nameOf)), matches };
  }
  function isAmong(entries: GlobEntry[], file: string): boolean {
    const matching = entries.filter(({ matches }) => matches(file));
    for (const entry of matching) used.add(entry);
    return matching.length > 0;
  }

  const included = (include ?? []).map((glob) => entryOf("include", glob));
  const observed = (Array.isArray(observe) ? observe : []).map((glob) => entryOf("observe", glob));
  const named = included.filter(({ glob }) => namesDependency(glob));
  // A workspace's own packages are linked into node_modules too, and to exclude that folder never meant them.
  const installed = (exclude ?? []).flatMap((glob) => installedAs(glob, packagesFrom, nameOf)).filter(isDependency);
  const isExcluded = matcher([...(exclude ?? []), ...installed], nameOf);
  return {
    covers: (file) => (include ? isAmong(included, file) : !!exclude || !isDependency(file)) && !isExcluded(file),
    observes: (file) => observe === true || isAmong(observed, file),
    globs: [...included, ...observed],
    hasDefaultExclude: !exclude,
    namedDependencies: named.flatMap(({ patterns }) => patterns),
    isIncludeOverridden: (file) =>
      isDependency(file) && isExcluded("node_modules/any/file.js") && named.some(({ matches }) => matches(file)),
  };
}

/** Whether a host may pass over `node_modules` without asking. */
export const skipsDependencies = ({ hasDefaultExclude, namedDependencies }: FileChoice): boolean =>
  hasDefaultExclude && namedDependencies.length === 0;
