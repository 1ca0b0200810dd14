import type { Node } from "@babel/types";
import { Occurrences } from "./occurrences.ts";
import type { SourceFile } from "./source-file.ts";
import {
  eachChild,
  isFunction,
  isWrapper,
  keyName,
  withWrappers,
  runsInside,
  siblings,
  touches,
  type Path,
} from "./tree.ts";

/** All that a file does with one variable. */
export interface Variable {
  /** The node that owns it. A global has none. */
  scope?: Node;
  reads: Path[];
  /** Declarations and assignments. */
  writes: Path[];
}

export function addPatternNames(node: Node | null | undefined, names: Set<string>): void {
  if (node?.type === "Identifier") names.add(node.name);
  else if (node?.type === "ObjectPattern") for (const property of node.properties) addPatternNames(property, names);
  else if (node?.type === "ArrayPattern") for (const element of node.elements) addPatternNames(element, names);
  else if (node?.type === "ObjectProperty") addPatternNames(node.value, names);
  else if (node?.type === "AssignmentPattern") addPatternNames(node.left, names);
  else if (node?.type === "RestElement") addPatternNames(node.argument, names);
  else if (node?.type === "TSParameterProperty") addPatternNames(node.parameter, names);
  else if (node && isWrapper(node)) addPatternNames((node as { expression: Node }).expression, names);
}

const NAMED_DECLARATIONS = new Set(
  "Function Class Enum TSEnum TSModule TSImportEquals".split(" ").map((name) => `${name}Declaration`),
);

/** What a statement declares in the block that holds it. */
function lexicalNames(node: Node | null | undefined, names: Set<string>): void {
  if (!node || node.type === "ExpressionStatement" || (node as { declare?: boolean }).declare) return;
  if (node.type === "ExportNamedDeclaration" || node.type === "ExportDefaultDeclaration") {
    lexicalNames(node.declaration, names);
  } else if (node.type === "LabeledStatement") lexicalNames(node.body, names);
  else if (node.type === "ImportDeclaration") for (const { local } of node.specifiers) names.add(local.name);
  else if (node.type === "VariableDeclaration") {
    if (node.kind !== "var") for (const { id } of node.declarations) addPatternNames(id, names);
  } else if (NAMED_DECLARATIONS.has(node.type)) {
    addPatternNames((node as { id?: Node }).id, names);
  }
}

const HOLDS_STATEMENTS = new Set([
  ..."Block If For ForIn ForOf While DoWhile Switch Try Labeled With".split(" ").map((name) => `${name}Statement`),
  "SwitchCase",
  "CatchClause",
  "ExportNamedDeclaration",
]);

/** What the statements under `node` hoist: each `var`, and in sloppy code each function declared in a block. */
function hoistedNames(node: Node, isSloppy: boolean, names: Set<string>): void {
  eachChild(node, (part) => {
    if (part.type === "VariableDeclaration") {
      if (part.kind === "var" && !part.declare) for (const { id } of part.declarations) addPatternNames(id, names);
    } else if (part.type === "FunctionDeclaration") {
      if (isSloppy && !part.async && !part.generator) addPatternNames(part.id, names);
    } else if (HOLDS_STATEMENTS.has(part.type)) hoistedNames(part, isSloppy, names);
  });
}

/** What the other blocks of a merged TypeScript namespace export. */
function mergedNames(namespace: Path, names: Set<string>): void {
  const statement = namespace.index === undefined ? namespace.parent! : namespace;
  if (statement.index === undefined) return;
  const name = keyName((namespace.node as { id: Node }).id);
  for (const sibling of siblings(statement)) {
    const other = sibling.type === "ExportNamedDeclaration" ? sibling.declaration : sibling;
    if (other?.type !== "TSModuleDeclaration" || keyName(other.id) !== name || other.body?.type !== "TSModuleBlock")
      continue;
    for (const member of other.body.body) if (member.type === "ExportNamedDeclaration") lexicalNames(member, names);
  }
}

/** Whether an identifier reads a variable, gives one a value, or only names a property or a label. */
export function accessKindOf(path: Path): "reads" | "writes" | undefined {
  const { parent, key } = withWrappers(path);
  const { node } = parent!;
  if (path.node.type === "JSXIdentifier") {
    const isComponent = node.type === "JSXOpeningElement" && !/^[a-z]/.test(path.node.name);
    return isComponent || key === "object" ? "reads" : undefined;
  }
  if (key === "key" || key === "property") return (node as { computed?: boolean }).computed ? "reads" : undefined;
  if (["label", "imported", "exported", "meta"].includes(key)) return undefined;
  switch (node.type) {
    case "PrivateName":
    case "TSEnumMember":
      return key === "id" ? undefined : "reads";
    case "TSQualifiedName":
      return key === "left" ? "reads" : undefined;
    case "ExportSpecifier":
      return (parent!.parent!.node as { source?: Node }).source ? undefined : "reads";
    case "ObjectProperty":
      return parent!.parent!.node.type === "ObjectPattern" ? "writes" : "reads";
    case "AssignmentExpression":
    case "AssignmentPattern":
    case "ForInStatement":
    case "ForOfStatement":
      return key === "left" ? "writes" : "reads";
    case "UpdateExpression":
    case "RestElement":
    case "ArrayPattern":
      return "writes";
    default:
      return ["id", "params", "param", "parameter", "local"].includes(key) ? "writes" : "reads";
  }
}

