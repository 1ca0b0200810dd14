// Handles asserts in a component's template. Only the framework's compiler can parse that code, so such an assert is
// left as it is and still checks. Its import must then stay, and a release build warns about it.
import type { Analysis } from "../analyse/analyse.ts";
import { notTransformed } from "../diagnostics/catalogue/source.ts";
import { excerpt, type Warning } from "../diagnostics/problems.ts";
import { CONSOLE_ASSERT } from "../settings/checks.ts";
import type { Mention } from "../settings/modules.ts";
import { escapeRegExp } from "../settings/names.ts";
import { rangeAt, type OffsetRange } from "../syntax/source-file.ts";
import type { ComponentPart } from "./component.ts";

const COMMENT = String.raw`/\*[^]*?\*/`;
/** Quotes that hold code do not match: an attribute's value in Pug, and quotes around `${…}` in a template literal. */
const STRING = String.raw`(?<!\w=?)(?:"(?:\\.|(?!\$\{)[^"\\\n])*"|'(?:\\.|(?!\$\{)[^'\\\n])*')`;
const OBJECT_KEY = String.raw`(?<=[{,]\s*)[\w$]+\s*:`;

/** Matches the name as a variable, and not as a property or as part of a longer word. */
const variablePattern = (name: string): string => String.raw`(?<![\w$]|[^.]\.)${escapeRegExp(name)}(?![\w$])`;

/** The offsets at which the code uses a variable. Comments, strings and object keys are skipped. */
function offsetsOfUses(name: string, code: OffsetRange[], text: string): number[] {
  const pattern = new RegExp(`${COMMENT}|${STRING}|${OBJECT_KEY}|(${variablePattern(name)})`, "g");
  return code.flatMap(({ start, end }) =>
    [...text.slice(start, end).matchAll(pattern)].flatMap((match) => (match[1] ? [start + match.index] : [])),
  );
}

/**
 * A false positive only leaves an unused import, but a false negative breaks the component. So here a string counts as
 * a use too.
 */
function templateMayUse(name: string, { template }: ComponentPart, text: string): boolean {
  const pattern = new RegExp(variablePattern(name));
  return template === "elsewhere" || template.some(({ start, end }) => pattern.test(text.slice(start, end)));
}

/** With nested scopes, a name that one script imports looks like a global in the other script. */
const isUsedByOtherScript = (name: string, { scripts }: ComponentPart, { scopes }: Analysis): boolean =>
  scripts.length > 1 && scopes.usesGlobal(name);

/** Returns the analysis with the imports marked as needed if the template or the other script may use them. */
export function withTemplateImportsKept(analysis: Analysis, part: ComponentPart): Analysis {
  const { file, uses } = analysis;
  const bindings = uses.bindings.map((binding) => {
    const isNeeded = isUsedByOtherScript(binding.name, part, analysis) || templateMayUse(binding.name, part, file.text);
    return isNeeded ? { ...binding, isOnlyForChecks: false } : binding;
  });
  return { ...analysis, uses: { ...uses, bindings } };
}

/** The warnings about checks that stay in a release build because the analysis cannot see them. */
export function templateWarnings(analysis: Analysis, part: ComponentPart, mentions: Mention[]): Warning[] {
  const { file, uses } = analysis;
  const checkBindings = uses.bindings.filter(({ containsCheck }) => containsCheck);
  const warnings: Warning[] = checkBindings
    .filter(({ name }) => isUsedByOtherScript(name, part, analysis))
    .map(({ name, declaration }) => ({
      ...file.rangeOf(declaration.node),
      ...notTransformed.inOtherScript(excerpt(name)),
    }));

  const names = new Set(checkBindings.map(({ name }) => name));
  if (mentions.some(({ specifier }) => specifier === CONSOLE_ASSERT)) names.add(CONSOLE_ASSERT);
  const templateCode = part.template === "elsewhere" ? [] : part.template;
  for (const name of names) {
    for (const offset of offsetsOfUses(name, templateCode, file.text)) {
      const range = rangeAt(file.name, file.text, offset, offset + name.length);
      warnings.push({ ...range, ...notTransformed.inTemplate(excerpt(name)) });
    }
  }
  return warnings.sort((a, b) => a.line - b.line || a.column - b.column);
}
