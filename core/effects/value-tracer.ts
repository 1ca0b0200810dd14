// Finds which values an expression may have, by following a few steps through variables, members and function results.
// After `const tree = new Tree()`, for example, it can tell that `tree.size` is the member of the class `Tree`.
// It answers at once, without the worklist, and it gives up on a long chain.
import type { Node } from "@babel/types";
import type { Resolver } from "../analyse/resolver.ts";
import {
  alternativesOf,
  childValue,
  dottedName,
  isClass,
  isDataLiteral,
  isPrimitive,
  memberName,
  typeNameOf,
  unwrapValue,
} from "../syntax/expressions.ts";
import type { Scopes } from "../syntax/scopes.ts";
import { child, isCall, isFunction, isMember, returnedBy, withWrappers, type Path } from "../syntax/tree.ts";
import { factsOfBuiltIn } from "./builtins.ts";
import type { MemberDefinition, MemberGroups, MemberIndex } from "./member-index.ts";

/** Where an object gets its members. member-index.ts explains the term "holder". */
type MemberProvider =
  /** A holder in this file. `this`, or a variable that only has a type, may also be an instance of a subclass. */
  | { kind: "holder"; holder: Path; mayBeSubclass: boolean }
  /** A built-in, or another file. */
  | { kind: "external" }
  | { kind: "untraced" };

const EXTERNAL: MemberProvider = { kind: "external" };
const UNTRACED: MemberProvider = { kind: "untraced" };

/** The definitions that `object.name` may refer to. They stay in their groups, because each group has a summary. */
export interface MemberLookup {
  /** Definitions that are known to belong to this object. */
  ownGroups: MemberDefinition[][];
  /** Definitions that have the same name, and may or may not belong to this object. */
  sameNameGroups: MemberDefinition[][];
  /** Whether the member may be none of those: a built-in, or something from another file. */
  mayBeExternal: boolean;
  /** Whether the object is certainly a built-in or from another file. */
  isObjectExternal: boolean;
}

/** How many steps one question may still take. The limit gives each question a constant cost, and ends cycles. */
interface StepBudget {
  stepsLeft: number;
}

const MAX_STEPS = 48;

const newBudget = (): StepBudget => ({ stepsLeft: MAX_STEPS });

/** Uses up one step, and returns whether any are left. */
const takeStep = (budget: StepBudget): boolean => --budget.stepsLeft > 0;

export class ValueTracer {
  private readonly returnedByFunction = new Map<Node, Path[]>();
  private readonly hasOnlyNamedMembers = new Map<Node, boolean>();

  constructor(
    private readonly scopes: Scopes,
    private readonly resolver: Resolver,
    private readonly members: MemberIndex,
  ) {}

  /**
   * The expressions that may produce the value. After `const a = isBig ? [] : input`, the values of `a` are `[]` and
   * `input`. Where a variable, a member or a call cannot be followed any further, that expression is in the result.
   */
  valuesOf(expression: Path, budget = newBudget()): Path[] {
    const path = unwrapValue(expression);
    const next = takeStep(budget) ? (alternativesOf(path) ?? this.followOneStep(path, budget)) : undefined;
    return next ? next.flatMap((value) => this.valuesOf(value, budget)) : [path];
  }

  /** The functions that a callee may be, if they are all in this file. The list is never empty. */
  functionsOf(callee: Path, budget = newBudget()): Path[] | undefined {
    const values = this.objectsOf(callee, budget);
    return values.length > 0 && values.every(({ node }) => isFunction(node)) ? values : undefined;
  }

  /** The expressions that a function may return. */
  returnedBy(fn: Path): Path[] {
    if (!this.returnedByFunction.has(fn.node)) this.returnedByFunction.set(fn.node, returnedBy(fn));
    return this.returnedByFunction.get(fn.node)!;
  }

  /** Whether one of the expression's values is a function in this file, or one that this file makes with `bind`. */
  mayBeFunction(expression: Path): boolean {
    // Tracing stops at a parameter, but its default value may be a function: `function f(test = () => true) {}`.
    const isAssignedFunction = (value: Path): boolean =>
      value.node.type === "Identifier" &&
      this.resolver
        .sourcesOf(value)
        .some((source) => source.kind === "value" && isFunction(unwrapValue(source.value).node));
    return this.valuesOf(expression).some(
      (value) => isFunction(value.node) || isAssignedFunction(value) || isBindCall(value),
    );
  }

