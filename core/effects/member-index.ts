// Finds the methods and properties that a file defines, by name.
//
// The *holder* of a member is the class, constructor function, object literal or namespace that the member belongs to.
// For example, `Tree` is the holder of `size` in each of these:
//
//     class Tree { size() {} }
//     function Tree() { this.size = 0; }
//     Tree.prototype.size = function () {};
import type { Node } from "@babel/types";
import type { Resolver } from "../analyse/resolver.ts";
import { appendTo } from "../multimap.ts";
import { childValue, dottedName, isClass, ITERATOR_KEY, memberName, thisBinderOf } from "../syntax/expressions.ts";
import type { Scopes } from "../syntax/scopes.ts";
import { child, children, isCall, isField, isFunction, isMember, withWrappers, type Path } from "../syntax/tree.ts";

/** A place where the file gives some object a member. */
export interface MemberDefinition {
  /** Absent if the value is not written there, as for a getter. */
  value?: Path;
  /** The field or the parameter property, which may have a type annotation. */
  declaration?: Path;
  /** Absent if the holder is not known. */
  holder?: Path;
  /** For an assignment, the object as it is written: "list" for `list.has = …`. */
  objectName?: string;
  /** A decorator may replace the value with anything. */
  isDecorated?: boolean;
}

/** All the definitions of one name. Each list is created once, so that it can be the subject of a summary. */
export interface MemberGroups {
  /** All but the setters, which no other list has either. */
  all: MemberDefinition[];
  setters: MemberDefinition[];
  includesFunction: boolean;
  /** The definitions that may end up on any object, because their holder is unknown or is a mixin. */
  onAnyObject: MemberDefinition[];
  byHolder: Map<Node, MemberDefinition[]>;
  /** For each class, the definitions in its subclasses. */
  bySuperclass: Map<Node, MemberDefinition[]>;
  byObjectName: Map<string, MemberDefinition[]>;
}

const MAX_INHERITANCE_DEPTH = 32;

export class MemberIndex {
  private readonly byName = new Map<string, MemberGroups>();

  constructor(
    private readonly scopes: Scopes,
    private readonly resolver: Resolver,
  ) {}

  named(name: string): MemberGroups {
    let groups = this.byName.get(name);
    if (!groups) {
      groups = this.findDefinitions(name);
      this.byName.set(name, groups);
    }
    return groups;
  }

  /** A holder, followed by its superclasses in this file, nearest first. */
  inheritanceChainOf(holder: Path): Path[] {
    const chain = [holder];
    let current = holder;
    while (isClass(current.node) && current.node.superClass && chain.length < MAX_INHERITANCE_DEPTH) {
      current = this.resolver.soleValueOf(child(current, "superClass"));
      if (isClass(current.node) || isFunction(current.node)) chain.push(current);
    }
    return chain;
  }

  /** The holder whose members `this` has at `path`. */
  holderOfThis(path: Path): Path | undefined {
    const binder = thisBinderOf(path);
    if (!binder) return undefined;
    // A function with a capitalised name is assumed to be a constructor.
    if (binder.node.type === "FunctionDeclaration")
      return /^[A-Z]/.test(binder.node.id?.name ?? "") ? binder : undefined;
    if (binder.node.type !== "FunctionExpression") return holderOfMember(binder);
    const { parent, key } = withWrappers(binder);
    // `{ size: function () {} }`
    if (key === "value") return holderOfMember(parent!);
    // `Tree.prototype.size = function () {}`
    const target = parent!.node.type === "AssignmentExpression" ? childValue(parent!, "left") : undefined;
    return target && isMember(target.node) ? this.holderOfPrototype(childValue(target, "object")) : undefined;
  }

  /** The declaration of `Tree`, if `object` is `Tree.prototype`. */
  holderOfPrototype(object: Path): Path | undefined {
    if (!isMember(object.node) || memberName(object.node) !== "prototype") return undefined;
    const holder = this.resolver.soleValueOf(child(object, "object"));
    return isClass(holder.node) || isFunction(holder.node) ? holder : undefined;
  }

