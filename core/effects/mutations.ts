// Decides whether other code can notice that the value of an expression is mutated or advanced. The main question is
// whether the value is fresh: `[...rows].sort()` and `rows.filter(isOld).pop()` are pure, but `rows.sort()` has a side
// effect.
import type { Node } from "@babel/types";
import {
  childValue,
  constructorOf,
  dottedName,
  hasArrayType,
  isClass,
  isDataLiteral,
  isPrimitive,
  memberName,
  thisBinderOf,
  unwrapValue,
} from "../syntax/expressions.ts";
import {
  child,
  childList,
  children,
  isCall,
  isFunction,
  isMember,
  keyName,
  withWrappers,
  type Path,
} from "../syntax/tree.ts";
import {
  ALLOCATING_FUNCTIONS,
  BUFFER_VIEW_CLASSES,
  CHAINING_METHODS,
  COPYING_METHODS,
  factsOfBuiltIn,
  ITERATOR_CREATING_METHODS,
  ITERATOR_HELPER_METHODS,
  ITERATOR_TYPES,
  RESIZING_METHODS,
} from "./builtins.ts";
import type { EffectContext } from "./context.ts";
import { analyseMemberUse, analyseResultUse, analyseVariableUse } from "./data-flow.ts";
import {
  MUTATES_FRESH_OBJECT,
  reportUntracedUse,
  SIDE_EFFECT,
  UNKNOWN,
  type FactListener,
  type ObjectUse,
} from "./facts.ts";
import { isStatefulRegExp } from "./regexps.ts";

export function analyseObjectUse(context: EffectContext, object: Path, use: ObjectUse, report: FactListener): void {
  const { node } = object;
  if (isPrimitive(node)) return;
  if (use === "advance" && hasIteratorType(context, object)) return analyseObjectUse(context, object, "mutate", report);
  if (node.type === "Identifier") return analyseVariableUse(context, object, use, report);
  if (node.type === "NewExpression") return analyseNewObjectUse(context, object, use, report);
  if (isCall(node)) return analyseCallResultUse(context, object, use, report);
  if (node.type === "ThisExpression" || node.type === "Super") {
    const binder = thisBinderOf(object);
    if (!binder) return reportUntracedUse(use, report);
    return report({ kind: use, target: { kind: "parameter", owner: binder.node, position: "this" } });
  }
  if (createsObject(node)) {
    if (use === "mutate" || (node.type === "RegExpLiteral" && isStatefulRegExp(object))) report(MUTATES_FRESH_OBJECT);
    return;
  }
  if (isMember(node)) {
    const name = memberName(node);
    if (name !== undefined) return analyseMemberUse(context, child(object, "object"), name, use, report);
    if (use === "advance") return analyseAdvanceOfEntry(context, child(object, "object"), report);
  }
  reportUntracedUse(use, report);
}

const createsObject = (node: Node): boolean => isDataLiteral(node) || isFunction(node) || isClass(node);

/** Whether a variable or a field is declared with a type such as `Iterator<T>`. */
function hasIteratorType({ values }: EffectContext, path: Path): boolean {
  return values.declaredTypesOf(path).some((type) => type && ITERATOR_TYPES.has(keyName(type.node)!));
}

/** The object of `new X()` is fresh if `X` is a built-in or is in this file. An imported class may share its state. */
function analyseNewObjectUse(context: EffectContext, creation: Path, use: ObjectUse, report: FactListener): void {
  const callee = childValue(creation, "callee");
  const externalName = context.resolver.externalNameOf(callee) ?? "";
  if (use === "advance") {
    if (externalName === "RegExp" && isStatefulRegExp(creation)) report(MUTATES_FRESH_OBJECT);
    return;
  }
  const declaration = context.resolver.soleValueOf(callee);
  const isInThisFile = isClass(declaration.node) || isFunction(declaration.node);
  report(isInThisFile || factsOfBuiltIn(externalName, "construct") ? MUTATES_FRESH_OBJECT : SIDE_EFFECT);
  // A constructor may return an object that it created earlier.
  const constructor = isClass(declaration.node) ? constructorOf(declaration) : declaration;
  if (isInThisFile && constructor) analyseResultUse(context, creation, constructor, use, report);
  // `new Uint8Array(buffer)` shares the memory of `buffer`, but `new Uint8Array(size)` has its own.
  const [first] = childList(creation, "arguments").map(unwrapValue);
  if (first && BUFFER_VIEW_CLASSES.has(externalName) && !looksLikeSize(first)) context.analyseUse(first, use, report);
}

