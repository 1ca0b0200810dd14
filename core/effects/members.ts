import type { Node } from "@babel/types";
import type { Scopes } from "../syntax/scopes.ts";
import { child, children, isCall, isField, isFunction, isMember, withWrappers, type Path } from "../syntax/tree.ts";
import { dottedName, isClass, ITERATOR_KEY, memberName, childValue, thisBinderOf } from "../syntax/expressions.ts";
import type { Resolver } from "../analyse/resolver.ts";

/** A place where a file gives some object a member. */
export interface Definition {
  /** Absent where it cannot be seen, as for a getter. */
  value?: Path;
  /** The field or parameter, which may have a type. */
  declared?: Path;
  /** The class, constructor function, object literal or namespace that it belongs to, if that is known. */
  holder?: Path;
  /** What it is assigned to, as written: `list` for `list.has = …`. */
  object?: string;
  isDecorated?: boolean;
}

/** All definitions of one name, in the groups that a receiver may call for. */
export interface Definitions {
  all: Definition[];
  /** Whether one of them is a function. */
  hasBody: boolean;
  /** Those that may land on any object. */
  anywhere: Definition[];
  setters: Definition[];
  byHolder: Map<Node, Definition[]>;
  /** For a class, those of its subclasses. */
  below: Map<Node, Definition[]>;
  byObject: Map<string, Definition[]>;
}

/** How many superclasses are followed. */
const MAX_LINEAGE = 32;

function addTo<Key>(groups: Map<Key, Definition[]>, key: Key, definition: Definition): void {
  if (!groups.get(key)?.push(definition)) groups.set(key, [definition]);
}

/** The methods and properties that a file defines, found by name. */
export class Members {
  private readonly byName = new Map<string, Definitions>();

  constructor(
    private readonly scopes: Scopes,
    private readonly variables: Resolver,
  ) {}

