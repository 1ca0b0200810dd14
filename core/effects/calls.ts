// Analyses one call. A callee's facts are about its arguments in general, such as "mutates argument 0". This file
// substitutes the actual arguments, so that for `fill(rows)` the question becomes what it means to mutate `rows`.
import { isBuiltin } from "node:module";
import { childValue, dottedName, isClass, isSpread, memberName, unwrapValue } from "../syntax/expressions.ts";
import { child, childList, isFunction, isMember, type Path } from "../syntax/tree.ts";
import type { EffectContext } from "./context.ts";
import {
  attributingTo,
  isObjectUse,
  MUTATES_FRESH_OBJECT,
  reportUntracedUse,
  SIDE_EFFECT,
  UNKNOWN,
  type ArgumentPosition,
  type CalleeUse,
  type EffectFact,
  type FactListener,
} from "./facts.ts";
import { suggestsSideEffect } from "./names.ts";

/** What a call passes to its callee. */
export interface CallInputs {
  /** The value of `this`, if it is known. It is "fresh" for the object that `new` creates. */
  receiver?: Path | "fresh";
  args: Path[];
  /** Whether more arguments may follow `args`, as with a spread. */
  hasUnknownArgs: boolean;
  /** What the callee passes to the callback in its first argument, if that is known. */
  callbackInputs?: CallInputs;
}

export const UNKNOWN_INPUTS: CallInputs = { args: [], hasUnknownArgs: true };

/** The arguments are known up to the first spread, or up to the first gap in an array that is passed to `apply`. */
export function inputsFrom(receiver: CallInputs["receiver"], args: Path[]): CallInputs {
  const firstUnknown = args.findIndex((argument) => !argument.node || isSpread(argument));
  if (firstUnknown === -1) return { receiver, args, hasUnknownArgs: false };
  return { receiver, args: args.slice(0, firstUnknown), hasUnknownArgs: true };
}

/** The inputs of a call or a `new`. */
export function inputsOfCall(call: Path): CallInputs {
  const receiver = call.node.type === "NewExpression" ? "fresh" : receiverOf(childValue(call, "callee"));
  return inputsFrom(receiver, childList(call, "arguments"));
}

const receiverOf = (callee: Path): Path | undefined => (isMember(callee.node) ? child(callee, "object") : undefined);

/** Reports what a call, a `new` or a tagged template does. The evaluation of its arguments is analysed separately. */
export function analyseCall(context: EffectContext, call: Path, report: FactListener): void {
  if (call.node.type === "TaggedTemplateExpression") {
    const tag = childValue(call, "tag");
    const template = child(call, "quasi");
    const inputs = inputsFrom(receiverOf(tag), [template, ...childList(template, "expressions")]);
    return analyseInvocation(context, tag, "call", inputs, report);
  }
  // Loading one of Node's own modules, as in `require("node:path")`, is pure.
  if (isBuiltin(context.resolver.moduleLoadedBy(call) ?? "")) return;

  const callee = childValue(call, "callee");
  const inputs = inputsOfCall(call);
  if (call.node.type === "NewExpression") return analyseInvocation(context, callee, "construct", inputs, report);
  if (callee.node.type === "Super") return analyseSuperCall(context, callee, inputs, report);

  const method = isMember(callee.node) ? memberName(callee.node) : undefined;
  if ((method === "call" || method === "apply") && mayBeFunctionMethod(context, callee, method)) {
    return analyseCallOrApply(context, call, method, report);
  }
  if (method === "reduce" || method === "reduceRight") {
    // The callback receives the initial value. So `rows.reduce(addTo, [])` is pure if `addTo` mutates only that array.
    inputs.callbackInputs = { args: inputs.args.slice(1), hasUnknownArgs: true };
  }
  analyseInvocation(context, callee, "call", inputs, report);
}

/** Reports what happens when `callee` is called or constructed with these inputs. */
export function analyseInvocation(
  context: EffectContext,
  callee: Path,
  use: CalleeUse,
  inputs: CallInputs,
  report: FactListener,
): void {
  // A missing body that gets this far had no name to be judged by, as in `handlers[0]()`.
  const reportCallFact: FactListener = (fact) =>
    report(fact.kind === "missing-body" ? { ...fact, kind: "unknown" } : fact);
  context.analyseUse(callee, use, substitutingArguments(context, inputs, reportCallFact));
}

