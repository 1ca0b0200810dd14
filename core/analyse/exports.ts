// Works out what a file exports, in ES and in CommonJS syntax.
//
// An export has a dotted name, such as `Debug.assert`. A leading `default` is left out, so the default export and
// `module.exports` are both named `""`. A computed key is written `*`.
import type { Node } from "@babel/types";
import { exportKey } from "../settings/names.ts";
import type { Scopes, Variable } from "../syntax/scopes.ts";
import type { SourceFile } from "../syntax/source-file.ts";
import { child, children, isFunction, isMember, keyName, unwrap, withWrappers, type Path } from "../syntax/tree.ts";
import { soleWriteOf } from "./resolver.ts";
import { topLevelStatements } from "./top-level.ts";

/** The name of the property `key` of the export `name`. */
export const joinExportName = (name: string, key: string): string => (name ? `${name}.${key}` : exportKey(key));

/**
 * The export that `module.exports`, `exports.a` or `module.exports.a` refers to. If the chain starts with another
 * variable, `exportOfVariable` is asked which export that holds.
 */
function commonJsName(target: Path, exportOfVariable?: (identifier: Path) => string | undefined): string | undefined {
  const { node } = target;
  if (node.type === "Identifier") return node.name === "exports" ? "" : exportOfVariable?.(target);
  if (!isMember(node)) return undefined;
  const key = keyName(node.property, node.computed);
  if (keyName(node.object) === "module" && key === "exports") return "";
  const objectName = commonJsName(unwrap(child(target, "object")), exportOfVariable);
  return objectName === undefined ? undefined : joinExportName(objectName, key ?? "*");
}

/** The export that a declared variable is an alias of, as in `var api = exports` and `var api = (module.exports = {})`. */
function exportAliasedBy(identifier: Path): string | undefined {
  const declarator = identifier.parent!;
  const { node } = declarator;
  if (node.type !== "VariableDeclarator" || !node.init || identifier.node.type !== "Identifier") return undefined;
  const value = unwrap(child(declarator, "init"));
  return commonJsName(value.node.type === "AssignmentExpression" ? child(value, "left") : value);
}

/** The nodes between a declared name and its statement. */
const DECLARATION_PARTS = new Set([
  "VariableDeclaration",
  "VariableDeclarator",
  "ObjectPattern",
  "ArrayPattern",
  "ObjectProperty",
]);

export function isExportedDeclaration({ node, parent }: Path): boolean {
  if (node.type === "ExportNamedDeclaration" || (node as { isExport?: boolean }).isExport) return true;
  return DECLARATION_PARTS.has(node.type) && isExportedDeclaration(parent!);
}

/** The export that a variable holds. Its properties are then exported too. `visited` ends a cycle such as `a.self = a`. */
function exportHeldBy(identifier: Path, scopes: Scopes, visited: Set<Variable>): string | undefined {
  const variable = scopes.variableOf(identifier);
  const declared = soleWriteOf(variable);
  if (!declared || visited.has(variable)) return undefined;
  visited.add(variable);
  if (isExportedDeclaration(declared.parent!)) return keyName(declared.node);
  return (
    exportAliasedBy(declared) ??
    variable.reads.map((read) => exportedAs(read, scopes, visited)).find((name) => name !== undefined)
  );
}

/** The name under which a value is exported, alone or inside an object: `export default value`, `exports.a = value`. */
export function exportedAs(value: Path, scopes: Scopes, visited = new Set<Variable>()): string | undefined {
  const { parent, key } = withWrappers(value);
  const { node } = parent!;
  switch (node.type) {
    case "ExportSpecifier":
      return exportKey(keyName(node.exported)!);
    case "ExportDefaultDeclaration":
    case "TSExportAssignment":
      return "";
    case "AssignmentExpression": {
      if (key !== "right") return undefined;
      const exportOfVariable = (identifier: Path) => exportHeldBy(identifier, scopes, visited);
      return commonJsName(child(parent!, "left"), isMember(node.left) ? exportOfVariable : undefined);
    }
    case "VariableDeclarator":
      return isExportedDeclaration(parent!) ? keyName(node.id) : undefined;
    case "SpreadElement": {
      const container = parent!.parent!;
      return container.node.type === "ObjectExpression" ? exportedAs(container, scopes, visited) : undefined;
    }
    case "ObjectProperty": {
      const objectName = key === "value" ? exportedAs(parent!.parent!, scopes, visited) : undefined;
      return objectName === undefined ? undefined : joinExportName(objectName, keyName(node.key, node.computed) ?? "*");
    }
    default:
      return undefined;
  }
}

/** An export, or a property of an export, with its value in this file. An alias has one definition for each step. */
export interface ExportDefinition {
  name: string;
  /** The function, class, namespace or other expression. */
  value: Path;
  /** The variable that holds the value, if there is one. */
  local?: Path;
}

/** How many aliases and nested objects are followed from an export. */
const MAX_DEPTH = 6;

const NAMED_DECLARATIONS = new Set(["FunctionDeclaration", "ClassDeclaration", "TSModuleDeclaration"]);

/** The names and patterns that a statement declares. */
function declaredTargets(statement: Path): Path[] {
  const { node } = statement;
  if (NAMED_DECLARATIONS.has(node.type)) return (node as { id?: Node }).id ? [child(statement, "id")] : [];
  return node.type === "VariableDeclaration" ? children(statement).map((declarator) => child(declarator, "id")) : [];
}

