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