/** A listener that turns the facts of a callee into the facts of one call of it. */
export function substitutingArguments(context: EffectContext, inputs: CallInputs, report: FactListener): FactListener {
  function analyseCallback(callback: Path, use: CalleeUse, isFirstArgument: boolean): void {
    const passed = (isFirstArgument && inputs.callbackInputs) || UNKNOWN_INPUTS;
    const receiver = use === "construct" ? "fresh" : undefined;
    analyseInvocation(context, callback, use, { ...passed, receiver }, attributingTo(unwrapValue(callback), report));
  }

  function substitute(fact: EffectFact, position: ArgumentPosition): void {
    const { kind, reportedAt, origin, isIntended } = fact;
    const argument = position === "this" ? inputs.receiver : inputs.args[position];
    if (argument === "fresh") {
      report(isObjectUse(kind) ? MUTATES_FRESH_OBJECT : UNKNOWN);
    } else if (!argument) {
      // An argument that is certainly left out is `undefined`, and nothing can be done to that.
      if (position === "this" || inputs.hasUnknownArgs) reportUntracedUse(kind, report, fact);
    } else if (isObjectUse(kind)) {
      context.analyseUse(argument, kind, (found) =>
        report({ ...found, reportedAt, origin: found.origin ?? origin, isIntended }),
      );
    } else if (kind === "call" || kind === "construct") {
      analyseCallback(argument, kind, position === 0);
    } else if (kind === "call-if-function" && isEvidentlyFunction(context, argument)) {
      analyseCallback(argument, "call", position === 0);
    }
  }

  return (fact) => {
    if (fact.target.kind === "argument") {
      substitute(fact, fact.target.position);
    } else if (fact.target.kind === "inline-callbacks") {
      for (const argument of inputs.args) {
        if (isFunction(unwrapValue(argument).node)) analyseCallback(argument, "call", false);
      }
    } else {
      report(fact);
    }
  };
}

/** A value from another file counts only if its name is a verb in lower case: `save` does, and `START_TAG` does not. */
function isEvidentlyFunction({ values, resolver }: EffectContext, argument: Path): boolean {
  if (values.mayBeFunction(argument)) return true;
  const externalName = resolver.externalNameOf(argument);
  if (externalName === undefined) return false;
  return [externalName, dottedName(argument) ?? ""]
    .map((name) => name.split(".").at(-1)!)
    .some((name) => /^_*[a-z]/.test(name) && suggestsSideEffect(name));
}

/** `super(…)` initialises `this`, and runs the constructor of the superclass. */
function analyseSuperCall(context: EffectContext, callee: Path, inputs: CallInputs, report: FactListener): void {
  const subclass = context.members.holderOfThis(callee);
  context.analyseUse(callee, "mutate", report);
  if (!subclass || !isClass(subclass.node) || !subclass.node.superClass) return report(UNKNOWN);
  analyseInvocation(context, child(subclass, "superClass"), "construct", { ...inputs, receiver: callee }, report);
}

/** Whether `x.call` or `x.apply` may be the method of `Function.prototype`, and not one that `x` defines for itself. */
function mayBeFunctionMethod(context: EffectContext, callee: Path, method: string): boolean {
  const object = childValue(callee, "object");
  const isOrdinaryMethod = context.isDeclaredPure(callee) || !context.values.lookUpMember(object, method).mayBeExternal;
  return !isOrdinaryMethod || context.values.functionsOf(object) !== undefined;
}

/** `fill.call(box, rows)` and `fill.apply(box, [rows])` are analysed as calls of `fill`. */
function analyseCallOrApply(context: EffectContext, call: Path, method: "call" | "apply", report: FactListener): void {
  const fn = childValue(childValue(call, "callee"), "object");
  const [receiver, ...args] = childList(call, "arguments");
  if (isSpread(receiver)) return analyseInvocation(context, fn, "call", UNKNOWN_INPUTS, report);
  if (method === "call") return analyseInvocation(context, fn, "call", inputsFrom(receiver, args), report);

  analyseInvocation(context, fn, "call", inputsOfApply(receiver, args[0]), report);
  // `patch.apply(doc)` looks the same, but there `apply` is a verb that suggests a side effect.
  const isFunctionLike = context.values.valuesOf(fn).every(({ node }) => isFunction(node) || isMember(node));
  if (!isFunctionLike && !context.isDeclaredPure(fn)) report(SIDE_EFFECT);
}

function inputsOfApply(receiver: Path | undefined, argumentList: Path | undefined): CallInputs {
  if (!argumentList) return inputsFrom(receiver, []);
  const list = unwrapValue(argumentList);
  if (list.node.type === "ArrayExpression") return inputsFrom(receiver, childList(list, "elements"));
  return { ...UNKNOWN_INPUTS, receiver };
}
