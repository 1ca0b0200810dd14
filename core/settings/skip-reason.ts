// Explains why the transform left a file unchanged. Only ASSERTSITE_LOG asks, so an ordinary build never pays for this.
import type { Warning } from "../diagnostics/problems.ts";
import { isDependency } from "./dependencies.ts";
import { RUNTIME } from "./modules.ts";
import type { Settings } from "./settings.ts";

export type SkipReason =
  | "not-included"
  | "excluded"
  | "dependency"
  | "no-assert-import"
  | "already-transformed"
  | "not-transformable"
  | "nothing-to-change";

/** Only emitted code imports the runtime's internal entry point. */
const IMPORTS_RUNTIME = new RegExp(`(?:from|require\\()\\s*["']${RUNTIME}["']`);

/** Call this only for a file that got no edits. `warnings` are those that the transform gave for the file. */
export function findSkipReason(path: string, text: string, settings: Settings, warnings: Warning[]): SkipReason {
  const file = settings.nameOf(path);
  if (!settings.covers(file)) return whyNotCovered(file, settings);
  if (IMPORTS_RUNTIME.test(text)) return "already-transformed";
  if (warnings.some(({ code }) => code === "not-transformed")) return "not-transformable";
  const { modules } = settings;
  const mentions = modules.mayBeMentionedIn(text) ? modules.mentionedIn(text, file) : [];
  return mentions.some(({ module }) => module && !module.isUnconfirmed) ? "nothing-to-change" : "no-assert-import";
}

function whyNotCovered(file: string, { globs, hasDefaultExclude }: Settings): SkipReason {
  if (hasDefaultExclude && isDependency(file)) return "dependency";
  const includeGlobs = globs.filter(({ option }) => option === "include");
  const isIncluded = includeGlobs.length === 0 || includeGlobs.some(({ matches }) => matches(file));
  if (!isIncluded) return "not-included";
  // If no option leaves the file out, it is the output of a release build that `assertsite run` has just made.
  return hasDefaultExclude ? "already-transformed" : "excluded";
}
