// What can be told of a file's imports without parsing it. A doubt always counts as an import.
import type { Mention } from "../settings/modules.ts";
import { TRIVIA } from "./repairs.ts";

const NAME = String.raw`[\w$\\{}\x80-\uffff]+`;

const AFTER_KEYWORD = new RegExp(`(?<=\\b(?:from|import)${TRIVIA})`, "y");

/** The group is the callee's name. It has none in `(require as any)(…)`, `require<T>(…)` and their like. */
const AFTER_CALLEE = new RegExp(`(?<=(?:(${NAME})|[)>!.])${TRIVIA}(?:\\(${TRIVIA})+)`, "y");

/** How far before `createRequire` the variable that holds its result is looked for. */
const REACH = 1000;

function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(text);
}

/** The words that may name a `require` of the file's own making. */
function requireNames(text: string): Set<string> {
  const leads = [...text.matchAll(/createRequire|getBuiltinModule/g)].map(({ index }) =>
    text.slice(Math.max(0, index - REACH), index + 100),
  );
  return new Set(leads.flatMap((lead) => lead.match(/[\w$\x80-\uffff]+/g) ?? []));
}

/** The mentions that may give the file an assert: those where a module is loaded, and those that need no import. */
export function possibleImports(text: string, mentions: Mention[]): Mention[] {
  let names: Set<string> | undefined;
  return mentions.filter(({ offset, module, isImplicit }) => {
    if (!module) return false;
    if (isImplicit || matchAt(AFTER_KEYWORD, text, offset)) return true;
    const call = matchAt(AFTER_CALLEE, text, offset);
    if (!call) return false;
    // An identifier may be spelt with escapes.
    const name = call[1]?.replace(/^(?!.*\\).*[{}]/, "");
    return name === undefined || /require$|^(import|defer)$|\\/i.test(name) || (names ??= requireNames(text)).has(name);
  });
}

/** Whether the start of a line leaves a string open. Nothing on it may end a comment or a template from above. */
function opensString(lead: string): boolean {
  const rest = lead.replace(/"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|["'].*/g, (text) =>
    text.length > 1 && text.endsWith(text[0]!) ? "" : "\0",
  );
  return rest.endsWith("\0") && !rest.includes("/");
}

/**
 * Whether a place is plainly inside a comment or a string, going by its own lines. Text in JSX can look the same,
 * so this is only for a file that is too large to parse.
 */
export function isPlainlyText(text: string, offset: number): boolean {
  const lines = text.slice(Math.max(0, offset - 10 * REACH), offset).split(/\r\n?|[\n\u2028\u2029]/);
  const lead = lines.at(-1)!.trimStart();
  if ((lines.length === 1 && offset > 10 * REACH) || /`|\*\/|\$\{/.test(lead)) return false;
  const opening = lines.findLast((line) => !/^\s*\*/.test(line) || line.includes("*/")) ?? "";
  return lead.startsWith("//") || /^\s*\/\*(?!.*\*\/)/.test(opening) || opensString(lead);
}
