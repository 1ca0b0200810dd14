// The code of a file that a piece of it may lead to. It goes by names and never by the flow of values: to take in too
// much keeps a check that could have gone, and to take in too little would make a kept one hollow.
import type { Node } from "@babel/types";
import type { Resolver } from "./resolver.ts";
import type { Scopes, Variable } from "../syntax/scopes.ts";
import {
  child,
  children,
  unwrap,
  isCall,
  isMember,
  isTypeOnly,
  keyName,
  withWrappers,
  type Path,
} from "../syntax/tree.ts";
import { joinExportName } from "./exports.ts";

/** An export of another module, as a name or a pattern. Without a name it may be any. */
export interface Imported {
  specifier: string;
  name?: string;
}

export interface Reach {
  calls: Set<Node>;
  imports: Imported[];
}

const HOLDING_MEMBERS = new Set(["ObjectExpression", "ClassDeclaration", "ClassExpression", "TSModuleDeclaration"]);
const PATTERNS = new Set(["ObjectProperty", "ObjectPattern", "ArrayPattern", "AssignmentPattern", "RestElement"]);

/** The name in `path.name`. */
function memberOf(path: Path): string | undefined {
  const { parent, key } = withWrappers(path);
  return key === "object" && isMember(parent!.node) ? keyName(parent!.node.property, parent!.node.computed) : undefined;
}

/** The function, class or expression that gives a variable or a member its value. */
function valueFor(target: Path): Path | undefined {
  const { parent, key } = withWrappers(target);
  const { node } = parent!;
  if (PATTERNS.has(node.type)) return valueFor(parent!);
  if (node.type === "VariableDeclarator") return node.init ? unwrap(child(parent!, "init")) : undefined;
  if (node.type === "AssignmentExpression") return key === "left" ? unwrap(child(parent!, "right")) : undefined;
  return key === "id" ? parent : undefined;
}

/** What a use of a collection puts into it: `rule` in `rules.push(rule)` and in `rules[name] = rule`. */
function storedThrough(read: Path): Path[] {
  const { parent: member, key } = withWrappers(read);
  if (key !== "object") return [];
  const user = withWrappers(member!).parent!;
  if (!isCall(user.node)) return [valueFor(member!) ?? []].flat();
  return /^(push|unshift|add|set)$/.test(memberOf(read) ?? "") ? children(user).slice(1) : [];
}

export function reachOf(roots: Path[], scopes: Scopes, variables: Resolver): Reach {
  const requiredBy = (path: Path): string | undefined => variables.moduleLoadedBy(path);
  const reach: Reach = { calls: new Set(), imports: [] };
  const pending = [...roots];
  const seen = new Set<Node | Variable | string>();
  const isNew = (key: Node | Variable | string): boolean => !seen.has(key) && !!seen.add(key);

  /** Each method, property and export of a namespace that has this name. */
  function followMember(name: string): void {
    for (const word of isNew(name) ? scopes.occurrences.of(name.replace(/^#/, "")) : []) {
      const { parent, key } = word.parent!.node.type === "PrivateName" ? word.parent! : word;
      if (key === "key") pending.push(parent!);
      else if (key === "property" && withWrappers(parent!).key === "left")
        pending.push(...[valueFor(parent!) ?? []].flat());
      else if (key === "id" && scopes.scopeOf(word, name)?.type === "TSModuleBlock") followVariable(word);
    }
  }

  /** Returns whether the variable comes from another module. */
  function followImport(declared: Path, member: string | undefined): boolean {
    const { node, parent } = declared.parent!;
    const value = valueFor(declared);
    const required = value && (requiredBy(value) ?? children(value).map(requiredBy).find(Boolean));
    const specifier = parent?.node.type === "ImportDeclaration" ? parent.node.source.value : required;
    if (specifier === undefined) return false;
    const key = node.type === "ImportSpecifier" ? node.imported : node.type === "ObjectProperty" ? node.key : undefined;
    const name = key ? keyName(key) : isMember(value?.node ?? node) ? memberOf(child(value!, "object")) : member;
    const isCalledWhole = name === undefined && node.type === "ImportDefaultSpecifier";
    reach.imports.push({ specifier, name: isCalledWhole ? "" : name && joinExportName("", name) });
    return true;
  }

  function followVariable(identifier: Path): void {
    const variable = scopes.variableOf(identifier);
    const member = memberOf(identifier);
    for (const declared of variable.writes) {
      const value = followImport(declared, member) ? undefined : valueFor(declared);
      // Of `Debug.check`, the member alone is meant.
      if (value && !(member !== undefined && HOLDING_MEMBERS.has(value.node.type))) pending.push(value);
    }
    const isCollection = member === undefined || /^(get|at|values|entries|forEach|every|some|map)$/.test(member);
    if (variable.scope && isCollection && isNew(variable)) pending.push(...variable.reads.flatMap(storedThrough));
  }

  function partsOf(path: Path): Path[] {
    const { node } = path;
    if (node.type === "BinaryExpression" && node.operator === "instanceof") return [child(path, "left")];
    // A method is reached by its name, and not with its class.
    if (node.type === "ClassBody") return children(path).filter((member) => !isNamedMethod(member.node));
    if (isMember(node)) return node.computed ? children(path) : [child(path, "object")];
    return children(path).filter(
      ({ key }) => key !== "id" && (key !== "key" || (node as { computed?: boolean }).computed),
    );
  }

  for (let path; (path = pending.pop());) {
    const { node } = path;
    if (isTypeOnly(node) || !isNew(node)) continue;
    if (isCall(node)) reach.calls.add(node);
    else if (node.type === "Identifier") followVariable(path);
    else if (isMember(node)) {
      const name = keyName(node.property, node.computed);
      if (name !== undefined) followMember(name);
      else if (node.object.type === "ThisExpression") pending.push(...membersAround(path));
    }
    for (const part of partsOf(path)) pending.push(part);
  }
  return reach;
}

const isNamedMethod = (node: Node): boolean =>
  (node.type === "ClassMethod" && node.kind !== "constructor" && !node.computed) || node.type === "ClassPrivateMethod";

/** What `this[name]` may be. */
function membersAround(path: Path): Path[] {
  let at: Path | undefined = path;
  while (at && at.node.type !== "ClassBody" && at.node.type !== "ObjectExpression") at = at.parent;
  return at ? children(at) : [];
}
