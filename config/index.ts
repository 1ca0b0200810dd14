import { dirname, resolve } from "node:path";
import { checkOptions, createSettings, type BuildEnvironment, type Options, type Settings } from "../core/index.ts";
import { isPath } from "../core/settings/paths.ts";
import { readAliases } from "./aliases.ts";
import { nearestConfigFile, readConfigFile, type ConfigFile } from "./config-file.ts";
import { mayBeCovered } from "./coverage.ts";
import { unrecorded } from "./disk-reads.ts";
import { isFile, isInside } from "./folders.ts";
import { currentLaunch, recordIntegration, settingsForLaunch, type Launch } from "./launch.ts";
import { version } from "./own-files.ts";
import { packagesFrom } from "./installed-packages.ts";
import { realPath } from "./real-path.ts";
import { warnOfUnread } from "./misplaced-options.ts";

export { CONFIG_FILE } from "./config-file.ts";
export { unmatchedIn, unmatchedWarnings } from "./unmatched-options.ts";
export { checkBabel, checkTypeScript, requireProblem } from "./versions.ts";

/** A `root` that is given may name a project that lies elsewhere than the host was started. */
function findConfigFile(hostRoot: string, root: string): ConfigFile | undefined {
  const start = isInside(hostRoot, root) ? hostRoot : root;
  const path = nearestConfigFile(start) ?? nearestConfigFile(hostRoot);
  unrecorded(() => warnOfUnread(start, path));
  return path === undefined ? undefined : readConfigFile(path);
}

/** Options for use under another `root`. Their paths and globs must go on meaning the same files. */
function anchored({ root, adopt, include, exclude, observe, ...rest }: ConfigFile["options"]): Options {
  const glob = (spelt: string): string => (spelt.startsWith("**") ? spelt : resolve(root, spelt));
  return {
    ...rest,
    include: include?.map(glob),
    exclude: exclude?.map(glob),
    observe: Array.isArray(observe) ? observe.map(glob) : observe,
    adopt: adopt?.map((entry) =>
      typeof entry === "object" && isPath(entry.module) ? { ...entry, module: resolve(root, entry.module) } : entry,
    ),
  };
}

function settingsOf(given: Options, host: BuildEnvironment): Settings {
  const own: Options = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
  const hostRoot = realPath(resolve(host.root));
  const root = realPath(resolve(hostRoot, own.root ?? "."));
  const file = findConfigFile(hostRoot, root);
  const shared = file && (own.root && root !== file.options.root ? anchored(file.options) : file.options);
  return createSettings(
    { ...shared, ...own },
    {
      ...host,
      isCovered: host.isCovered || mayBeCovered(),
      audit: process.env.ASSERTSITE_AUDIT || undefined,
      configFiles: [...(host.configFiles ?? []), ...(file ? [file.path] : [])],
      isShared: file !== undefined && !own.adopt && !isInside(dirname(file.path), hostRoot),
      version,
    },
    { realPath, isFile, packagesFrom, readAliases },
  );
}

const hasPaths = ({ include, exclude, adopt }: Options): boolean =>
  !!(include ?? exclude ?? adopt?.some((entry) => typeof entry === "object" && isPath(entry.module)));

/** A host's options under a launch's flags. Paths in those mean the same files, in whatever folder the host starts. */
function withFlags(own: Options, host: BuildEnvironment, { build, flags, root }: Launch): Options {
  // A host that was told to build for release must not act on that, as by leaving out what only a debug build needs.
  const imposed: Options = { ...flags, mode: build.mode };
  if (flags.root || !hasPaths(flags)) return { ...own, ...imposed };
  const ownRoot = realPath(resolve(host.root, own.root ?? findConfigFile(host.root, host.root)?.options.root ?? "."));
  return ownRoot === root ? { ...own, ...imposed } : { ...anchored({ ...own, root: ownRoot }), ...imposed, root };
}

/** The settings of a build, from its host's options and the nearest config file. Every host and command starts here. */
export function loadSettings(given: unknown, host: BuildEnvironment): Settings {
  const own = checkOptions(given);
  const launch = currentLaunch();
  if (!launch) return settingsOf(own, host);
  const noted = { options: withFlags(own, host, launch), root: host.root };
  recordIntegration(launch, own, noted);
  return settingsForLaunch(launch, settingsOf(noted.options, host), noted);
}
