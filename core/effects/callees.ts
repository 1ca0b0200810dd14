// Finds the facts of a callee: a function, a class, a built-in, a method, or the result of another call.
// These facts are about the callee's arguments in general. calls.ts substitutes the arguments of one call.
import { childValue, constructorOf, dottedName, isClass, isPrimitive, memberName } from "../syntax/expressions.ts";
import {
  child,
  childList,
  children,
  isCall,
  isFunction,
  isInstanceField,
  isMember,
  runsInside,
  withWrappers,
  type Path,
} from "../syntax/tree.ts";
import { COPYING_METHODS, factsOfBuiltIn, factsOfMethodName } from "./builtins.ts";
import { inputsFrom, substitutingArguments, UNKNOWN_INPUTS } from "./calls.ts";
import type { EffectContext } from "./context.ts";
import { analyseDefinitionsUse, analyseMemberUse, analyseResultUse, analyseVariableUse } from "./data-flow.ts";
import { analyseEvaluation } from "./evaluation.ts";
import {
  CALLS_INLINE_CALLBACKS,
  MISSING_BODY,
  reportAll,
  SIDE_EFFECT,
  UNKNOWN,
  type CalleeUse,
  type FactListener,
} from "./facts.ts";
import { analyseRegExpMatch } from "./regexps.ts";

export function analyseCallee(context: EffectContext, callee: Path, use: CalleeUse, report: FactListener): void {
  const { node } = callee;
  if (isPrimitive(node) || isCallbackMarkedPure(context, callee)) return;
  if (context.isDeclaredPure(callee)) return report(CALLS_INLINE_CALLBACKS);
  if (isFunction(node)) return analyseFunction(context, callee, report);
  if (isClass(node)) return analyseConstruction(context, callee, report);
  if (isCall(node)) return analyseReturnedFunction(context, callee, use, report);

  const isBuiltIn = analyseIfBuiltIn(context, callee, use, report);
  if (node.type === "Identifier") {
    if (!isBuiltIn || isReassignedGlobal(context, callee)) analyseVariableUse(context, callee, use, report);
  } else if (!isBuiltIn) {
    const name = isMember(node) ? memberName(node) : undefined;
    if (name === undefined) report(MISSING_BODY);
    else analyseMethod(context, callee, name, use, report);
  }
}

/** A `@__PURE__` comment may mark a callback. Before a call, it is about that call, and not about what the call returns. */
const isCallbackMarkedPure = ({ file }: EffectContext, callee: Path): boolean =>
  withWrappers(callee).key === "arguments" && !isCall(callee.node) && file.isMarkedPure(callee.node);

/** Whether the file assigns to a global, as in `parseInt = myParser`. */
const isReassignedGlobal = ({ scopes, resolver }: EffectContext, identifier: Path): boolean =>
  scopes.variableOf(identifier).scope === undefined && resolver.sourcesOf(identifier).length > 0;

/** The arguments, if `callee` is called where it is written. A callee that is stored or passed on has none here. */
function argumentsPassedTo(callee: Path): Path[] | undefined {
  const { parent, key } = withWrappers(callee);
  return key === "callee" ? childList(parent!, "arguments") : undefined;
}

/**
 * Reports the summary of a function, or of a field's initialiser. The summary leaves out what a caller cannot see: changes
 * to the function's own locals and to fresh objects. A generator's body counts as run by the call that creates it.
 */
function analyseFunction(context: EffectContext, fn: Path, report: FactListener): void {
  if (isAbstractMethod(fn)) return report(MISSING_BODY);
  context.summaries.subscribe(fn.node, "run", report, (add) => {
    const addIfVisibleToCaller: FactListener = (fact) => {
      const { target } = fact;
      if (target.kind === "fresh" || (target.kind === "local" && target.owner === fn.node)) return;
      const isOwnParameter = target.kind === "parameter" && target.owner === fn.node;
      add(isOwnParameter ? { ...fact, target: { kind: "argument", position: target.position } } : fact);
    };
    const parametersAndBody = children(fn).filter(runsInside);
    analyseEvaluation(
      context,
      parametersAndBody.map((path) => ({ path, report: addIfVisibleToCaller })),
    );
  });
}

/** A method that only throws, such as `area() { throw new Error("abstract"); }`, is one that a subclass must override. */
function isAbstractMethod({ node }: Path): boolean {
  return node.type === "ClassMethod" && node.body.body.length === 1 && node.body.body[0]!.type === "ThrowStatement";
}

/** `new Tree()` runs the constructor, or else that of the superclass, and the initialisers of the instance fields. */
function analyseConstruction(context: EffectContext, classPath: Path, report: FactListener): void {
  context.summaries.subscribe(classPath.node, "construct", report, (add) => {
    const { superClass, decorators } = classPath.node as { superClass?: unknown; decorators?: unknown[] };
    const constructor = constructorOf(classPath);
    // A decorator may replace the class.
    if (decorators?.length) add(UNKNOWN);
    if (constructor) analyseFunction(context, constructor, add);
    else if (superClass) context.analyseUse(child(classPath, "superClass"), "construct", add);
    for (const member of children(child(classPath, "body"))) {
      if (isInstanceField(member.node)) analyseFunction(context, member, add);
    }
  });
}

