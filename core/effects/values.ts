// Which object an expression is, as far as a few steps through variables, fields and results can tell.
import type { Node } from "@babel/types";
import type { Scopes } from "../syntax/scopes.ts";
import { child, isCall, isFunction, isMember, returnedBy, type Path } from "../syntax/tree.ts";
import { builtInFacts } from "./builtins.ts";
import type { Definition, Members } from "./members.ts";
import {
  unwrapValue,
  alternativesOf,
  dottedName,
  isClass,
  isPrimitive,
  memberName,
  typeNameOf,
} from "../syntax/expressions.ts";
import type { Resolver } from "../analyse/resolver.ts";

/** An object that is made from a holder in this file, or one that the file did not make. */
type Shape = { holder: Path; maySpecialise: boolean } | "foreign";

/** The definitions that `object.name` may come from. */
export interface Candidates {
  /** Those that are this object's. */
  own: Definition[][];
  /** Those that are only of the same name. */
  namesakes: Definition[][];
  /** Whether it may be none of them. */
  isOpen: boolean;
  isForeign: boolean;
}

/** Steps left for one question. Beyond them the answer is "cannot tell", which keeps each question's cost fixed. */
interface Budget {
  steps: number;
}

const newBudget = (): Budget => ({ steps: 48 });

const DATA = new Set(["ObjectExpression", "ArrayExpression", "RegExpLiteral"]);

export class Values {
  private readonly returned = new Map<Node, Path[]>();
  private readonly isSpeltOut = new Map<Node, boolean>();

  constructor(
    private readonly scopes: Scopes,
    private readonly variables: Resolver,
    private readonly members: Members,
  ) {}

  /** The expressions that make the value. Where the trail ends early, its last name is among them. */
  of(path: Path, budget = newBudget()): Path[] {
    const at = unwrapValue(path);
    const next = --budget.steps > 0 ? (alternativesOf(at) ?? this.heldIn(at, budget)) : undefined;
    return next ? next.flatMap((value) => this.of(value, budget)) : [at];
  }

  candidatesFor(object: Path | undefined, name: string, budget = newBudget()): Candidates {
    const { all, anywhere, byHolder, below, byObject } = this.members.named(name);
    if (all.length === 0) return { own: [], namesakes: [], isOpen: true, isForeign: false };
    const spelling = object && dottedName(object);
    const assigned = spelling === undefined ? undefined : byObject.get(spelling);
    const found: Candidates = { own: assigned ? [assigned] : [], namesakes: [], isOpen: false, isForeign: false };
    if (assigned && (spelling === "exports" || spelling === "module.exports")) return found;

    const shapes = object ? this.shapesOf(object, budget) : [undefined];
    let isAnyObject = false;
    for (const shape of shapes) {
      if (typeof shape !== "object") {
        found.isOpen = true;
        isAnyObject ||= !shape;
        continue;
      }
      const groups = this.members.lineageOf(shape.holder).map(({ node }) => byHolder.get(node));
      const nearest = groups.findIndex(Boolean);
      // A method hides those of the superclasses, and is hidden by their fields.
      const isSeen = (group: Definition[], index: number): boolean =>
        index === nearest || group.length > 1 || group[0]!.value?.node.type !== "ClassMethod";
      groups.forEach((group, index) => group && isSeen(group, index) && found.own.push(group));
      const overrides = shape.maySpecialise ? below.get(shape.holder.node) : undefined;
      if (overrides) found.own.push(overrides);
      if (nearest === -1 && !assigned) found.isOpen = isAnyObject = true;
      // Only a class says what it is made from.
      if (shape.maySpecialise && !isClass(shape.holder.node)) isAnyObject = true;
    }
    // No other file can define a private name.
    if (name.startsWith("#") && found.isOpen) return { ...found, own: [all], isOpen: false };
    return { ...found, namesakes: [isAnyObject ? all : anywhere], isForeign: shapes.every((s) => s === "foreign") };
  }

  /** The functions that a callee is, if all that it may be is in this file. */
  functionsOf(callee: Path, budget = newBudget()): Path[] | undefined {
    const values = this.of(callee, budget).filter(({ node }) => !isPrimitive(node));
    return values.length > 0 && values.every(({ node }) => isFunction(node)) ? values : undefined;
  }

  returnedBy(fn: Path): Path[] {
    if (!this.returned.has(fn.node)) this.returned.set(fn.node, returnedBy(fn));
    return this.returned.get(fn.node)!;
  }

  mayBeFunction(path: Path): boolean {
    // The trail ends at a parameter, whose default value may still be a function.
    const hasFunctionSource = (value: Path): boolean =>
      value.node.type === "Identifier" &&
      this.variables
        .sourcesOf(value)
        .some((source) => source.kind === "value" && isFunction(unwrapValue(source.value).node));
    return this.of(path).some((value) => isFunction(value.node) || hasFunctionSource(value));
  }

