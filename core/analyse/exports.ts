// What a file hands to other modules, in ES and in CommonJS syntax. Names are dotted, and `default` does not count.
import type { Node } from "@babel/types";
import { exportKey } from "../settings/names.ts";
import type { Scopes, Variable } from "../syntax/scopes.ts";
import type { SourceFile } from "../syntax/source-file.ts";
import { child, children, unwrap, isFunction, isMember, keyName, withWrappers, type Path } from "../syntax/tree.ts";
import { topLevelOf } from "./top-level.ts";

export const joinExportName = (name: string, key: string): string => (name ? `${name}.${key}` : exportKey(key));

/** The export that `module.exports`, `exports.a` or `module.exports.a` stands for. `ofVariable` knows other roots. */
function commonJsName(target: Path, ofVariable?: (identifier: Path) => string | undefined): string | undefined {
  const { node } = target;
  if (node.type === "Identifier") return node.name === "exports" ? "" : ofVariable?.(target);
  if (!isMember(node)) return undefined;
  const key = keyName(node.property, node.computed);
  if (keyName(node.object) === "module" && key === "exports") return "";
  const name = commonJsName(unwrap(child(target, "object")), ofVariable);
  return name === undefined ? undefined : joinExportName(name, key ?? "*");
}

/** The export that `id` is another name for, in `var id = exports` and `var id = (module.exports = {})`. */
function aliasedBy(id: Path): string | undefined {
  const { node } = id.parent!;
  if (node.type !== "VariableDeclarator" || !node.init || id.node.type !== "Identifier") return undefined;
  const value = unwrap(child(id.parent!, "init"));
  return commonJsName(value.node.type === "AssignmentExpression" ? child(value, "left") : value);
}

const DECLARING = new Set([
  "VariableDeclaration",
  "VariableDeclarator",
  "ObjectPattern",
  "ArrayPattern",
  "ObjectProperty",
]);

export function isExportedDeclaration({ node, parent }: Path): boolean {
  if (node.type === "ExportNamedDeclaration" || (node as { isExport?: boolean }).isExport) return true;
  return DECLARING.has(node.type) && isExportedDeclaration(parent!);
}

/** The export that a variable holds, so that what is put on it is handed on too. `seen` ends `a.self = a`. */
function exportHeldBy(identifier: Path, scopes: Scopes, seen: Set<Variable>): string | undefined {
  const variable = scopes.variableOf(identifier);
  const [id, ...others] = variable.writes;
  if (!id || others.length > 0 || seen.has(variable)) return undefined;
  seen.add(variable);
  if (isExportedDeclaration(id.parent!)) return keyName(id.node);
  return aliasedBy(id) ?? variable.reads.map((read) => exportedAs(read, scopes, seen)).find((as) => as !== undefined);
}

/** The name under which a value is handed on, alone or in an object: `export default …`, `exports.a = …`. */
export function exportedAs(value: Path, scopes: Scopes, seen = new Set<Variable>()): string | undefined {
  const { parent, key } = withWrappers(value);
  const { node } = parent!;
  switch (node.type) {
    case "ExportSpecifier":
      return exportKey(keyName(node.exported)!);
    case "ExportDefaultDeclaration":
    case "TSExportAssignment":
      return "";
    case "AssignmentExpression": {
      const ofVariable = isMember(node.left) ? (id: Path) => exportHeldBy(id, scopes, seen) : undefined;
      return key === "right" ? commonJsName(child(parent!, "left"), ofVariable) : undefined;
    }
    case "VariableDeclarator":
      return isExportedDeclaration(parent!) ? keyName(node.id) : undefined;
    case "SpreadElement":
      return parent!.parent!.node.type === "ObjectExpression" ? exportedAs(parent!.parent!, scopes, seen) : undefined;
    case "ObjectProperty": {
      const name = key === "value" ? exportedAs(parent!.parent!, scopes, seen) : undefined;
      return name === undefined ? undefined : joinExportName(name, keyName(node.key, node.computed) ?? "*");
    }
    default:
      return undefined;
  }
}

/** An export, or a member of one, that is made in this file. */
export interface ExportDefinition {
  name: string;
  /** The function, class, namespace or other expression. */
  value: Path;
  /** The variable that holds it. */
  local?: Path;
}

const NAMED = new Set(["FunctionDeclaration", "ClassDeclaration", "TSModuleDeclaration"]);

/** The variables that a declaration makes. */
function idsOf(declaration: Path): Path[] {
  const { node } = declaration;
  if (NAMED.has(node.type)) return (node as { id?: Node }).id ? [child(declaration, "id")] : [];
  return node.type === "VariableDeclaration" ? children(declaration).map((part) => child(part, "id")) : [];
}

