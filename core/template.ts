// A template's code is its compiler's to parse, so asserts in it are left as they are. They still check.
import type { Analysis } from "./analysis/analyse.ts";
import type { Part, Range } from "./component.ts";
import { excerpt, type Warning } from "./problem.ts";
import { CONSOLE_ASSERT } from "./settings/checks.ts";
import type { Mention } from "./settings/modules.ts";
import { locationAt } from "./syntax/source-file.ts";

const COMMENT = String.raw`/\*[^]*?\*/`;
/** Not an attribute's value in Pug, nor quotes around `${…}` in a template literal. */
const STRING = String.raw`(?<!\w=?)(?:"(?:\\.|(?!\$\{)[^"\\\n])*"|'(?:\\.|(?!\$\{)[^'\\\n])*')`;
const KEY = String.raw`(?<=[{,]\s*)[\w$]+\s*:`;

/** A variable, and not a property of that name or part of a longer word. */
const variable = (name: string): string => String.raw`(?<![\w$]|[^.]\.)${name.replace(/[$.]/g, "\\$&")}(?![\w$])`;

/** Where some code uses a name, outside its comments and strings, and other than as a key. */
function usesOf(name: string, code: Range[], text: string): number[] {
  const pattern = new RegExp(`${COMMENT}|${STRING}|${KEY}|(${variable(name)})`, "g");
  return code.flatMap(({ start, end }) =>
    [...text.slice(start, end).matchAll(pattern)].flatMap((match) => (match[1] ? [start + match.index] : [])),
  );
}

/** A wrong yes costs an unused import and a wrong no breaks the component, so here a string counts too. */
function mayUse(name: string, { template }: Part, text: string): boolean {
  const pattern = new RegExp(variable(name));
  return template === "elsewhere" || template.some(({ start, end }) => pattern.test(text.slice(start, end)));
}

/** Keeps the imports that are used where the analysis does not see, and says what therefore stays in a release build. */
export function keepForTemplate({ file, scopes, uses }: Analysis, part: Part, mentions: Mention[]): Warning[] {
  const { text } = file;
  const warnings: Warning[] = [];
  const warn = (offset: number, message: string): number =>
    warnings.push({ ...locationAt(file.name, text, offset), message });
  const names = new Set(mentions.some(({ specifier }) => specifier === CONSOLE_ASSERT) ? [CONSOLE_ASSERT] : []);

  for (const binding of uses.bindings) {
    const { name, isRelevant, declaration } = binding;
    const isBorrowed = part.scripts.length > 1 && scopes.usesGlobal(name);
    if (isBorrowed || mayUse(name, part, text)) binding.isForChecks = false;
    if (isRelevant) names.add(name);
    if (isRelevant && isBorrowed) {
      const cause = `the other script uses ${excerpt(name)} too, and there it stays in the release build.`;
      warn(declaration.node.start!, `${cause} Import it in that script.`);
    }
  }
  for (const name of names) {
    for (const offset of part.template === "elsewhere" ? [] : usesOf(name, part.template, text)) {
      warn(
        offset,
        `${excerpt(name)} is used in the template, where a release build leaves it as it is. Use it in the script instead.`,
      );
    }
  }
  return warnings.sort((a, b) => a.line - b.line || a.column - b.column);
}
