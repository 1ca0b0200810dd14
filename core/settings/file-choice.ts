// Decides which files the `include`, `exclude` and `observe` options select. All paths are relative to the root.
import {
  dependencyMatcher,
  globsAtRealPaths,
  isDependency,
  namesDependency,
  type PackagesFrom,
} from "./dependencies.ts";
import type { Options } from "./options.ts";
import { globMatcher, patternsOf, type NameOf } from "./paths.ts";

/** An entry of `include` or `observe`. */
export interface GlobEntry {
  option: string;
  /** The glob as the user wrote it. */
  glob: string;
  /** The patterns with which to search the disk for its files. */
  patterns: string[];
  matches(file: string): boolean;
}

export interface FileChoice {
  /** Whether `include` and `exclude` allow the file to be transformed. */
  covers(file: string): boolean;
  /** Whether a release build observes the checks of the file. */
  observes(file: string): boolean;
  /** The entries of `include` and `observe`. */
  globs: GlobEntry[];
  /** Whether `exclude` has its default, which leaves out all dependencies except `namedDependencies`. */
  hasDefaultExclude: boolean;
  /** Patterns for the dependencies that `include` names, both as written and at their real paths. */
  namedDependencies: string[];
  /** Whether `include` names this file of a dependency, but the user's `exclude` leaves out all dependencies. */
  isIncludeOverridden(file: string): boolean;
}

/** Each entry that matches a file is added to `usedEntries`. */
export function chooseFiles(
  { include, exclude, observe = false }: Options,
  nameOf: NameOf,
  packagesFrom: PackagesFrom,
  usedEntries: Set<GlobEntry>,
): FileChoice {
  const hasDefaultExclude = !exclude;

  function createEntry(option: "include" | "observe", glob: string): GlobEntry {
    const globs = [glob, ...globsAtRealPaths(glob, packagesFrom, nameOf)];
    const matchesPath = globMatcher(globs, nameOf);
    const namesPackageOf = dependencyMatcher(globs, nameOf);
    // Only a glob that names a dependency overrides the default `exclude`. A glob such as `**/*.js` does not.
    const mustNamePackage = option === "include" && hasDefaultExclude;
    return {
      option,
      glob,
      patterns: globs.flatMap((each) => patternsOf(each, nameOf)),
      matches: (file) => (mustNamePackage && isDependency(file) ? namesPackageOf(file) : matchesPath(file)),
    };
  }

  function matchAndRecord(entries: GlobEntry[], file: string): boolean {
    const matching = entries.filter(({ matches }) => matches(file));
    for (const entry of matching) usedEntries.add(entry);
    return matching.length > 0;
  }

  const includeEntries = (include ?? []).map((glob) => createEntry("include", glob));
  const observeEntries = (Array.isArray(observe) ? observe : []).map((glob) => createEntry("observe", glob));
  const dependencyEntries = includeEntries.filter(({ glob }) => namesDependency(glob));
  // A workspace's own packages are linked into node_modules too. Excluding that folder must not exclude them.
  const excludedAtRealPaths = (exclude ?? [])
    .flatMap((glob) => globsAtRealPaths(glob, packagesFrom, nameOf))
    .filter(isDependency);
  const isExcluded = globMatcher([...(exclude ?? []), ...excludedAtRealPaths], nameOf);

  function isIncluded(file: string): boolean {
    if (include) return matchAndRecord(includeEntries, file);
    return !(hasDefaultExclude && isDependency(file));
  }

  return {
    covers: (file) => isIncluded(file) && !isExcluded(file),
    observes: (file) => observe === true || matchAndRecord(observeEntries, file),
    globs: [...includeEntries, ...observeEntries],
    hasDefaultExclude,
    namedDependencies: dependencyEntries.flatMap(({ patterns }) => patterns),
    isIncludeOverridden: (file) =>
      isDependency(file) &&
      isExcluded("node_modules/any/file.js") &&
      dependencyEntries.some(({ matches }) => matches(file)),
  };
}

/** Whether an integration may skip every file under `node_modules` without asking `covers`. */
export const skipsDependencies = ({ hasDefaultExclude, namedDependencies }: FileChoice): boolean =>
  hasDefaultExclude && namedDependencies.length === 0;