  /** Whether it is plainly no function. */
  isData(path: Path): boolean {
    return this.of(path).every(({ node }) => isPrimitive(node) || DATA.has(node.type));
  }

  /** The classes, functions and literals of this file that an object is known to get its members from. */
  holdersOf(object: Path): Path[] {
    const prototypeOf = this.members.holderOfPrototype(object);
    if (prototypeOf) return [prototypeOf];
    return this.shapesOf(object, newBudget()).flatMap((shape) => (typeof shape === "object" ? [shape.holder] : []));
  }

  /** The names of the types that a variable or a field is declared with. */
  typesOf(path: Path, budget = newBudget()): (Path | undefined)[] {
    if (path.node.type === "Identifier") {
      const [declared] = this.scopes.variableOf(path).writes;
      return [declared && typeNameOf(declared)];
    }
    const declared = this.definitionsOf(path, budget)?.flatMap((definition) => definition.declared ?? []);
    return declared?.length ? declared.map(typeNameOf) : [undefined];
  }

  private heldIn(path: Path, budget: Budget): Path[] | undefined {
    let values: (Path | undefined)[] | undefined;
    if (path.node.type === "Identifier") {
      const sources = this.variables.sourcesOf(path);
      if (sources.length > budget.steps) return undefined;
      values = sources.map((source) => (source.kind === "value" ? source.value : undefined));
    } else if (isCall(path.node)) {
      const isPlain = ({ node }: Path): boolean => isFunction(node) && !node.async && !node.generator;
      const functions = this.functionsOf(child(path, "callee"), budget);
      if (!functions?.every((fn) => isPlain(fn) && this.returnedBy(fn).length <= budget.steps)) return undefined;
      values = functions.flatMap((fn) => this.returnedBy(fn));
    } else
      values = this.definitionsOf(path, budget)?.map(({ value, isDecorated }) => (isDecorated ? undefined : value));
    return values?.length && values.every((value) => value !== undefined) ? values : undefined;
  }

  private definitionsOf(path: Path, budget: Budget): Definition[] | undefined {
    const name = isMember(path.node) && --budget.steps > 0 ? memberName(path.node) : undefined;
    if (name === undefined) return undefined;
    const { own, namesakes, isOpen } = this.candidatesFor(child(path, "object"), name, budget);
    const groups = [...own, ...namesakes];
    return isOpen || groups.some(({ length }) => length > budget.steps) ? undefined : groups.flat();
  }

  private shapesOf(object: Path, budget: Budget): (Shape | undefined)[] {
    const values = this.of(object, budget).filter(({ node }) => !isPrimitive(node));
    if (values.length === 0) return ["foreign"];
    return values.flatMap((value) => {
      const shape = this.shapeOf(value);
      return shape ? [shape] : this.typesOf(value, budget).map((type) => type && this.instanceOf(type, true));
    });
  }

  private shapeOf(value: Path): Shape | undefined {
    const { node } = value;
    switch (node.type) {
      case "ThisExpression": {
        const holder = this.members.holderOfThis(value);
        return holder && { holder, maySpecialise: true };
      }
      case "Super": {
        const holder = this.members.holderOfThis(value);
        const hasSuper = holder && isClass(holder.node) && holder.node.superClass;
        return hasSuper ? this.instanceOf(child(holder, "superClass"), false) : undefined;
      }
      case "NewExpression":
        return this.instanceOf(child(value, "callee"), false);
      case "ObjectExpression":
        // A spread or a computed key may replace any member.
        if (!this.isSpeltOut.has(node)) this.isSpeltOut.set(node, node.properties.every(memberName));
        return this.isSpeltOut.get(node) ? { holder: value, maySpecialise: false } : undefined;
      case "ArrayExpression":
      case "RegExpLiteral":
        return "foreign";
      default:
        if (isClass(node) || isFunction(node) || node.type === "TSModuleDeclaration") {
          return { holder: value, maySpecialise: false };
        }
        // A member of a global may be one that the file has put there.
        return !isMember(node) && this.variables.externalNameOf(value) ? "foreign" : undefined;
    }
  }

  private instanceOf(name: Path, maySpecialise: boolean): Shape | undefined {
    const holder = this.variables.soleValueOf(name);
    if (isClass(holder.node) || isFunction(holder.node)) return { holder, maySpecialise };
    const foreign = this.variables.externalNameOf(name);
    // Any class in this file may have an imported type.
    return foreign && (!maySpecialise || builtInFacts(foreign, "construct")) ? "foreign" : undefined;
  }
}
