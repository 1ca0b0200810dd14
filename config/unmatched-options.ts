import { resolve } from "node:path";
import type { Settings } from "../core/index.ts";
import { namesDependency } from "../core/settings/dependencies.ts";
import type { GlobEntry } from "../core/settings/file-choice.ts";
import { isPath } from "../core/settings/paths.ts";
import { printable } from "../runtime/report/text.ts";
import { findScript } from "./folders.ts";
import { globs } from "./libraries.ts";

function matchesNoFile({ glob, patterns, matches }: GlobEntry, { root, nameOf, hasDefaultExclude }: Settings): boolean {
  const ignore = hasDefaultExclude && !namesDependency(glob) ? ["**/node_modules/**"] : [];
  const files = globs().globSync(patterns, { cwd: root, dot: true, ignore, expandDirectories: false });
  // Hosts know a file by its real path, which a glob that leads through a link may not match.
  return !files.some((file) => !namesDependency(glob) || matches(nameOf(file)));
}

/**
 * The `adopt` entries and `include` globs that have matched nothing so far. `hasSeenAll` says that every file which
 * the options speak for has been planned. By default it is taken to be so, unless they come from a file that other
 * projects share. Without it, only what can match nothing anywhere is told of.
 */
export function unmatchedWarnings(settings: Settings, hasSeenAll = !settings.isShared): string[] {
  const entries = settings.usage.unusedAdoptions().flatMap(({ module, names }) => {
    const entry = `the adopt entry for ${JSON.stringify(module)} matches nothing`;
    if (isPath(module) && !findScript(resolve(settings.root, settings.nameOf(module)))) {
      return `${entry}: there is no such file. Its path counts from ${settings.root}.`;
    }
    const what = names ? names.map((name) => JSON.stringify(name)).join(", ") : "a check";
    return hasSeenAll ? `${entry}: no file calls ${what} from it. Correct its spelling, or remove it.` : [];
  });
  const globs = settings.globs
    .filter((entry) => !settings.usage.globs.has(entry) && matchesNoFile(entry, settings))
    .map(
      ({ option, glob }) =>
        `the ${option} glob ${JSON.stringify(glob)} matches no file. It counts from ${settings.root}.`,
    );
  return [...entries, ...globs].map(printable);
}

/** The warnings for the end of a build. `seesAll` is whether all of the project's files went through these settings. */
export const unmatchedIn = (settings: Settings, seesAll: boolean): string[] =>
  unmatchedWarnings(settings, seesAll && !settings.isShared);
