// Loads the settings of a build. Every integration and command starts at `loadSettings`.
//
// Options come from three places. Each overrides those before it, option by option:
// 1. the nearest assertsite.config.json;
// 2. the options that the integration was given, as in a Vite or Babel configuration;
// 3. the flags of `assertsite run` or `assertsite audit`, if one of them launched this process.
import { dirname, resolve } from "node:path";
import { checkOptions, createSettings, type BuildEnvironment, type Options, type Settings } from "../core/index.ts";
import { isPath } from "../core/settings/paths.ts";
import { readAliases } from "./aliases.ts";
import { nearestConfigFile, readConfigFile, type ConfigFile } from "./config-file.ts";
import { mayBeCovered } from "./coverage.ts";
import { unrecorded } from "./disk-reads.ts";
import { isFile, isInside } from "./folders.ts";
import { packagesFrom } from "./installed-packages.ts";
import { currentLaunch, recordIntegration, settingsForLaunch, type Launch } from "./launch.ts";
import { warnOfMisplacedOptions } from "./misplaced-options.ts";
import { version } from "./own-files.ts";
import { realPath } from "./real-path.ts";

export { CONFIG_FILE } from "./config-file.ts";
export { findUnmatchedOptions, unmatchedAfterBuild, unmatchedWarnings } from "./unmatched-options.ts";
export { checkBabel, checkTypeScript, requireProblem } from "./versions.ts";

export function loadSettings(givenOptions: unknown, build: BuildEnvironment): Settings {
  const options = checkOptions(givenOptions);
  const launch = currentLaunch();
  if (!launch) return settingsWithConfigFile(options, build);
  const recorded = { options: withLaunchFlags(options, build, launch), root: build.root };
  recordIntegration(launch, options, recorded);
  const settings = settingsWithConfigFile(recorded.options, { ...build, run: launch.build.run });
  return settingsForLaunch(launch, settings, recorded);
}

/**
 * The settings for a linter. A test script often starts one, and what it reports must not depend on whether
 * `assertsite run` launched that script. Nor must `run` think that the linted files were transformed.
 */
export function loadLintSettings(givenOptions: unknown, root: string): Settings {
  return settingsWithConfigFile(checkOptions(givenOptions), { root });
}

function settingsWithConfigFile(givenOptions: Options, build: BuildEnvironment): Settings {
  // An option that is `undefined` must not override the config file.
  const options: Options = Object.fromEntries(Object.entries(givenOptions).filter(([, value]) => value !== undefined));
  const buildRoot = realPath(resolve(build.root));
  const root = realPath(resolve(buildRoot, options.root ?? "."));
  const file = findConfigFile(buildRoot, root);
  const overridesRoot = options.root && root !== file?.options.root;
  const fileOptions = file && (overridesRoot ? withAbsolutePaths(file.options) : file.options);
  return createSettings(
    { ...fileOptions, ...options },
    {
      ...build,
      isCovered: build.isCovered || mayBeCovered(),
      audit: process.env.ASSERTSITE_AUDIT || undefined,
      configFiles: [...(build.configFiles ?? []), ...(file ? [file.path] : [])],
      isShared: file !== undefined && !options.adopt && !isInside(dirname(file.path), buildRoot),
      version,
    },
    { realPath, isFile, packagesFrom, readAliases },
  );
}

/** The search starts at the build tool's root, unless the `root` option points at a project that does not contain it. */
function findConfigFile(buildRoot: string, root: string): ConfigFile | undefined {
  const start = isInside(buildRoot, root) ? buildRoot : root;
  const path = nearestConfigFile(start) ?? nearestConfigFile(buildRoot);
  unrecorded(() => warnOfMisplacedOptions(start, path));
  return path === undefined ? undefined : readConfigFile(path);
}

/** Makes the paths and globs absolute and drops `root`, so that the options mean the same files under another root. */
function withAbsolutePaths({ root, adopt, include, exclude, observe, ...rest }: ConfigFile["options"]): Options {
  const absoluteGlob = (glob: string): string => (glob.startsWith("**") ? glob : resolve(root, glob));
  return {
    ...rest,
    include: include?.map(absoluteGlob),
    exclude: exclude?.map(absoluteGlob),
    observe: Array.isArray(observe) ? observe.map(absoluteGlob) : observe,
    adopt: adopt?.map((entry) =>
      typeof entry === "object" && isPath(entry.module) ? { ...entry, module: resolve(root, entry.module) } : entry,
    ),
  };
}

function hasPaths({ include, exclude, adopt = [] }: Options): boolean {
  if (include || exclude) return true;
  return adopt.some((entry) => typeof entry === "object" && isPath(entry.module));
}

/** Applies the flags of `run` or `audit`. Paths in the flags mean the same files wherever the integration starts. */
function withLaunchFlags(options: Options, build: BuildEnvironment, launch: Launch): Options {
  const { flags, root } = launch;
  // The command decides the mode, even for an integration that is configured for the other one.
  const overrides: Options = { ...flags, mode: launch.build.mode };
  if (flags.root || !hasPaths(flags)) return { ...options, ...overrides };
  const configuredRoot = options.root ?? findConfigFile(build.root, build.root)?.options.root ?? ".";
  const integrationRoot = realPath(resolve(build.root, configuredRoot));
  if (integrationRoot === root) return { ...options, ...overrides };
  return { ...withAbsolutePaths({ ...options, root: integrationRoot }), ...overrides, root };
}