/** The callee is the result of `call`, as in `makeCheck()(value)` or `check.bind(rules)(value)`. */
function analyseReturnedFunction(context: EffectContext, call: Path, use: CalleeUse, report: FactListener): void {
  const callee = childValue(call, "callee");
  if (isMember(callee.node) && memberName(callee.node) === "bind") {
    return analyseBoundFunction(context, call, use, report);
  }
  const factories = context.values.functionsOf(callee);
  if (!factories) return report(MISSING_BODY);
  for (const factory of factories) analyseResultUse(context, call, factory, use, report);
}

function analyseBoundFunction(context: EffectContext, bindCall: Path, use: CalleeUse, report: FactListener): void {
  const fn = childValue(childValue(bindCall, "callee"), "object");
  const [receiver, ...args] = childList(bindCall, "arguments");
  if (receiver && memberName(fn.node) === "call") {
    // `Function.prototype.call.bind(method)` turns `method` into a plain function.
    context.analyseUse(receiver, use, substitutingArguments(context, UNKNOWN_INPUTS, report));
  } else {
    const inputs = { ...inputsFrom(receiver, args), hasUnknownArgs: true };
    context.analyseUse(fn, use, substitutingArguments(context, inputs, report));
  }
}

/** If the callee is a built-in such as `Math.abs`, reports its facts and returns true. */
function analyseIfBuiltIn(context: EffectContext, callee: Path, use: CalleeUse, report: FactListener): boolean {
  const name = context.resolver.externalNameOf(callee) ?? "";
  const facts = factsOfBuiltIn(name, use);
  if (!facts) return false;
  // The only option of `structuredClone` is `transfer`, which empties the buffers that it lists.
  if (name === "structuredClone" && argumentsPassedTo(callee)?.[1]) report(UNKNOWN);
  reportAll(facts, report);
  if (isMember(callee.node)) {
    // The file may have replaced the built-in, as in `Math.random = seeded`.
    const { ownGroups } = context.values.lookUpMember(child(callee, "object"), memberName(callee.node)!);
    for (const group of ownGroups) analyseDefinitionsUse(context, group, use, report);
  }
  return true;
}

function analyseMethod(context: EffectContext, callee: Path, name: string, use: CalleeUse, report: FactListener): void {
  const object = child(callee, "object");
  const args = argumentsPassedTo(callee);
  analyseRegExpMatch(context, object, name, args?.[0], report);
  if (name === "exec") {
    // `pattern.exec(text)` has the facts of `test`. On any other object the name says nothing, as in `db.exec(sql)`.
    reportAll(factsOfMethodName("test", "call"), report);
    if (context.values.valuesOf(object).every(isRegExpCreation)) return;
  }
  analyseAmbiguousMethod(context, object, name, args?.[0], report);
  analyseMemberUse(context, object, name, use, report, args?.length);
}

const isRegExpCreation = (value: Path): boolean =>
  value.node.type === "RegExpLiteral" ||
  (value.node.type === "NewExpression" && dottedName(child(value, "callee")) === "RegExp");

/** Adds the facts that builtins.ts cannot list, because they depend on a method's object or on its first argument. */
function analyseAmbiguousMethod(
  context: EffectContext,
  object: Path,
  name: string,
  argument: Path | undefined,
  report: FactListener,
): void {
  const { values } = context;
  switch (name) {
    case "match":
    case "replace":
      // `text.match(/a/y)` moves the `lastIndex` of a sticky pattern.
      if (argument && values.valuesOf(argument).some(isStickyRegExp)) context.analyseUse(argument, "advance", report);
      return;
    case "join":
      // An array's `join` takes a string, so `room.join(user)` is some other method.
      if (argument && !values.valuesOf(argument).every(({ node }) => isPrimitive(node))) report(UNKNOWN);
      return;
    case "bind": {
      // `check.bind(this)` is the method of a function, but `socket.bind(port)` is not.
      const bindsThis = argument?.node.type === "ThisExpression" || argument?.node.type === "NullLiteral";
      if (!bindsThis && !values.mayBeFunction(object)) report(UNKNOWN);
      return;
    }
    case "add":
    case "set":
    case "delete":
    case "clear":
      // Arrays do not have these methods. So in `rows.filter(isOld).delete()`, `filter` did not return a fresh array.
      if (values.valuesOf(object).some(isCopyingCall)) report(SIDE_EFFECT);
      return;
    default:
  }
}

const isStickyRegExp = ({ node }: Path): boolean => node.type === "RegExpLiteral" && node.flags.includes("y");

const isCopyingCall = (value: Path): boolean =>
  isCall(value.node) && COPYING_METHODS.has(memberName(childValue(value, "callee").node) ?? "");
