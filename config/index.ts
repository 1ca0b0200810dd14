import { createRequire } from "node:module";
import { dirname, resolve } from "node:path";
import { checkOptions, createSettings, type Host, type Options, type Settings } from "../core/index.ts";
import { isPath } from "../core/settings/paths.ts";
import { readAliases } from "./aliases.ts";
import { duringAudit } from "./audit.ts";
import { nearestConfigFile, readConfigFile, type ConfigFile } from "./config-file.ts";
import { mayBeCovered } from "./coverage.ts";
import { isFile, isInside } from "./folders.ts";
import { realPath } from "./real-path.ts";

export { CONFIG_FILE } from "./config-file.ts";
export { unmatchedWarnings } from "./unmatched.ts";
export { checkBabel, checkTypeScript, requireProblem } from "./versions.ts";

const { version } = createRequire(import.meta.url)("../../package.json") as { version: string };

/** A `root` that is given may name a project that lies elsewhere than the host was started. */
function findConfigFile(hostRoot: string, root: string): ConfigFile | undefined {
  const path = nearestConfigFile(isInside(hostRoot, root) ? hostRoot : root) ?? nearestConfigFile(hostRoot);
  return path === undefined ? undefined : readConfigFile(path);
}

/** The file's options for a host that has another `root`. Its paths and globs must go on meaning the same files. */
function anchored({ root, adopt, include, exclude, ...rest }: ConfigFile["options"]): Options {
  const glob = (spelt: string): string => (spelt.startsWith("**") ? spelt : resolve(root, spelt));
  return {
    ...rest,
    include: include?.map(glob),
    exclude: exclude?.map(glob),
    adopt: adopt?.map((entry) =>
      typeof entry === "object" && isPath(entry.module) ? { ...entry, module: resolve(root, entry.module) } : entry,
    ),
  };
}

/** The settings of a build, from its host's options and the nearest config file. Every host and command starts here. */
export function loadSettings(given: unknown, host: Host): Settings {
  const own: Options = Object.fromEntries(
    Object.entries(checkOptions(duringAudit(given, host))).filter(([, value]) => value !== undefined),
  );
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
    { realPath, isFile, readAliases },
  );
}
