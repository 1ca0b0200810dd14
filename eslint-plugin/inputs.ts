// Turns the text that a linter has into the inputs for the core.
import { readText } from "../config/read-text.ts";
import type { ComponentPart } from "../core/components/component.ts";
import { ComponentFile, type Input } from "../core/index.ts";
import { SUPPORTED_COMPONENT_FILE } from "../core/settings/file-types.ts";
import { attempt } from "../runtime/platform/attempt.ts";
import { findComponentParts } from "../text/components/parts.ts";
import { inputsOf } from "../text/transform.ts";
import type { LintContext } from "./types.ts";

export function lintedInputs(path: string, { sourceCode: { text }, languageOptions }: LintContext): Input[] {
  // ESLint passes a whole component. oxlint 1.99 passes each of its scripts alone, under the component's name.
  const isLoneScript = languageOptions.parser?.name === "oxlint" && SUPPORTED_COMPONENT_FILE.test(path);
  return isLoneScript ? [inputForLoneScript(path, text)] : inputsOf(path, text);
}

/** The script's tag says whether it is TypeScript, and only the saved file has that tag. */
function inputForLoneScript(path: string, text: string): Input {
  const saved = attempt(() => findComponentParts(path, readText(path)));
  const part: ComponentPart = {
    scripts: [{ start: 0, end: text.length }],
    extension: saved?.parts[0]?.extension ?? "js",
    template: "elsewhere",
  };
  return { path, text, part, component: new ComponentFile({ parts: [part] }, text) };
}