  named(name: string): Definitions {
    let found = this.byName.get(name);
    if (found) return found;
    found = {
      all: [],
      hasBody: false,
      anywhere: [],
      setters: [],
      byHolder: new Map(),
      below: new Map(),
      byObject: new Map(),
    };
    this.byName.set(name, found);
    const seen = new Set<Node>();
    for (const word of this.scopes.occurrences.of(name === ITERATOR_KEY ? "iterator" : name.replace(/^#/, ""))) {
      const key = name === ITERATOR_KEY || word.parent!.node.type === "PrivateName" ? word.parent! : word;
      const definition = seen.has(key.node) ? undefined : this.definitionAt(key, name);
      if (!definition) continue;
      seen.add(key.node);
      if ((key.parent!.node as { kind?: string }).kind === "set") found.setters.push(definition);
      else this.sort(definition, found);
    }
    return found;
  }

  /** A holder and its superclasses in this file, nearest first. */
  lineageOf(holder: Path): Path[] {
    const lineage = [holder];
    for (let at = holder; isClass(at.node) && at.node.superClass && lineage.length < MAX_LINEAGE;) {
      at = this.variables.soleValueOf(child(at, "superClass"));
      if (isClass(at.node) || isFunction(at.node)) lineage.push(at);
    }
    return lineage;
  }

  /** What `this` is at `path`, or is made from. */
  holderOfThis(path: Path): Path | undefined {
    const unit = thisBinderOf(path);
    if (!unit) return undefined;
    if (unit.node.type === "FunctionDeclaration") return /^[A-Z]/.test(unit.node.id?.name ?? "") ? unit : undefined;
    if (unit.node.type !== "FunctionExpression") return this.holderOfMember(unit);
    const { parent, key } = withWrappers(unit);
    if (key === "value") return this.holderOfMember(parent!);
    const target = parent!.node.type === "AssignmentExpression" ? childValue(parent!, "left") : undefined;
    return target && isMember(target.node) ? this.holderOfPrototype(childValue(target, "object")) : undefined;
  }

  private holderOfMember({ parent }: Path): Path {
    return parent!.node.type === "ClassBody" ? parent!.parent! : parent!;
  }

  holderOfPrototype(object: Path): Path | undefined {
    if (!isMember(object.node) || memberName(object.node) !== "prototype") return undefined;
    const holder = this.variables.soleValueOf(child(object, "object"));
    return isClass(holder.node) || isFunction(holder.node) ? holder : undefined;
  }

  private sort(definition: Definition, found: Definitions): void {
    const { value, holder, object } = definition;
    found.hasBody ||= value !== undefined && isFunction(this.variables.soleValueOf(value).node);
    found.all.push(definition);
    if (object !== undefined) addTo(found.byObject, object, definition);
    if (!holder || this.isMixedIn(holder)) found.anywhere.push(definition);
    if (!holder) return;
    addTo(found.byHolder, holder.node, definition);
    for (const ancestor of this.lineageOf(holder).slice(1)) addTo(found.below, ancestor.node, definition);
  }

  /** Whether a holder's members may override those of a class that it does not name. */
  private isMixedIn(holder: Path): boolean {
    const { parent, key } = withWrappers(holder);
    if (key === "arguments") return /\bassign$/.test(dottedName(child(parent!, "callee")) ?? "");
    const top = this.lineageOf(holder).at(-1)!;
    return isClass(top.node) && !!top.node.superClass && !this.variables.externalNameOf(child(top, "superClass"));
  }

  private definitionAt(key: Path, name: string): Definition | undefined {
    const member = key.parent!;
    const { node } = member;
    const isNamed = (key.key === "key" || key.key === "property") && memberName(node) === name;
    if (isNamed) return isMember(node) ? this.assignment(member) : this.declaration(member);
    if (key.node.type === "StringLiteral") return key.index === 1 ? this.describedProperty(member) : undefined;
    if ((key.node as { name?: string }).name !== name) return undefined;
    const parameter = node.type === "AssignmentPattern" && key.key === "left" ? member : key;
    if (parameter.key === "parameter") return { value: key, declared: key, holder: this.holderOfThis(key) };
    // What a TypeScript namespace exports.
    const statement = (node.type === "VariableDeclarator" ? member.parent! : member).parent;
    if (key.key !== "id" || statement?.node.type !== "ExportNamedDeclaration") return undefined;
    const value = node.type !== "VariableDeclarator" ? member : node.init ? key : undefined;
    return statement.parent!.node.type === "TSModuleBlock" ? { value, holder: statement.parent!.parent } : undefined;
  }

  private declaration(member: Path): Definition | undefined {
    const { node, parent } = member;
    if (parent!.node.type === "ObjectPattern") return undefined;
    const holder = this.holderOfMember(member);
    const { kind, value, decorators } = node as { kind?: string; value?: Node; decorators?: Node[] };
    // A decorator may put anything in its place.
    const isDecorated = !!decorators?.length;
    if (kind === "get") return { holder };
    if (isFunction(node)) return { value: member, holder, isDecorated };
    const declared = isField(node) ? member : undefined;
    return { value: value ? child(member, "value") : undefined, declared, holder, isDecorated };
  }

  private assignment(member: Path): Definition | undefined {
    const { parent, key } = withWrappers(member);
    const { type } = parent!.node;
    const isInPattern = type === "ArrayPattern" || (key === "value" && parent!.parent!.node.type === "ObjectPattern");
    if (!isInPattern && !(key === "left" && (type === "AssignmentExpression" || type === "AssignmentPattern")))
      return undefined;
    const object = childValue(member, "object");
    const value = type === "AssignmentExpression" ? child(parent!, "right") : undefined;
    if (object.node.type === "ThisExpression") return { value, holder: this.holderOfThis(object) };
    return { value, holder: this.holderOfPrototype(object), object: dottedName(object) };
  }

  /** `Object.defineProperty(object, "name", { value })` */
  private describedProperty(call: Path): Definition | undefined {
    if (!isCall(call.node) || !dottedName(child(call, "callee"))?.endsWith(".defineProperty")) return undefined;
    const descriptor = call.node.arguments[2] && child(call, "arguments", 2);
    const property = descriptor && children(descriptor).find(({ node }) => memberName(node) === "value");
    const value = property && (isFunction(property.node) ? property : child(property, "value"));
    return { value, object: dottedName(child(call, "arguments", 0)) };
  }
}
