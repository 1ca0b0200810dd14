// Edits the user's source so that assertsite's `DEBUG` can be used at a given place:
//
//     import { assert } from "assertsite";   →   import { assert, DEBUG } from "assertsite";
//
//     const assert = require("node:assert"); →   const assert = require("node:assert");
//                                                const { DEBUG } = require("assertsite");
import type { Analysis } from "../analyse/analyse.ts";
import { findFreeName, namesOfItem, separatorBefore, type TextEdit } from "../queries/rename-calls.ts";
import { isListedStatement, type Path } from "../syntax/tree.ts";

interface DebugFlagImport {
  /** The flag's name in the file. */
  name: string;
  /** Empty if the file imports the flag already. */
  edits: TextEdit[];
}

/**
 * The flag is loaded beside an assert module that the file has loaded before `use`. The result is `undefined` if there
 * is no such place, as in a file whose only check is `console.assert`.
 */
export function importDebugFlag(use: Path, analysis: Analysis): DebugFlagImport | undefined {
  const { file, uses, scopes, resolver, moduleSystem } = analysis;
  const declarations = uses.bindings
    .filter(({ declaration }) => declaration.node.end! <= use.node.start!)
    .filter(({ declaration, name }) => scopes.scopeOf(use, name) === scopes.scopeOf(declaration, name))
    .map(({ declaration }) => declaration);
  const items = declarations.filter(
    (declaration) => namesOfItem(declaration).local && resolver.moduleOfDeclaration(declaration) === "assertsite",
  );
  const existing = items.map(namesOfItem).find(({ exported }) => exported === "DEBUG");
  if (existing) return { name: existing.local!, edits: [] };

  const name = findFreeName("DEBUG", [{ path: use }], analysis, new Set());
  const newItem = (isImport: boolean): string => (name === "DEBUG" ? name : `DEBUG${isImport ? " as" : ":"} ${name}`);
  if (items[0]) {
    const { node } = items[0];
    const text = `,${separatorBefore(items[0], file.text)}${newItem(node.type === "ImportSpecifier")}`;
    return { name, edits: [{ start: node.end!, end: node.end!, text }] };
  }

  // An `import` statement is allowed only at the top level.
  const statement = declarations
    .map(statementAround)
    .find(({ parent }) => moduleSystem === "require" || parent!.node.type === "Program");
  if (!statement) return undefined;
  const load =
    moduleSystem === "require"
      ? `const { ${newItem(false)} } = require("assertsite");`
      : `import { ${newItem(true)} } from "assertsite";`;
  return { name, edits: [insertLineAfter(statement, load, file.text)] };
}

const statementAround = (path: Path): Path => (isListedStatement(path) ? path : statementAround(path.parent!));

/** The new line has the statement's indentation. A line comment after the statement stays with the statement. */
function insertLineAfter({ node }: Path, line: string, text: string): TextEdit {
  const lineEnd = /\r?\n/.exec(text)?.[0] ?? "\n";
  const indent = /^[ \t]*/.exec(text.slice(node.start! - node.loc!.start.column, node.start!))![0];
  const trailingComment = /^[ \t]*\/\/.*/.exec(text.slice(node.end!))?.[0] ?? "";
  const offset = node.end! + trailingComment.length;
  return { start: offset, end: offset, text: lineEnd + indent + line };
}