  /** Whether the expression is certainly not a function. */
  isData(expression: Path): boolean {
    return this.valuesOf(expression).every(({ node }) => isPrimitive(node) || isDataLiteral(node));
  }

  /** The holders in this file that an object is known to get its members from. */
  holdersOf(object: Path): Path[] {
    const prototypeHolder = this.members.holderOfPrototype(object);
    if (prototypeHolder) return [prototypeHolder];
    const providers = this.providersOf(object, newBudget());
    return providers.flatMap((provider) => (provider.kind === "holder" ? [provider.holder] : []));
  }

  /** The names of the types that a variable or a field is declared with. A declaration without one gives `undefined`. */
  declaredTypesOf(path: Path, budget = newBudget()): (Path | undefined)[] {
    if (path.node.type === "Identifier") {
      const [declaration] = this.scopes.variableOf(path).writes;
      return [declaration && typeNameOf(declaration)];
    }
    const declarations = this.definitionsOf(path, budget)?.flatMap(({ declaration }) => declaration ?? []);
    return declarations?.length ? declarations.map(typeNameOf) : [undefined];
  }

  /** One step in the other direction: the reads of the variable that an expression initialises, or else the expression. */
  directUsesOf(expression: Path): Path[] {
    const { parent, key } = withWrappers(expression);
    const variable = key === "init" ? child(parent!, "id") : undefined;
    return variable?.node.type === "Identifier" ? this.scopes.variableOf(variable).reads : [expression];
  }

  /** Finds the definitions that `object.name` may refer to. `object` is undefined if it cannot be traced. */
  lookUpMember(object: Path | undefined, name: string, budget = newBudget()): MemberLookup {
    const groups = this.members.named(name);
    const lookup: MemberLookup = { ownGroups: [], sameNameGroups: [], mayBeExternal: false, isObjectExternal: false };
    if (groups.all.length === 0) return { ...lookup, mayBeExternal: true };

    // `rules.check = …` defines the member of whatever is written as `rules`.
    const objectName = object && dottedName(object);
    const assigned = objectName === undefined ? undefined : groups.byObjectName.get(objectName);
    if (assigned) lookup.ownGroups.push(assigned);
    if (assigned && (objectName === "exports" || objectName === "module.exports")) return lookup;

    const providers = object ? this.providersOf(object, budget) : [UNTRACED];
    let mayBeAnyDefinition = false;
    for (const provider of providers) {
      if (provider.kind !== "holder") {
        lookup.mayBeExternal = true;
        if (provider.kind === "untraced") mayBeAnyDefinition = true;
        continue;
      }
      const inherited = this.inheritedGroups(provider.holder, groups);
      lookup.ownGroups.push(...inherited);
      if (inherited.length === 0 && !assigned) {
        lookup.mayBeExternal = true;
        mayBeAnyDefinition = true;
      }
      if (provider.mayBeSubclass) {
        const overrides = groups.bySuperclass.get(provider.holder.node);
        if (overrides) lookup.ownGroups.push(overrides);
        // Only classes declare their inheritance. Any object may inherit from a literal or a constructor function.
        if (!isClass(provider.holder.node)) mayBeAnyDefinition = true;
      }
    }
    // No other file can define a private name.
    if (name.startsWith("#") && lookup.mayBeExternal)
      return { ...lookup, ownGroups: [groups.all], mayBeExternal: false };
    return {
      ...lookup,
      sameNameGroups: [mayBeAnyDefinition ? groups.all : groups.onAnyObject],
      isObjectExternal: providers.every(({ kind }) => kind === "external"),
    };
  }

  /** The definitions in a holder and its superclasses. The nearest hides the methods above it, but not the fields. */
  private inheritedGroups(holder: Path, { byHolder }: MemberGroups): MemberDefinition[][] {
    const isOnlyMethod = (group: MemberDefinition[]): boolean =>
      group.length === 1 && group[0]!.value?.node.type === "ClassMethod";
    return this.members
      .inheritanceChainOf(holder)
      .map(({ node }) => byHolder.get(node))
      .filter((group) => group !== undefined)
      .filter((group, index) => index === 0 || !isOnlyMethod(group));
  }

  private objectsOf(expression: Path, budget: StepBudget): Path[] {
    return this.valuesOf(expression, budget).filter(({ node }) => !isPrimitive(node));
  }