const looksLikeSize = (path: Path): boolean =>
  isPrimitive(path.node) || /(^n|length|len|size|count)$/i.test(dottedName(path) ?? "");

function analyseCallResultUse(context: EffectContext, call: Path, use: ObjectUse, report: FactListener): void {
  const callee = childValue(call, "callee");
  const functions = context.values.functionsOf(callee);
  if (functions) {
    for (const fn of functions) analyseResultUse(context, call, fn, use, report);
    return;
  }
  const externalName = context.resolver.externalNameOf(callee) ?? "";
  const [first] = childList(call, "arguments");
  if (ALLOCATING_FUNCTIONS.has(externalName)) {
    if (use === "mutate") report(MUTATES_FRESH_OBJECT);
  } else if (externalName === "RegExp") {
    if (use === "mutate" || isStatefulRegExp(call)) report(MUTATES_FRESH_OBJECT);
  } else if (first && (externalName === "Object.assign" || externalName === "Buffer.from")) {
    // `Object.assign` returns its first argument, and `Buffer.from` may share that argument's memory.
    context.analyseUse(first, use, report);
  } else {
    analyseMethodResultUse(context, call, use, report);
  }
}

/** Judges the result of a call by the name of the method. A callee that is not a method gets the cautious default. */
function analyseMethodResultUse(context: EffectContext, call: Path, use: ObjectUse, report: FactListener): void {
  const callee = childValue(call, "callee");
  const method = (isMember(callee.node) && memberName(callee.node)) || "";
  if (use === "advance") {
    // `map.keys()` returns an iterator, but a call with an argument, such as `_.keys(object)`, is some other method.
    const hasUsualArguments = method === "matchAll" || childList(call, "arguments").length === 0;
    if (ITERATOR_CREATING_METHODS.has(method) && hasUsualArguments) report(MUTATES_FRESH_OBJECT);
    else if (ITERATOR_HELPER_METHODS.has(method)) context.analyseUse(child(callee, "object"), use, report);
  } else if (CHAINING_METHODS.has(method) || (method === "slice" && !isArraySlice(context, call))) {
    context.analyseUse(child(callee, "object"), use, report);
  } else {
    const isCopy = COPYING_METHODS.has(method) && !context.members.named(method).includesFunction;
    report(isCopy ? MUTATES_FRESH_OBJECT : SIDE_EFFECT);
  }
}

/** An array's `slice` is a copy, but a Buffer's `slice` shares its memory. This returns true only if there is evidence. */
function isArraySlice(context: EffectContext, slice: Path): boolean {
  const isArrayOrString = (value: Path): boolean => {
    if (value.node.type === "ArrayExpression" || isPrimitive(value.node)) return true;
    if (value.node.type !== "Identifier") return false;
    const [declaration] = context.scopes.variableOf(value).writes;
    return !!declaration && (declaration.parent!.node.type === "RestElement" || hasArrayType(declaration));
  };
  const object = childValue(childValue(slice, "callee"), "object");
  return isResized(context, slice) || isArrayOrString(object) || context.values.valuesOf(object).every(isArrayOrString);
}

/** Whether a method such as `push`, which no buffer has, is used on the value. */
function isResized({ values }: EffectContext, value: Path): boolean {
  return values
    .directUsesOf(value)
    .map(withWrappers)
    .some(({ key, parent }) => key === "object" && RESIZING_METHODS.has(memberName(parent!.node) ?? ""));
}

/** `patterns[key].test(text)` may advance any entry of the literal that `patterns` holds. If one has state, it is unknown. */
function analyseAdvanceOfEntry(context: EffectContext, table: Path, report: FactListener): void {
  for (const literal of context.values.valuesOf(table)) {
    if (literal.node.type !== "ObjectExpression" && literal.node.type !== "ArrayExpression") continue;
    context.summaries.subscribe(literal.node, "advance entries", report, (add) => {
      for (const entry of children(literal)) {
        const value = entry.node.type === "ObjectProperty" ? child(entry, "value") : entry;
        context.analyseUse(value, "advance", ({ kind }) => {
          if (kind === "mutate") add({ ...UNKNOWN, origin: value });
        });
      }
    });
  }
}
