// package.json sets no limits on its optional peers, since npm would then refuse to install beside a compiler that
// is never used with us. So a version is checked here, when it is used.
import { InputError } from "../core/index.ts";

/** A prerelease counts as the release that it leads to. */
function isBefore(version: string, limit: string): boolean {
  const sortable = (text: string): string =>
    text.replace(/^v|[-+].*/g, "").replace(/\d+/g, (part) => part.padStart(9, "0"));
  return sortable(version) < sortable(limit);
}

const OTHER_WAY = "or use a bundler plugin, which needs no particular version.";

export function checkTypeScript({ version }: { version: string }): void {
  // Its factory takes other arguments, and would write invalid code without a word.
  if (isBefore(version, "4.9.0")) {
    throw new InputError(`TypeScript ${version} is too old to transform with. Install 4.9 or later, ${OTHER_WAY}`);
  }
  if (version.startsWith("7.0.")) {
    throw new InputError(`TypeScript ${version} has no API to build with. Install 7.1 or later, ${OTHER_WAY}`);
  }
}

export function checkBabel({ version }: { version: string }): void {
  if (isBefore(version, "7.12.17")) {
    throw new InputError(
      `Babel ${version} is too old for the plugin. Install @babel/core 7.12.17 or later, ${OTHER_WAY}`,
    );
  }
}

/** By line of Node, the first release on which `require` of an ES module works under a hook. */
const HOOKS_FIXED_IN: Record<string, string> = {
  20: "20.19.5",
  21: "22.22.3",
  22: "22.22.3",
  23: "24.11.1",
  24: "24.11.1",
  25: "25.1.0",
};

/** What `register` has to say on a Node whose hooks have that fault. Nothing else of ours is affected. */
export function requireProblem(version = process.versions.node): string | undefined {
  const fixed = HOOKS_FIXED_IN[Number.parseInt(version)];
  if (!fixed || !isBefore(version, fixed)) return undefined;
  return `on Node ${version}, an ES module that is loaded with require() fails under a hook, or is not transformed. Load it with import, or use Node ${fixed} or later.`;
}
