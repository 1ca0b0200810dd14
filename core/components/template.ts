// A template's code is its compiler's to parse, so asserts in it are left as they are. They still check.
import type { Analysis } from "../analyse/analyse.ts";
import type { ComponentPart } from "./component.ts";
import { notTransformed } from "../diagnostics/catalogue/source.ts";
import { excerpt, type Warning } from "../diagnostics/problems.ts";
import { CONSOLE_ASSERT } from "../settings/checks.ts";
import type { Mention } from "../settings/modules.ts";
import { rangeAt, type OffsetRange } from "../syntax/source-file.ts";

const COMMENT = String.raw`/\*[^]*?\*/`;
/** Not an attribute's value in Pug, nor quotes around `${…}` in a template literal. */
const STRING = String.raw`(?<!\w=?)(?:"(?:\\.|(?!\$\{)[^"\\\n])*"|'(?:\\.|(?!\$\{)[^'\\\n])*')`;
const KEY = String.raw`(?<=[{,]\s*)[\w$]+\s*:`;

/** A variable, and not a property of that name or part of a longer word. */
const variable = (name: string): string => String.raw`(?<![\w$]|[^.]\.)${name.replace(/[$.]/g, "\\$&")}(?![\w$])`;

/** Where some code uses a name, outside its comments and strings, and other than as a key. */
function usesOf(name: string, code: OffsetRange[], text: string): number[] {
  const pattern = new RegExp(`${COMMENT}|${STRING}|${KEY}|(${variable(name)})`, "g");
  return code.flatMap(({ start, end }) =>
    [...text.slice(start, end).matchAll(pattern)].flatMap((match) => (match[1] ? [start + match.index] : [])),
  );
}

/** A wrong yes costs an unused import and a wrong no breaks the component, so here a string counts too. */
function mayUse(name: string, { template }: ComponentPart, text: string): boolean {
  const pattern = new RegExp(variable(name));
  return template === "elsewhere" || template.some(({ start, end }) => pattern.test(text.slice(start, end)));
}

/** Keeps the imports that are used where the analysis does not see, and says what therefore stays in a release build. */
export function keepForTemplate({ file, scopes, uses }: Analysis, part: ComponentPart, mentions: Mention[]): Warning[] {
  const { text } = file;
  const warnings: Warning[] = [];
  const names = new Set(mentions.some(({ specifier }) => specifier === CONSOLE_ASSERT) ? [CONSOLE_ASSERT] : []);

  for (const binding of uses.bindings) {
    const { name, isRelevant, declaration } = binding;
    const isBorrowed = part.scripts.length > 1 && scopes.usesGlobal(name);
    if (isBorrowed || mayUse(name, part, text)) binding.isOnlyForChecks = false;
    if (isRelevant) names.add(name);
    if (isRelevant && isBorrowed) {
      warnings.push({ ...file.rangeOf(declaration.node), ...notTransformed.inOtherScript(excerpt(name)) });
    }
  }
  for (const name of names) {
    for (const offset of part.template === "elsewhere" ? [] : usesOf(name, part.template, text)) {
      warnings.push({
        ...rangeAt(file.name, text, offset, offset + name.length),
        ...notTransformed.inTemplate(excerpt(name)),
      });
    }
  }
  return warnings.sort((a, b) => a.line - b.line || a.column - b.column);
}