  private findDefinitions(name: string): MemberGroups {
    const groups: MemberGroups = {
      all: [],
      setters: [],
      includesFunction: false,
      onAnyObject: [],
      byHolder: new Map(),
      bySuperclass: new Map(),
      byObjectName: new Map(),
    };
    const isIterator = name === ITERATOR_KEY;
    const seen = new Set<Node>();
    for (const word of this.scopes.occurrences.of(isIterator ? "iterator" : name.replace(/^#/, ""))) {
      // In `Symbol.iterator` and in `#size`, the word is only a part of the key.
      const key = isIterator || word.parent!.node.type === "PrivateName" ? word.parent! : word;
      const definition = seen.has(key.node) ? undefined : this.definitionAt(key, name);
      if (!definition) continue;
      seen.add(key.node);
      if ((key.parent!.node as { kind?: string }).kind === "set") groups.setters.push(definition);
      else this.addToGroups(definition, groups);
    }
    return groups;
  }

  private addToGroups(definition: MemberDefinition, groups: MemberGroups): void {
    const { value, holder, objectName } = definition;
    groups.all.push(definition);
    groups.includesFunction ||= value !== undefined && isFunction(this.resolver.soleValueOf(value).node);
    if (objectName !== undefined) appendTo(groups.byObjectName, objectName, definition);
    if (!holder || this.isMixin(holder)) groups.onAnyObject.push(definition);
    if (!holder) return;
    const [, ...superclasses] = this.inheritanceChainOf(holder);
    appendTo(groups.byHolder, holder.node, definition);
    for (const superclass of superclasses) appendTo(groups.bySuperclass, superclass.node, definition);
  }

  /**
   * Whether a holder's members may override those of a class that it does not name. Examples are the literal in
   * `Object.assign(target, { … })` and the class in `(Base) => class extends Base { … }`.
   */
  private isMixin(holder: Path): boolean {
    const { parent, key } = withWrappers(holder);
    if (key === "arguments") return /\bassign$/.test(dottedName(child(parent!, "callee")) ?? "");
    const base = this.inheritanceChainOf(holder).at(-1)!;
    return isClass(base.node) && !!base.node.superClass && !this.resolver.externalNameOf(child(base, "superClass"));
  }

  /** The definition, if this occurrence of the name defines a member. */
  private definitionAt(occurrence: Path, name: string): MemberDefinition | undefined {
    const parent = occurrence.parent!;
    if ((occurrence.key === "key" || occurrence.key === "property") && memberName(parent.node) === name) {
      return isMember(parent.node) ? this.assignedMember(parent) : declaredMember(parent);
    }
    if (occurrence.node.type === "StringLiteral") return occurrence.index === 1 ? definedProperty(parent) : undefined;
    if ((occurrence.node as { name?: string }).name !== name) return undefined;
    return this.parameterProperty(occurrence) ?? namespaceExport(occurrence);
  }

  /** `object.name = value`, or `object.name` as a target in a destructuring pattern. */
  private assignedMember(member: Path): MemberDefinition | undefined {
    const { parent, key } = withWrappers(member);
    const { type } = parent!.node;
    const isInPattern = type === "ArrayPattern" || (key === "value" && parent!.parent!.node.type === "ObjectPattern");
    const isLeftSide = key === "left" && (type === "AssignmentExpression" || type === "AssignmentPattern");
    if (!isInPattern && !isLeftSide) return undefined;
    const object = childValue(member, "object");
    const value = type === "AssignmentExpression" ? child(parent!, "right") : undefined;
    if (object.node.type === "ThisExpression") return { value, holder: this.holderOfThis(object) };
    return { value, holder: this.holderOfPrototype(object), objectName: dottedName(object) };
  }

  /** TypeScript's `constructor(private name: T) {}` */
  private parameterProperty(name: Path): MemberDefinition | undefined {
    const hasDefault = name.parent!.node.type === "AssignmentPattern" && name.key === "left";
    const parameter = hasDefault ? name.parent! : name;
    if (parameter.key !== "parameter") return undefined;
    return { value: name, declaration: name, holder: this.holderOfThis(name) };
  }
}

/** The class or the object literal in which a member is written. */
function holderOfMember({ parent }: Path): Path {
  return parent!.node.type === "ClassBody" ? parent!.parent! : parent!;
}

/** A method, an accessor, a field or a property, in a class or in an object literal. */
function declaredMember(member: Path): MemberDefinition | undefined {
  const { node, parent } = member;
  if (parent!.node.type === "ObjectPattern") return undefined;
  const holder = holderOfMember(member);
  const { kind, value, decorators } = node as { kind?: string; value?: Node; decorators?: Node[] };
  const isDecorated = !!decorators?.length;
  if (kind === "get") return { holder };
  if (isFunction(node)) return { value: member, holder, isDecorated };
  const declaration = isField(node) ? member : undefined;
  return { value: value ? child(member, "value") : undefined, declaration, holder, isDecorated };
}

/** `Object.defineProperty(object, "name", { value })` */
function definedProperty(call: Path): MemberDefinition | undefined {
  if (!isCall(call.node) || !dottedName(child(call, "callee"))?.endsWith(".defineProperty")) return undefined;
  const descriptor = call.node.arguments[2] && child(call, "arguments", 2);
  const property = descriptor && children(descriptor).find(({ node }) => memberName(node) === "value");
  const value = property && (isFunction(property.node) ? property : child(property, "value"));
  return { value, objectName: dottedName(child(call, "arguments", 0)) };
}

/** TypeScript's `namespace Rules { export function name() {} }`, or the same with a variable or a class. */
function namespaceExport(name: Path): MemberDefinition | undefined {
  const declaration = name.parent!;
  const { node } = declaration;
  const statement = node.type === "VariableDeclarator" ? declaration.parent!.parent : declaration.parent;
  if (name.key !== "id" || statement?.node.type !== "ExportNamedDeclaration") return undefined;
  const block = statement.parent!;
  if (block.node.type !== "TSModuleBlock") return undefined;
  if (node.type !== "VariableDeclarator") return { value: declaration, holder: block.parent };
  return { value: node.init ? name : undefined, holder: block.parent };
}
