// No rule can tell input validation from an internal check, so a build that was never asked to remove either says so.
import type { Warning } from "../problem.ts";
import type { Settings } from "./settings.ts";

export const DEFAULT_ADOPTION =
  "this release build removes node:assert calls, here and in other files, because that is the default. " +
  "Any that validate input go too. Run `npx assertsite audit -- <your test command>` to find those, " +
  'then set adopt: ["node:assert"] to end this notice, or adopt: [] to keep every call.';

/** A host makes its settings once for each build. */
const noticed = new WeakSet<Settings>();

/** Leaves the notice out if this build has given it. */
export const withNoticeOnce = (warnings: Warning[], settings: Settings): Warning[] =>
  warnings.filter(({ message }) => message !== DEFAULT_ADOPTION || (!noticed.has(settings) && noticed.add(settings)));