  /** The expressions that a variable, a call or a member gets its value from, if they are all known. */
  private followOneStep(path: Path, budget: StepBudget): Path[] | undefined {
    let values: (Path | undefined)[] | undefined;
    if (path.node.type === "Identifier") {
      const sources = this.resolver.sourcesOf(path);
      if (sources.length > budget.stepsLeft) return undefined;
      values = sources.map((source) => (source.kind === "value" ? source.value : undefined));
    } else if (isCall(path.node)) {
      const functions = this.functionsOf(child(path, "callee"), budget);
      const canFollow = (fn: Path): boolean => returnsDirectly(fn) && this.returnedBy(fn).length <= budget.stepsLeft;
      if (!functions?.every(canFollow)) return undefined;
      values = functions.flatMap((fn) => this.returnedBy(fn));
    } else {
      values = this.definitionsOf(path, budget)?.map(({ value, isDecorated }) => (isDecorated ? undefined : value));
    }
    return values?.length && values.every((value) => value !== undefined) ? values : undefined;
  }

  /** The definitions that a member expression may refer to, if they are all in this file. */
  private definitionsOf(member: Path, budget: StepBudget): MemberDefinition[] | undefined {
    const name = isMember(member.node) && takeStep(budget) ? memberName(member.node) : undefined;
    if (name === undefined) return undefined;
    const { ownGroups, sameNameGroups, mayBeExternal } = this.lookUpMember(child(member, "object"), name, budget);
    const groups = [...ownGroups, ...sameNameGroups];
    return mayBeExternal || groups.some(({ length }) => length > budget.stepsLeft) ? undefined : groups.flat();
  }

  private providersOf(object: Path, budget: StepBudget): MemberProvider[] {
    const values = this.objectsOf(object, budget);
    // A primitive has only built-in members.
    if (values.length === 0) return [EXTERNAL];
    return values.flatMap((value) => {
      const provider = this.providerOfValue(value);
      if (provider.kind !== "untraced") return [provider];
      return this.declaredTypesOf(value, budget).map((type) =>
        type ? this.providerOfInstance(type, { mayBeSubclass: true }) : UNTRACED,
      );
    });
  }

  private providerOfValue(value: Path): MemberProvider {
    const { node } = value;
    switch (node.type) {
      case "ThisExpression": {
        const holder = this.members.holderOfThis(value);
        return holder ? { kind: "holder", holder, mayBeSubclass: true } : UNTRACED;
      }
      case "Super": {
        const holder = this.members.holderOfThis(value);
        if (!holder || !isClass(holder.node) || !holder.node.superClass) return UNTRACED;
        return this.providerOfInstance(child(holder, "superClass"), { mayBeSubclass: false });
      }
      case "NewExpression":
        return this.providerOfInstance(child(value, "callee"), { mayBeSubclass: false });
      case "ObjectExpression":
        // A spread or a computed key may replace any member.
        if (!this.hasOnlyNamedMembers.has(node)) this.hasOnlyNamedMembers.set(node, node.properties.every(memberName));
        return this.hasOnlyNamedMembers.get(node) ? { kind: "holder", holder: value, mayBeSubclass: false } : UNTRACED;
      case "ArrayExpression":
      case "RegExpLiteral":
        return EXTERNAL;
      default:
        if (isClass(node) || isFunction(node) || node.type === "TSModuleDeclaration") {
          return { kind: "holder", holder: value, mayBeSubclass: false };
        }
        // A member of a global, such as `window.app`, may be an object that this file has put there.
        return !isMember(node) && this.resolver.externalNameOf(value) ? EXTERNAL : UNTRACED;
    }
  }

  private providerOfInstance(className: Path, { mayBeSubclass }: { mayBeSubclass: boolean }): MemberProvider {
    const holder = this.resolver.soleValueOf(className);
    if (isClass(holder.node) || isFunction(holder.node)) return { kind: "holder", holder, mayBeSubclass };
    const externalName = this.resolver.externalNameOf(className);
    if (!externalName) return UNTRACED;
    // Any class in this file may implement an imported type. That is not assumed of a built-in type such as `Map`.
    return !mayBeSubclass || factsOfBuiltIn(externalName, "construct") ? EXTERNAL : UNTRACED;
  }
}

/** Whether a call gives what the function returns, and not a promise or a generator. */
const returnsDirectly = ({ node }: Path): boolean => isFunction(node) && !node.async && !node.generator;

const isBindCall = (value: Path): boolean =>
  isCall(value.node) && memberName(childValue(value, "callee").node) === "bind";
