// Resolves an identifier to its variable, and finds all the reads and writes of that variable.
//
// Babel's own scope analysis is not used. Only one integration would have it, and it walks the whole tree, which would
// be most of the time of a transform. Here a name is resolved on demand, starting from a search of the text.
import type { Node } from "@babel/types";
import { namesDeclaredBy } from "./declarations.ts";
import { Occurrences } from "./occurrences.ts";
import type { SourceFile } from "./source-file.ts";
import { isFunction, runsInside, touches, withWrappers, type Path } from "./tree.ts";

/** Everything that a file does with one variable. */
export interface Variable {
  /** The node whose scope declares the variable. A global has none. */
  scope?: Node;
  reads: Path[];
  /** Declarations and assignments. */
  writes: Path[];
}

/** The variables that share one name, by their scope. The key `undefined` is for the global. */
type VariablesByScope = Map<Node | undefined, Variable>;

export class Scopes {
  private readonly namesByScope = new Map<Node, Set<string>>();
  private readonly variablesByName = new Map<string, VariablesByScope>();
  readonly occurrences: Occurrences;

  constructor(private readonly file: SourceFile) {
    this.occurrences = new Occurrences(file);
  }

  /** The variable that an identifier refers to. */
  variableOf(identifier: Path): Variable {
    const { name } = identifier.node as { name: string };
    return this.variablesNamed(name).get(this.scopeOf(identifier, name)) ?? { reads: [], writes: [] };
  }

  /** Whether the file uses a global of this name. */
  usesGlobal(name: string): boolean {
    return this.variablesNamed(name).has(undefined);
  }

  /**
   * The node whose scope declares the variable that `name` means at `path`. The result is undefined for a global.
   * `writeOffsets` only saves time: it lists all the places that may declare the name, so other scopes can be skipped.
   */
  scopeOf(path: Path, name: string, writeOffsets?: number[]): Node | undefined {
    for (let current = path; current.parent; current = current.parent) {
      const { node } = current.parent;
      // A TypeScript namespace or enum can have names without such a write inside it.
      const mayDeclare = !writeOffsets || touches(node, writeOffsets) || node.type.startsWith("TS");
      if (mayDeclare && seesNamesOfParent(current) && this.namesIn(current.parent).has(name)) return node;
    }
    return undefined;
  }

  private variablesNamed(name: string): VariablesByScope {
    if (!this.variablesByName.has(name)) this.variablesByName.set(name, this.findVariables(name));
    return this.variablesByName.get(name)!;
  }

  private findVariables(name: string): VariablesByScope {
    const identifiers = this.occurrences.of(name).filter(({ node }) => node.type !== "StringLiteral");
    const accesses = identifiers.map((path) => ({ path, kind: accessKindOf(path) }));
    const writeOffsets = accesses
      .filter(({ kind }) => kind === "writes")
      .map(({ path }) => path.node.start!)
      .sort((a, b) => a - b);
    const variables: VariablesByScope = new Map();
    for (const { path, kind } of accesses) {
      if (!kind) continue;
      const scope = this.scopeOf(path, name, writeOffsets);
      if (!variables.has(scope)) variables.set(scope, { scope, reads: [], writes: [] });
      variables.get(scope)![kind].push(path);
    }
    return variables;
  }

  private namesIn(scope: Path): Set<string> {
    let names = this.namesByScope.get(scope.node);
    if (!names) {
      names = namesDeclaredBy(scope, this.file.hasModuleSyntax);
      this.namesByScope.set(scope.node, names);
    }
    return names;
  }
}

/**
 * Some children are outside the scope that their parent creates: the name of a function or enum declaration, the
 * computed key of a method, and the `value` in `switch (value) {}`.
 */
function seesNamesOfParent(path: Path): boolean {
  const { node } = path.parent!;
  if (isFunction(node)) return runsInside(path) || node.type === "FunctionExpression";
  return path.key !== "discriminant" && !(path.key === "id" && node.type === "TSEnumDeclaration");
}

/** Whether an identifier reads or writes a variable. The result is undefined for the name of a property or a label. */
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