/** `isWanted` picks the top-level variables that count under their own names though they are not exported. */
export function findDefinitions(
  file: SourceFile,
  scopes: Scopes,
  isWanted?: (name: string) => boolean,
): ExportDefinition[] {
  const definitions: ExportDefinition[] = [];

  function defineVariable(name: string, identifier: Path, around: Node[]): void {
    const { reads, writes } = scopes.variableOf(identifier);
    for (const local of writes) {
      const { node } = local.parent!;
      const isConstant = node.type === "VariableDeclarator" && node.init && writes.length === 1;
      // A function and a namespace may share a name.
      const isDeclared = writes.every(({ parent, key }) => key === "id" && NAMED.has(parent!.node.type));
      if (isConstant || isDeclared)
        define(name, isConstant ? child(local.parent!, "init") : local.parent!, around, local);
    }
    // `check.equal = …`
    for (const { parent: member, key } of reads) {
      const holder = member!.parent;
      if (key !== "object" || !isMember(member!.node) || holder?.node.type !== "AssignmentExpression") continue;
      const property = member!.key === "left" && keyName(member!.node.property, member!.node.computed);
      if (property) define(joinExportName(name, property), child(holder, "right"), around);
    }
  }

  /** `around` holds what led here, since an object may hold itself. */
  function define(name: string, path: Path, around: Node[], local?: Path): void {
    const value = unwrap(path);
    const { node } = value;
    if (around.includes(node) || around.length > 6) return;
    const next = [...around, node];
    definitions.push({ name, value, local });
    if (node.type === "Identifier") defineVariable(name, value, next);
    else if (node.type === "AssignmentExpression") define(name, child(value, "right"), next);
    else if (node.type === "TSModuleDeclaration" && node.body) defineExports(name, child(value, "body"), next);
    else if (node.type === "ObjectExpression") defineMembers(name, children(value), next);
    else if (node.type === "ClassDeclaration" || node.type === "ClassExpression") {
      const statics = children(child(value, "body")).filter((member) => (member.node as { static?: boolean }).static);
      defineMembers(name, statics, next);
    }
  }

  function defineMembers(name: string, members: Path[], around: Node[]): void {
    for (const member of members) {
      const { key, computed, value } = member.node as { key?: Node; computed?: boolean; value?: Node };
      const property = key && keyName(key, computed);
      if (!property || !(value || isFunction(member.node))) continue;
      define(joinExportName(name, property), value ? child(member, "value") : member, around);
    }
  }

  function defineExports(prefix: string, block: Path, around: Node[]): void {
    for (const statement of children(block)) {
      const { node } = statement;
      if (node.type === "ExportNamedDeclaration" && node.declaration) {
        const ids = idsOf(child(statement, "declaration")).filter((id) => id.node.type === "Identifier");
        for (const id of ids) defineVariable(joinExportName(prefix, keyName(id.node)!), id, around);
      } else if (node.type === "ExportNamedDeclaration" && !node.source) {
        for (const specifier of children(statement).filter((part) => part.node.type === "ExportSpecifier")) {
          const local = child(specifier, "local");
          defineVariable(joinExportName(prefix, exportedAs(local, scopes)!), local, around);
        }
      } else if (node.type === "ExportDefaultDeclaration") {
        const declaration = child(statement, "declaration");
        define("", idsOf(declaration)[0] ?? declaration, around);
      } else if (node.type === "TSExportAssignment") define("", child(statement, "expression"), around);
      else if (node.type === "VariableDeclaration") {
        for (const id of idsOf(statement)) {
          const name = aliasedBy(id);
          if (name !== undefined && scopes.variableOf(id).writes.length === 1) defineVariable(name, id, around);
        }
      } else if (node.type === "ExpressionStatement") {
        // Each step of `exports = module.exports = check` may be an export.
        for (
          let at = child(statement, "expression");
          at.node.type === "AssignmentExpression";
          at = child(at, "right")
        ) {
          const name = commonJsName(child(at, "left"));
          if (name !== undefined) define(name, child(at, "right"), around);
        }
      }
    }
  }

  defineExports("", file.root, []);
  const exported = new Set(definitions.map(({ name }) => name));
  for (const id of isWanted ? topLevelOf(file).flatMap(idsOf) : []) {
    const name = keyName(id.node);
    if (name === undefined || exported.has(name) || !isWanted!(name)) continue;
    const start = definitions.length;
    defineVariable(name, id, []);
    // An import under that name is no function of this file.
    if (!definitions.slice(start).some(({ value }) => isFunction(value.node))) definitions.length = start;
  }
  return definitions;
}
