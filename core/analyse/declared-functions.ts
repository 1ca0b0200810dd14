// The part of the resolver that finds the function which a name or `this.method` certainly refers to.
//
// It is asked about the condition of every check, and the answer is nearly always "none". So it first looks at the
// declarations of one block or class. Only if it finds a function there does it search the file for assignments.
import type { Node } from "@babel/types";
import type { Scopes } from "../syntax/scopes.ts";
import { isFunction, isMember, keyName, lastName, type Path } from "../syntax/tree.ts";

type NamedValue = [key: string | undefined, value: Node | undefined];

/** A class may have a static method and an instance method with the same name. */
const methodKey = (name: string, member: Node): string =>
  (member as { static?: boolean }).static ? `static ${name}` : `instance ${name}`;

/** The functions, methods and constants that a statement or a class member declares. */
function declaredBy(statement: Node): NamedValue[] {
  const node = (statement as { declaration?: Node }).declaration ?? statement;
  if (node.type === "FunctionDeclaration") return [[node.id?.name, node]];
  if (node.type === "ClassMethod" || node.type === "ClassPrivateMethod") {
    const name = node.kind === "method" ? keyName(node.key, node.computed) : undefined;
    return name === undefined ? [] : [[methodKey(name, node), node]];
  }
  const isConstant = node.type === "VariableDeclaration" && node.kind === "const";
  return isConstant ? node.declarations.map(({ id, init }) => [keyName(id), init ?? undefined]) : [];
}

/** The class member that gives `this` its meaning at `path`, if there is one. */
function enclosingClassMember(path: Path): Path | undefined {
  for (let current = path; current.parent; current = current.parent) {
    if (current.parent.node.type === "ClassBody") return current;
    if (isFunction(current.node) && current.node.type !== "ArrowFunctionExpression") return undefined;
  }
  return undefined;
}

const isAssignedProperty = ({ key, parent }: Path): boolean => key === "property" && parent!.key === "left";

export class DeclaredFunctions {
  private readonly declarationsByBlock = new Map<Node, Map<NamedValue[0], NamedValue[1]>>();

  constructor(private readonly scopes: Scopes) {}

  find(path: Path): Node | undefined {
    const { node } = path;
    if (node.type === "Identifier") return this.findVariable(path, node.name);
    const name = isMember(node) && node.object.type === "ThisExpression" ? lastName(node) : undefined;
    return name === undefined ? undefined : this.findMethod(path, name);
  }

  private findVariable(identifier: Path, name: string): Node | undefined {
    const value = this.declaredIn(this.scopes.scopeOf(identifier, name), name);
    return value && isFunction(value) && this.scopes.variableOf(identifier).writes.length === 1 ? value : undefined;
  }

  private findMethod(path: Path, name: string): Node | undefined {
    const member = enclosingClassMember(path);
    const method = member && this.declaredIn(member.parent!.node, methodKey(name, member.node));
    return method && !this.scopes.occurrences.of(name).some(isAssignedProperty) ? method : undefined;
  }

  private declaredIn(block: Node | undefined, key: string): Node | undefined {
    if (!block || !("body" in block) || !Array.isArray(block.body)) return undefined;
    if (!this.declarationsByBlock.has(block))
      this.declarationsByBlock.set(block, new Map(block.body.flatMap(declaredBy)));
    return this.declarationsByBlock.get(block)!.get(key);
  }
}
