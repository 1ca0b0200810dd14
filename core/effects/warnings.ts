import type { Call } from "../analysis/sites.ts";
import { excerpt, type Warning } from "../problem.ts";
import type { Settings } from "../settings/settings.ts";
import type { SourceFile } from "../syntax/source-file.ts";
import type { Path } from "../syntax/tree.ts";

export function effectWarning(call: Path, cause: Path, file: SourceFile, settings: Settings): Warning {
  const outcome =
    settings.effects === "error"
      ? 'which the option effects: "error" forbids in an assert'
      : "so the release build still evaluates it, without the check";
  return {
    ...file.locationOf(call.node),
    message:
      `${excerpt(file.textOf(cause))} seems to change something, ${outcome}. ` +
      "Write verify(…) to keep it, or put /* @__PURE__ */ before it to drop it.",
  };
}

const noticed = new WeakSet<Settings>();

/** No rule can tell input validation from an internal check, so a build that was never asked to remove either says so. */
export function defaultAdoptionNotice({ path }: Call, file: SourceFile, settings: Settings): Warning[] {
  if (settings.isAdoptGiven || noticed.has(settings)) return [];
  // A host makes its settings once for each build.
  noticed.add(settings);
  const message =
    "this release build removes node:assert calls, here and in other files, because that is the default. " +
    "Any that validate input go too. Run `npx assertsite audit -- <your test command>` to find those, " +
    'then set adopt: ["node:assert"] to end this notice, or adopt: [] to keep every call.';
  return [{ ...file.locationOf(path.node), message }];
}