/** Lists the file's exports. `includesUnexported` picks top-level functions that count too, under their own names. */
export function findDefinitions(
  file: SourceFile,
  scopes: Scopes,
  includesUnexported?: (name: string) => boolean,
): ExportDefinition[] {
  const finder = new DefinitionFinder(scopes);
  const exported = finder.inBlock("", file.root, []);
  if (!includesUnexported) return exported;

  const exportedNames = new Set(exported.map(({ name }) => name));
  const unexported = topLevelStatements(file)
    .flatMap(declaredTargets)
    .flatMap((identifier) => {
      const name = keyName(identifier.node);
      if (name === undefined || exportedNames.has(name) || !includesUnexported(name)) return [];
      const definitions = finder.ofVariable(name, identifier, []);
      // A variable with that name may hold an import, which is not a function of this file.
      return definitions.some(({ value }) => isFunction(value.node)) ? definitions : [];
    });
  return [...exported, ...unexported];
}

/** In each method, `trail` holds the values that led here. It ends the search in an object that contains itself. */
class DefinitionFinder {
  constructor(private readonly scopes: Scopes) {}

  /** The exports of the file, or of the namespace named `prefix`. */
  inBlock(prefix: string, block: Path, trail: Node[]): ExportDefinition[] {
    return children(block).flatMap((statement) => this.inStatement(prefix, statement, trail));
  }

  ofVariable(name: string, identifier: Path, trail: Node[]): ExportDefinition[] {
    const { reads, writes } = this.scopes.variableOf(identifier);
    // A function and a namespace may share a name, and are then both its value.
    const isOnlyDeclared = writes.every(({ parent, key }) => key === "id" && NAMED_DECLARATIONS.has(parent!.node.type));
    const values = writes.flatMap((local) => {
      const declaration = local.parent!;
      if (isOnlyDeclared) return this.ofValue(name, declaration, trail, local);
      const isConstant = declaration.node.type === "VariableDeclarator" && declaration.node.init && writes.length === 1;
      return isConstant ? this.ofValue(name, child(declaration, "init"), trail, local) : [];
    });
    return [...values, ...reads.flatMap((read) => this.ofAssignedProperty(name, read, trail))];
  }

  private inStatement(prefix: string, statement: Path, trail: Node[]): ExportDefinition[] {
    switch (statement.node.type) {
      case "ExportNamedDeclaration":
        if (statement.node.source) return [];
        if (statement.node.declaration) {
          return declaredTargets(child(statement, "declaration"))
            .filter(({ node }) => node.type === "Identifier")
            .flatMap((local) => this.ofVariable(joinExportName(prefix, keyName(local.node)!), local, trail));
        }
        return children(statement)
          .filter(({ node }) => node.type === "ExportSpecifier")
          .map((specifier) => child(specifier, "local"))
          .flatMap((local) => this.ofVariable(joinExportName(prefix, exportedAs(local, this.scopes)!), local, trail));
      case "ExportDefaultDeclaration": {
        const declaration = child(statement, "declaration");
        return this.ofValue("", declaredTargets(declaration)[0] ?? declaration, trail);
      }
      case "TSExportAssignment":
        return this.ofValue("", child(statement, "expression"), trail);
      case "VariableDeclaration":
        return declaredTargets(statement).flatMap((local) => {
          const name = exportAliasedBy(local);
          return name !== undefined && soleWriteOf(this.scopes.variableOf(local))
            ? this.ofVariable(name, local, trail)
            : [];
        });
      case "ExpressionStatement":
        return this.inAssignment(child(statement, "expression"), trail);
      default:
        return [];
    }
  }

  /** Each assignment in a chain such as `exports = module.exports = check` may be an export. */
  private inAssignment(expression: Path, trail: Node[]): ExportDefinition[] {
    const definitions: ExportDefinition[][] = [];
    for (let current = expression; current.node.type === "AssignmentExpression"; current = child(current, "right")) {
      const name = commonJsName(child(current, "left"));
      if (name !== undefined) definitions.push(this.ofValue(name, child(current, "right"), trail));
    }
    return definitions.flat();
  }

  /** The property that a read of the export `name` assigns, as `check` does in `check.equal = …`. */
  private ofAssignedProperty(name: string, read: Path, trail: Node[]): ExportDefinition[] {
    const member = read.parent!;
    if (read.key !== "object" || !isMember(member.node) || member.key !== "left") return [];
    const assignment = member.parent!;
    const property = keyName(member.node.property, member.node.computed);
    if (!property || assignment.node.type !== "AssignmentExpression") return [];
    return this.ofValue(joinExportName(name, property), child(assignment, "right"), trail);
  }

  private ofValue(name: string, wrapped: Path, trail: Node[], local?: Path): ExportDefinition[] {
    const value = unwrap(wrapped);
    if (trail.includes(value.node) || trail.length > MAX_DEPTH) return [];
    return [{ name, value, local }, ...this.insideValue(name, value, [...trail, value.node])];
  }

  private insideValue(name: string, value: Path, trail: Node[]): ExportDefinition[] {
    switch (value.node.type) {
      case "Identifier":
        return this.ofVariable(name, value, trail);
      case "AssignmentExpression":
        return this.ofValue(name, child(value, "right"), trail);
      case "TSModuleDeclaration":
        return value.node.body ? this.inBlock(name, child(value, "body"), trail) : [];
      case "ObjectExpression":
        return children(value).flatMap((member) => this.ofMember(name, member, trail));
      case "ClassDeclaration":
      case "ClassExpression":
        return children(child(value, "body"))
          .filter(({ node }) => (node as { static?: boolean }).static)
          .flatMap((member) => this.ofMember(name, member, trail));
      default:
        return [];
    }
  }

  private ofMember(objectName: string, member: Path, trail: Node[]): ExportDefinition[] {
    const { key, computed, value } = member.node as { key?: Node; computed?: boolean; value?: Node };
    const property = key && keyName(key, computed);
    if (!property || !(value || isFunction(member.node))) return [];
    return this.ofValue(joinExportName(objectName, property), value ? child(member, "value") : member, trail);
  }
}