/** Resolves names on demand. Babel's own scopes are not used, since the other hosts would not have them. */
export class Scopes {
  private readonly declared = new Map<Node, Set<string>>();
  private readonly byName = new Map<string, Map<Node | undefined, Variable>>();
  readonly occurrences: Occurrences;

  constructor(private readonly file: SourceFile) {
    this.occurrences = new Occurrences(file);
  }

  /** The variable that an identifier stands for. */
  variableOf(identifier: Path): Variable {
    const { name } = identifier.node as { name: string };
    return this.variablesNamed(name).get(this.scopeOf(identifier, name)) ?? { reads: [], writes: [] };
  }

  /** Whether the file uses a global of this name. */
  usesGlobal(name: string): boolean {
    return this.variablesNamed(name).has(undefined);
  }

  /**
   * The node that owns the variable `name` as it is seen from `path`. With `written`, the offsets of all that may
   * declare the name, scopes that hold none of them need no look. Only TypeScript has names from elsewhere.
   */
  scopeOf(path: Path, name: string, written?: number[]): Node | undefined {
    for (let at = path; at.parent; at = at.parent) {
      const { node } = at.parent;
      const mayDeclare = !written || touches(node, written) || node.type.startsWith("TS");
      if (mayDeclare && this.namesAround(at)?.has(name)) return node;
    }
    return undefined;
  }

  private variablesNamed(name: string): Map<Node | undefined, Variable> {
    let variables = this.byName.get(name);
    if (variables) return variables;
    this.byName.set(name, (variables = new Map()));
    const identifiers = this.occurrences.of(name).filter(({ node }) => node.type !== "StringLiteral");
    const found = identifiers.map((path) => ({ path, role: accessKindOf(path) }));
    const written = found
      .flatMap(({ path, role }) => (role === "writes" ? [path.node.start!] : []))
      .sort((a, b) => a - b);
    for (const { path, role } of found) {
      if (!role) continue;
      const scope = this.scopeOf(path, name, written);
      if (!variables.has(scope)) variables.set(scope, { scope, reads: [], writes: [] });
      variables.get(scope)![role].push(path);
    }
    return variables;
  }

  /** The names that the parent of `path` declares, if `path` can see them. */
  private namesAround(path: Path): Set<string> | undefined {
    const parent = path.parent!;
    const { node } = parent;
    if (isFunction(node) && !runsInside(path) && node.type !== "FunctionExpression") return undefined;
    if (path.key === "discriminant" || (path.key === "id" && node.type === "TSEnumDeclaration")) return undefined;
    let names = this.declared.get(node);
    if (!names) this.declared.set(node, (names = this.declaredBy(parent)));
    return names;
  }

  private declaredBy(path: Path): Set<string> {
    const { node, parent } = path;
    const names = new Set<string>();
    if (node.type === "FunctionExpression" || node.type === "ClassExpression") addPatternNames(node.id, names);
    if (isFunction(node)) for (const parameter of node.params) addPatternNames(parameter, names);
    else if (node.type === "CatchClause") addPatternNames(node.param, names);
    else if (node.type === "ForStatement") lexicalNames(node.init, names);
    else if (node.type === "ForInStatement" || node.type === "ForOfStatement") lexicalNames(node.left, names);
    else if (node.type === "SwitchStatement") {
      for (const { consequent } of node.cases) for (const statement of consequent) lexicalNames(statement, names);
    } else if (node.type === "TSEnumDeclaration" || node.type === "TSEnumBody") {
      for (const { id } of node.members ?? []) names.add(keyName(id)!);
    } else if (["Program", "BlockStatement", "StaticBlock", "TSModuleBlock"].includes(node.type)) {
      for (const statement of (node as { body: Node[] }).body) lexicalNames(statement, names);
      if (node.type !== "BlockStatement" || isFunction(parent!.node)) hoistedNames(node, !this.isStrict(path), names);
      if (node.type === "TSModuleBlock") mergedNames(parent!, names);
    }
    return names;
  }

  private isStrict({ node, parent }: Path): boolean {
    const { directives = [] } = node as { directives?: { value: { value: string } }[] };
    if (node.type === "ClassBody" || directives.some(({ value }) => value.value === "use strict")) return true;
    return parent ? this.isStrict(parent) : this.file.hasModuleSyntax;
  }
}
