import type { Uses } from "./analysis/bindings.ts";
import type { Settings } from "./settings/settings.ts";
import { excerpt, type Warning } from "./problem.ts";
import type { SourceFile } from "./syntax/source-file.ts";

const AWAITED_ADVICE = "asserts reached through this `await import()` are not transformed. Use a static import.";

/** What a release build has to say about asserts that it cannot remove. */
export function leftoverWarnings({ lost, reexports }: Uses, file: SourceFile, settings: Settings): Warning[] {
  const warnings = lost.map(({ path, reason }) => ({
    ...file.locationOf(path.node),
    message:
      reason === "awaited"
        ? AWAITED_ADVICE
        : `${excerpt(file.textOf(path))} is assigned to, so its calls stay in the release build. Declare it once, with const.`,
  }));
  if (reexports[0] && !settings.modules.isListedBarrel(file.name)) {
    const module = JSON.stringify(file.name.startsWith("../") ? file.name : `./${file.name}`);
    warnings.push({
      ...file.locationOf(reexports[0].node),
      message:
        "this file re-exports assertsite, so files that import from it keep their asserts in the release build. " +
        `Add { module: ${module}, reexports: "assertsite" } to the adopt option, beside "node:assert".`,
    });
  }
  return warnings;
}
