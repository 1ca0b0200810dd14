// Finds all the code of a file that a helper may run, so that a release build keeps the checks that the helper relies on.
//
// The search goes by names, and not by the flow of values: `x.validate` reaches every method named `validate`. It
// deliberately finds too much. That only keeps a check that could have been removed, whereas finding too little would
// make a helper silently check less. This is why it does not use the resolver's more exact `sourcesOf`.
import type { Node } from "@babel/types";
import type { Variable } from "../syntax/scopes.ts";
import {
  child,
  children,
  isCall,
  isMember,
  isTypeOnly,
  keyName,
  unwrap,
  withWrappers,
  type Path,
} from "../syntax/tree.ts";
import type { FileContext } from "./file-context.ts";
import { joinExportName } from "./exports.ts";
import { PATTERN_PARTS } from "./resolver.ts";

/** An export of another module. */
export interface ReachedImport {
  specifier: string;
  /** A name or a pattern. If it is absent, any export may be reached. */
  name?: string;
}

export interface ReachableCode {
  calls: Set<Node>;
  imports: ReachedImport[];
}

const HAS_NAMED_MEMBERS = new Set(["ObjectExpression", "ClassDeclaration", "ClassExpression", "TSModuleDeclaration"]);

const COLLECTION_WRITERS = new Set(["push", "unshift", "add", "set"]);
const COLLECTION_READERS = new Set(["get", "at", "values", "entries", "forEach", "every", "some", "map"]);

/** The `name` in `path.name`. */
function propertyReadFrom(path: Path): string | undefined {
  const { parent, key } = withWrappers(path);
  return key === "object" && isMember(parent!.node) ? keyName(parent!.node.property, parent!.node.computed) : undefined;
}

/** The function, class or expression that gives `target` its value. For a destructured name, that is the whole object. */
function assignedValue(target: Path): Path | undefined {
  const { parent, key } = withWrappers(target);
  const { node } = parent!;
  if (PATTERN_PARTS.has(node.type)) return assignedValue(parent!);
  if (node.type === "VariableDeclarator") return node.init ? unwrap(child(parent!, "init")) : undefined;
  if (node.type === "AssignmentExpression") return key === "left" ? unwrap(child(parent!, "right")) : undefined;
  return key === "id" ? parent : undefined;
}

/** What a use of a collection stores in it: `rule` in `rules.push(rule)` and in `rules[name] = rule`. */
function valuesStoredThrough(read: Path): Path[] {
  const { parent: member, key } = withWrappers(read);
  if (key !== "object") return [];
  const user = withWrappers(member!).parent!;
  if (isCall(user.node)) return COLLECTION_WRITERS.has(propertyReadFrom(read) ?? "") ? children(user).slice(1) : [];
  const value = assignedValue(member!);
  return value ? [value] : [];
}

const isNamedMethod = (node: Node): boolean =>
  (node.type === "ClassMethod" && node.kind !== "constructor" && !node.computed) || node.type === "ClassPrivateMethod";

/** The members of the enclosing class or object, any of which `this[name]` may be. */
function enclosingMembers(path: Path): Path[] {
  for (let current: Path | undefined = path; current; current = current.parent) {
    if (current.node.type === "ClassBody" || current.node.type === "ObjectExpression") return children(current);
  }
  return [];
}

/** The children that may run when a node is reached. Names that are only declared are left out. */
function reachableChildren(path: Path): Path[] {
  const { node } = path;
  // `x instanceof Tree` does not run the class.
  if (node.type === "BinaryExpression" && node.operator === "instanceof") return [child(path, "left")];
  // A method is reached through its name, and not together with its class.
  if (node.type === "ClassBody") return children(path).filter((member) => !isNamedMethod(member.node));
  if (isMember(node)) return node.computed ? children(path) : [child(path, "object")];
  const { computed } = node as { computed?: boolean };
  return children(path).filter(({ key }) => key !== "id" && (key !== "key" || computed));
}

/** The export that an imported variable is used for. `property` is what the use reads from the variable. */
function importedExportName(declared: Path, property: string | undefined): string | undefined {
  const { node } = declared.parent!;
  if (node.type === "ImportSpecifier") return keyName(node.imported);
  if (node.type === "ObjectProperty") return keyName(node.key);
  if (node.type === "ImportDefaultSpecifier") return property ?? "default";
  // `const check = require("./rules").check`
  const value = assignedValue(declared);
  return value && isMember(value.node) ? propertyReadFrom(child(value, "object")) : property;
}

export function findReachableCode(roots: Path[], { scopes, resolver }: FileContext): ReachableCode {
  const reached: ReachableCode = { calls: new Set(), imports: [] };
  const pending = [...roots];
  const visited = new Set<Node | Variable | string>();

  function isFirstVisit(item: Node | Variable | string): boolean {
    if (visited.has(item)) return false;
    visited.add(item);
    return true;
  }

  /** Reaches each method, property and namespace export that has this name. */
  function followProperty(name: string): void {
    if (!isFirstVisit(name)) return;
    for (const occurrence of scopes.occurrences.of(name.replace(/^#/, ""))) {
      const { parent, key } = occurrence.parent!.node.type === "PrivateName" ? occurrence.parent! : occurrence;
      if (key === "key") {
        pending.push(parent!);
      } else if (key === "property" && withWrappers(parent!).key === "left") {
        const value = assignedValue(parent!);
        if (value) pending.push(value);
      } else if (key === "id" && scopes.scopeOf(occurrence, name)?.type === "TSModuleBlock") {
        followVariable(occurrence);
      }
    }
  }

  /** The module that a variable comes from, even through one property or call, as in `require("./rules").check`. */
  function importedModuleOf(declared: Path): string | undefined {
    const statement = declared.parent!.parent;
    if (statement?.node.type === "ImportDeclaration") return resolver.moduleOfDeclaration(statement);
    const value = assignedValue(declared);
    return value && [value, ...children(value)].map((path) => resolver.moduleLoadedBy(path)).find(Boolean);
  }

  function followVariable(identifier: Path): void {
    const variable = scopes.variableOf(identifier);
    const property = propertyReadFrom(identifier);
    for (const declared of variable.writes) {
      const specifier = importedModuleOf(declared);
      if (specifier !== undefined) {
        const name = importedExportName(declared, property);
        reached.imports.push({ specifier, name: name && joinExportName("", name) });
        continue;
      }
      const value = assignedValue(declared);
      // `Debug.check` reaches only that member, through `followProperty`, and not all of `Debug`.
      if (value && !(property !== undefined && HAS_NAMED_MEMBERS.has(value.node.type))) pending.push(value);
    }
    const mayReadCollection = property === undefined || COLLECTION_READERS.has(property);
    if (variable.scope && mayReadCollection && isFirstVisit(variable)) {
      pending.push(...variable.reads.flatMap(valuesStoredThrough));
    }
  }

  while (pending.length > 0) {
    const path = pending.pop()!;
    const { node } = path;
    if (isTypeOnly(node) || !isFirstVisit(node)) continue;
    if (isCall(node)) reached.calls.add(node);
    else if (node.type === "Identifier") followVariable(path);
    else if (isMember(node)) {
      const name = keyName(node.property, node.computed);
      if (name !== undefined) followProperty(name);
      else if (node.object.type === "ThisExpression") pending.push(...enclosingMembers(path));
    }
    for (const reachable of reachableChildren(path)) pending.push(reachable);
  }
  return reached;
}
