// Finds the names that a scope declares. scopes.ts uses this to resolve an identifier to its variable.
import type { Node } from "@babel/types";
import { eachChild, isFunction, isWrapper, keyName, siblings, type Path } from "./tree.ts";

/** The names that a node declares for the code inside it. The set is empty for a node that is not a scope. */
export function namesDeclaredBy(path: Path, isModule: boolean): Set<string> {
  const { node, parent } = path;
  const names = new Set<string>();
  if (node.type === "FunctionExpression" || node.type === "ClassExpression") addPatternNames(node.id, names);
  if (isFunction(node)) for (const parameter of node.params) addPatternNames(parameter, names);
  switch (node.type) {
    case "CatchClause":
      addPatternNames(node.param, names);
      break;
    case "ForStatement":
      addLexicalNames(node.init, names);
      break;
    case "ForInStatement":
    case "ForOfStatement":
      addLexicalNames(node.left, names);
      break;
    case "SwitchStatement":
      for (const statement of node.cases.flatMap(({ consequent }) => consequent)) addLexicalNames(statement, names);
      break;
    // Babel 7 has the members in the declaration, and Babel 8 has them in a body.
    case "TSEnumDeclaration":
    case "TSEnumBody":
      for (const { id } of node.members ?? []) names.add(keyName(id)!);
      break;
    case "Program":
    case "BlockStatement":
    case "StaticBlock":
    case "TSModuleBlock": {
      for (const statement of node.body) addLexicalNames(statement, names);
      const isHoistingTarget = node.type !== "BlockStatement" || isFunction(parent!.node);
      if (isHoistingTarget) addHoistedNames(node, isStrictCode(path, isModule), names);
      if (node.type === "TSModuleBlock") addMergedNamespaceNames(parent!, names);
      break;
    }
    default:
  }
  return names;
}

/** Adds the variables that a pattern assigns to: `a` and `c` for `{ a, b: [c = 1] }`. */
export function addPatternNames(node: Node | null | undefined, names: Set<string>): void {
  if (node?.type === "Identifier") names.add(node.name);
  else if (node) for (const part of subpatternsOf(node)) addPatternNames(part, names);
}

function subpatternsOf(node: Node): (Node | null)[] {
  switch (node.type) {
    case "ObjectPattern":
      return node.properties;
    case "ArrayPattern":
      return node.elements;
    case "ObjectProperty":
      return [node.value];
    case "AssignmentPattern":
      return [node.left];
    case "RestElement":
      return [node.argument];
    case "TSParameterProperty":
      return [node.parameter];
    default:
      return isWrapper(node) ? [(node as { expression: Node }).expression] : [];
  }
}

/** Adds the names that a statement declares in the block that holds it. */
function addLexicalNames(node: Node | null | undefined, names: Set<string>): void {
  if (!node || (node as { declare?: boolean }).declare) return;
  switch (node.type) {
    case "ExportNamedDeclaration":
    case "ExportDefaultDeclaration":
      return addLexicalNames(node.declaration, names);
    case "LabeledStatement":
      return addLexicalNames(node.body, names);
    case "ImportDeclaration":
      for (const { local } of node.specifiers) names.add(local.name);
      return;
    case "VariableDeclaration":
      if (node.kind !== "var") for (const { id } of node.declarations) addPatternNames(id, names);
      return;
    case "FunctionDeclaration":
    case "ClassDeclaration":
    case "EnumDeclaration":
    case "TSEnumDeclaration":
    case "TSModuleDeclaration":
    case "TSImportEqualsDeclaration":
      return addPatternNames(node.id, names);
    default:
  }
}

/** The nodes that a `var` is hoisted out of. */
const STATEMENT_CONTAINERS = new Set([
  "BlockStatement",
  "IfStatement",
  "ForStatement",
  "ForInStatement",
  "ForOfStatement",
  "WhileStatement",
  "DoWhileStatement",
  "SwitchStatement",
  "SwitchCase",
  "TryStatement",
  "CatchClause",
  "LabeledStatement",
  "WithStatement",
  "ExportNamedDeclaration",
]);

/** Adds each `var` under `node`. Outside strict mode, a plain function that is declared in a block is hoisted too. */
function addHoistedNames(node: Node, isStrict: boolean, names: Set<string>): void {
  eachChild(node, (part) => {
    if (part.type === "VariableDeclaration") {
      if (part.kind === "var" && !part.declare) for (const { id } of part.declarations) addPatternNames(id, names);
    } else if (part.type === "FunctionDeclaration") {
      if (!isStrict && !part.async && !part.generator) addPatternNames(part.id, names);
    } else if (STATEMENT_CONTAINERS.has(part.type)) {
      addHoistedNames(part, isStrict, names);
    }
  });
}

/**
 * TypeScript merges namespaces of the same name, and each block sees what the others export:
 *
 *     namespace Rules { export const limit = 1; }
 *     namespace Rules { check(limit); }
 */
function addMergedNamespaceNames(namespace: Path, names: Set<string>): void {
  // The statement of an exported namespace is the `export` around it.
  const statement = namespace.index === undefined ? namespace.parent! : namespace;
  if (statement.index === undefined) return;
  const name = keyName((namespace.node as { id: Node }).id);
  for (const sibling of siblings(statement)) {
    const other = sibling.type === "ExportNamedDeclaration" ? sibling.declaration : sibling;
    if (other?.type !== "TSModuleDeclaration" || other.body?.type !== "TSModuleBlock") continue;
    if (keyName(other.id) !== name) continue;
    for (const member of other.body.body) if (member.type === "ExportNamedDeclaration") addLexicalNames(member, names);
  }
}

function isStrictCode({ node, parent }: Path, isModule: boolean): boolean {
  const { directives = [] } = node as { directives?: { value: { value: string } }[] };
  if (node.type === "ClassBody" || directives.some(({ value }) => value.value === "use strict")) return true;
  return parent ? isStrictCode(parent, isModule) : isModule;
}
