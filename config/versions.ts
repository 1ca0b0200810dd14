// Checks the versions of Babel, TypeScript and Node when they are used.
//
// package.json gives its optional peer dependencies no version range. With a range, npm would refuse to install
// assertsite beside an unsupported compiler, even in a project that never uses the two together.
import { unsupportedVersion } from "../core/diagnostics/catalogue/configuration.ts";
import { requiredEsModule } from "../core/diagnostics/catalogue/node-hook.ts";
import { InputError, type Problem } from "../core/index.ts";

const OLDEST_BABEL = "7.12.17";

/** A prerelease such as `5.0.0-beta` counts as the release `5.0.0`. */
function isBefore(version: string, limit: string): boolean {
  const sortable = (text: string): string =>
    text.replace(/^v|[-+].*/g, "").replace(/\d+/g, (part) => part.padStart(9, "0"));
  return sortable(version) < sortable(limit);
}

export function checkTypeScript({ version }: { version: string }): void {
  // Before 4.9, TypeScript's node factory takes other arguments, and would silently produce invalid code.
  if (isBefore(version, "4.9.0")) throw new InputError(unsupportedVersion.oldTypeScript(version));
  if (version.startsWith("7.0.")) throw new InputError(unsupportedVersion.typeScriptWithoutApi(version));
}

export function checkBabel({ version }: { version: string }): void {
  if (isBefore(version, OLDEST_BABEL)) throw new InputError(unsupportedVersion.oldBabel(version, OLDEST_BABEL));
}

/** For each major version of Node, the first release in which `require` of an ES module works under a hook. */
const HOOKS_FIXED_IN: Record<string, string> = {
  20: "20.19.5",
  21: "22.22.3",
  22: "22.22.3",
  23: "24.11.1",
  24: "24.11.1",
  25: "25.1.0",
};

/** The warning for a version of Node that has this bug. Only `assertsite/register` is affected. */
export function requireProblem(version = process.versions.node): Problem | undefined {
  const fixed = HOOKS_FIXED_IN[Number.parseInt(version)];
  if (!fixed || !isBefore(version, fixed)) return undefined;
  return requiredEsModule.nodeBug(version, fixed);
}
