// Which arguments of a check run while the check passes, and how strictly each of them is judged.
import type { CallSite } from "../analyse/call-sites.ts";
import { childValue, isSpread, isText, unwrapValue } from "../syntax/expressions.ts";
import { children, contains, isFunction, lastName, type Path } from "../syntax/tree.ts";
import { substitutingArguments } from "./calls.ts";
import type { EffectContext } from "./context.ts";
import { isObjectUse, parameterNameOf, usesArgument, type FactListener } from "./facts.ts";
import { suggestsSideEffect } from "./names.ts";

/** A piece of code that runs, and the listener for its facts. */
export interface EvaluatedCode {
  path: Path;
  report: FactListener;
}

/**
 * The arguments that are evaluated even if the check passes. That includes the message of an adopted call, but not the
 * message of a built-in check, which is evaluated only when the condition fails.
 */
export function evaluatedArgumentsOf(
  context: EffectContext,
  call: CallSite,
  listenerFor: (argument: Path) => FactListener,
): EvaluatedCode[] {
  const { check, args, checked, shape } = call;
  const isOrderUncertain = mayHaveMessageFirst(context, call);
  const evaluated = check.isWrittenToRun || shape === "message" ? args : checked;
  return evaluated.map((argument) => {
    const report = listenerFor(argument);
    const isMessage = !isOrderUncertain && !checked.includes(argument);
    return { path: argument, report: isMessage ? ignoringUnknowns(report) : report };
  });
}

/**
 * A callback that is passed to an adopted helper is assumed to be called, so its body is judged like an argument:
 *
 *     debugAssert(() => queue.pop() === 2);   // Has a side effect.
 *     debugAssert(isOk, () => `${n++}`);      // Pure: a message function is assumed to run only on failure.
 */
export function analyseHelperCallbacks(context: EffectContext, call: CallSite, report: FactListener): void {
  const { check, args, checked } = call;
  if (check.family !== "helper") return;
  const isOrderUncertain = mayHaveMessageFirst(context, call);
  for (const argument of args.flatMap(listedArguments)) {
    const isChecked = checked.includes(argument) || !args.includes(argument);
    if (isFunctionUsedAsValue(context, call, argument)) continue;
    const functions = context.values.functionsOf(argument);
    // A helper whose adopt entry has `condition` calls none of its other arguments while its check passes.
    if (!isChecked && (check.hasKnownShape || functions?.every((fn) => returnsOnlyMessages(context, fn)))) continue;
    const mayBeMessage = !isChecked && !isOrderUncertain && functions?.every(hasNoParameters);
    const inputs = { args: [argument], hasUnknownArgs: false };
    const reportHelperFact = substitutingArguments(context, inputs, mayBeMessage ? ignoringUnknowns(report) : report);
    reportHelperFact(usesArgument(0, "call-if-function"));
  }
}

/** Whether the argument is the name of a function that the helper is assumed not to call. */
export function isFunctionUsedAsValue({ values, scopes }: EffectContext, call: CallSite, argument: Path): boolean {
  const name = unwrapValue(argument);
  const functions = name.node.type === "Identifier" ? values.functionsOf(name) : undefined;
  if (!functions || call.check.family !== "helper") return false;

  // `function render() { assertInContext(render); }` only says who is checking. To call `render` would recurse.
  if (functions.every((fn) => contains(fn.node, name.node))) return true;

  // After `let next;`, the call `ok(next)` tests whether the variable has been set. A function without parameters is
  // still taken for a callback, since that is what a lazy condition looks like.
  const startsUnset = scopes.variableOf(name).writes.some(isDeclarationWithoutValue);
  return startsUnset && call.checked.includes(argument) && !functions.some(hasNoParameters);
}

const isDeclarationWithoutValue = ({ parent }: Path): boolean =>
  parent!.node.type === "VariableDeclarator" && !parent!.node.init;

/** The argument itself, or for `...[a, b]` the items. It is not known which of those is a message. */
function listedArguments(argument: Path): Path[] {
  const list = isSpread(argument) ? childValue(argument, "argument") : undefined;
  return list?.node.type === "ArrayExpression" ? children(list).flatMap(listedArguments) : [argument];
}

/**
 * The listener for a message. Unknown code there is assumed only to format text, as in `assert(isOk, describe(user))`.
 * A likely side effect still counts, as in `assert(isOk, errors.pop())`.
 */
function ignoringUnknowns(report: FactListener): FactListener {
  return (fact) => {
    if (isObjectUse(fact.kind) || suggestsSideEffect(parameterNameOf(fact))) report(fact);
  };
}

/**
 * Whether an adopted call may have its message before its condition, as in `ensure("must be new", enrol(user))`.
 * Then none of its arguments is treated as a message.
 */
function mayHaveMessageFirst({ values }: EffectContext, call: CallSite): boolean {
  const { check, args, checked, shape, hasKnownCondition } = call;
  if (!check.isWrittenToRun || shape === "message" || args.length === checked.length) return false;
  if (check.family === "helper" && check.hasKnownShape) return !hasKnownCondition;
  if (check.family === "node" && shape === "comparison") return false;
  return values.valuesOf(args[0]!).some(isText);
}

/** Whether everything that a function returns is text or a new error. */
function returnsOnlyMessages({ values }: EffectContext, fn: Path): boolean {
  const results = values.returnedBy(fn).flatMap((result) => values.valuesOf(result));
  return results.length > 0 && results.every((result) => isText(result) || isNewError(result));
}

const isNewError = ({ node }: Path): boolean =>
  node.type === "NewExpression" && (lastName(node.callee) ?? "").endsWith("Error");

const hasNoParameters = ({ node }: Path): boolean => isFunction(node) && node.params.length === 0;
