// Built output is a danger both ways: an earlier build has no switches, and one made during the audit keeps them.
import { readFileSync, statSync } from "node:fs";
import { basename, relative } from "node:path";
import { globSync } from "tinyglobby";
import type { AuditedSite } from "../../core/queries/audit.ts";
import { RUNTIME } from "../../core/index.ts";
import type { Run } from "./runner.ts";
import { Inconclusive } from "./trials.ts";
import { some } from "./words.ts";

/** Empty for a file that the tests have deleted again, or that was never on disk. */
function textOf(path: string, since = 0): string {
  try {
    return statSync(path).mtimeMs >= since ? readFileSync(path, "latin1") : "";
  } catch {
    return "";
  }
}

const shown = (path: string): string => relative(process.cwd(), path);

/** Refuses a run that loaded a debug build of the project's sites which this audit did not make. */
export function refuseEarlierBuilds({ loaded }: Run, listed: AuditedSite[], folder: string): void {
  const ids = new Set(listed.filter((site) => site.isRemoved).map((site) => site.listed.id));
  const earlier = [...loaded].filter((path) => {
    const text = textOf(path);
    // A bundle has the runtime inside it, and with that the name of the hub.
    const usesRuntime = text.includes(RUNTIME) || /Symbol\.for\(["'`]assertsite["'`]\)/.test(text);
    return usesRuntime && !text.includes(basename(folder)) && text.match(/\b[\da-v]{8}\b/g)?.some((id) => ids.has(id));
  });
  if (earlier.length === 0) return;
  throw new Inconclusive(
    `the tests ran an earlier build, whose sites cannot be switched off: ${some(earlier.map(shown))}. ` +
      'Let the command make the build: give it a script such as "check": "npm run build && npm test", and audit npm run check.',
  );
}

/** Names the output that the command has built with switches in it. */
export function warnOfLeftovers(root: string, folder: string, since: number): void {
  const ignore = ["**/node_modules/**", "**/.git/**"];
  const built = globSync("**/*.{js,mjs,cjs,jsx}", { cwd: root, ignore, dot: true, absolute: true })
    // Some file systems keep times in steps of two seconds.
    .filter((path) => textOf(path, since - 2000).includes(basename(folder)))
    .map(shown);
  if (built.length === 0) return;
  console.error(
    `assertsite: the command has left a debug build in ${some(built.sort())}. Build again before you ship.`,
  );
}
