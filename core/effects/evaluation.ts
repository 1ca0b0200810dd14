// Walks a piece of code, and reports what each of its nodes does when it runs: assignments, calls, iteration and so on.
import type { Node } from "@babel/types";
import type { CallSite } from "../analyse/call-sites.ts";
import { argumentIndexOf, enclosingFunctionOrField, ITERATOR_KEY, memberName } from "../syntax/expressions.ts";
import {
  child,
  children,
  contains,
  isCall,
  isInstanceField,
  isFunction,
  isMember,
  isTypeOnly,
  runsInside,
  unwrap,
  type Path,
} from "../syntax/tree.ts";
import { analyseCall, substitutingArguments } from "./calls.ts";
import { analyseHelperCallbacks, evaluatedArgumentsOf, type EvaluatedCode } from "./check-arguments.ts";
import type { EffectContext } from "./context.ts";
import { analyseDefinitionsUse } from "./data-flow.ts";
import { isDebugState } from "./debug-state.ts";
import { attributingTo, localOf, READS_DEBUG_STATE, UNKNOWN, type FactListener } from "./facts.ts";

/**
 * Reports the facts of each piece of code to its listener. The body of a nested function is analysed only where that
 * function is called. `checkArgument` is the argument of a check, if that is what is being analysed.
 */
export function analyseEvaluation(context: EffectContext, code: EvaluatedCode[], checkArgument?: Node): void {
  const stack = code.toReversed();
  while (stack.length > 0) {
    const { path, report } = stack.pop()!;
    if (isTypeOnly(path.node) || context.debugOnly.isSkipped(path)) continue;
    const nestedCheck = context.checks.get(path.node);
    let parts: EvaluatedCode[];
    if (nestedCheck) {
      const reportInCheck = listenerInsideCheck(context, nestedCheck, report);
      parts = evaluatedArgumentsOf(context, nestedCheck, () => reportInCheck);
      analyseHelperCallbacks(context, nestedCheck, reportInCheck);
    } else {
      if (!context.file.isMarkedPure(path.node)) analyseNode(context, path, report, checkArgument);
      parts = children(path)
        .filter((part) => !runsLater(part))
        .map((part) => ({ path: part, report }));
    }
    for (const part of parts.toReversed()) stack.push(part);
  }
}

/** The side effect in `assert(verify(queue.pop()) > 0)` is intended, so it needs no warning. */
function listenerInsideCheck({ keepComments }: EffectContext, call: CallSite, report: FactListener): FactListener {
  const isIntended = call.check.kind === "verify" || keepComments.appliesTo(call.path.node);
  return isIntended ? (fact) => report({ ...fact, isIntended }) : report;
}

/** Whether a child runs later than its parent, if at all: the body of a function, or the value of an instance field. */
function runsLater(part: Path): boolean {
  const { node } = part.parent!;
  return (isFunction(node) || isInstanceField(node)) && runsInside(part);
}

/** Reports what one node does, apart from what its children do. */
function analyseNode(context: EffectContext, path: Path, listener: FactListener, checkArgument?: Node): void {
  const { node } = path;
  const report = attributingTo(path, listener);
  switch (node.type) {
    case "Identifier":
    case "MemberExpression":
    case "OptionalMemberExpression":
      if (!isPropertyName(path) && isDebugState(context, path)) report(READS_DEBUG_STATE);
      return;
    case "AssignmentExpression": {
      const target = unwrap(child(path, "left"));
      const setsTemporary =
        checkArgument && node.operator === "=" && isCompilerTemporary(context, target, checkArgument);
      if (!setsTemporary) analyseAssignment(context, target, report);
      return;
    }
    case "UpdateExpression":
      return analyseAssignment(context, child(path, "argument"), report);
    case "UnaryExpression":
      if (node.operator === "delete") analyseAssignment(context, child(path, "argument"), report);
      return;
    case "CallExpression":
    case "OptionalCallExpression":
    case "NewExpression":
    case "TaggedTemplateExpression":
      return analyseCall(context, path, report);
    case "ForInStatement":
      return analyseAssignment(context, child(path, "left"), report);
    case "ForOfStatement":
      analyseAssignment(context, child(path, "left"), report);
      if (node.await) report(UNKNOWN);
      return analyseIteration(context, child(path, "right"), report);
    case "SpreadElement":
      // `[...items]` and `f(...items)` iterate, but `{ ...object }` does not.
      if (path.key !== "properties") analyseIteration(context, child(path, "argument"), report);
      return;
    case "ArrayPattern": {
      const reportedAt = path.parent!.node.type === "AssignmentExpression" ? path.parent! : path;
      return analyseArrayDestructuring(context, path, attributingTo(reportedAt, listener));
    }
    case "YieldExpression":
      // A `yield` passes control to the generator's caller. Like a change of a local variable, that matters only to a
      // check in the generator itself.
      report({ kind: "mutate", target: localOf(enclosingFunctionOrField(path)?.node) });
      if (node.delegate) analyseIteration(context, child(path, "argument"), report);
      return;
    case "VariableDeclaration":
      // `using` and `await using` call a dispose method.
      if (node.kind.endsWith("using")) report(UNKNOWN);
      return;
    case "AwaitExpression":
      // Other code can run during the wait. But if the user says that a call need not run, neither does the wait for it.
      if (!isCallDeclaredPure(context, unwrap(child(path, "argument")))) report(UNKNOWN);
      return;
    case "ImportExpression":
    case "WithStatement":
    case "Decorator":
      return report(UNKNOWN);
    default:
  }
}

/** Reports what an assignment to a variable, a member or a destructuring pattern does. */
function analyseAssignment(context: EffectContext, left: Path, report: FactListener): void {
  const target = unwrap(left);
  const { node } = target;
  if (isDebugState(context, target)) return;
  if (node.type === "Identifier") {
    report({ kind: "mutate", target: localOf(context.resolver.ownerOf(target)) });
  } else if (isMember(node)) {
    // `box.size = 1` mutates `box`, and may call any setter of that name in the file.
    const receiver = child(target, "object");
    context.analyseUse(receiver, "mutate", report);
    const name = memberName(node);
    const setters = name === undefined ? [] : context.members.named(name).setters;
    const reportSetterFact = substitutingArguments(context, { receiver, args: [], hasUnknownArgs: true }, report);
    analyseDefinitionsUse(context, setters, "call", reportSetterFact);
  } else if (node.type === "AssignmentPattern") {
    analyseAssignment(context, child(target, "left"), report);
  } else if (node.type === "ObjectProperty") {
    analyseAssignment(context, child(target, "value"), report);
  } else if (node.type !== "VariableDeclaration") {
    // The declaration in `for (const item of items)` changes no existing variable. Anything else here is a pattern.
    for (const part of children(target)) analyseAssignment(context, part, report);
  }
}

/** Iteration advances an iterator, and calls the `[Symbol.iterator]` method of any other object. */
function analyseIteration(context: EffectContext, iterable: Path, report: FactListener): void {
  context.analyseUse(iterable, "advance", report);
  const inputs = { receiver: iterable, args: [], hasUnknownArgs: false };
  const reportMethodFact = substitutingArguments(context, inputs, report);
  for (const group of context.values.lookUpMember(iterable, ITERATOR_KEY).ownGroups) {
    analyseDefinitionsUse(context, group, "call", reportMethodFact);
  }
}

/** `const [first] = items` iterates over `items`, and `function f([first]) {}` iterates over its argument. */
function analyseArrayDestructuring(context: EffectContext, pattern: Path, report: FactListener): void {
  const parent = pattern.parent!;
  const { node } = parent;
  if (pattern.key === "params") {
    report({ kind: "advance", target: { kind: "parameter", owner: node, position: argumentIndexOf(pattern) } });
  } else if (node.type === "VariableDeclarator") {
    if (node.init) analyseIteration(context, child(parent, "init"), report);
  } else if (node.type === "AssignmentExpression") {
    analyseIteration(context, child(parent, "right"), report);
  } else if (node.type === "AssignmentPattern") {
    analyseArrayDestructuring(context, parent, report);
  }
}

/**
 * Whether a variable looks like a compiler's temporary, and only the check's argument reads it. An example is `_a` in
 * `(_a = order.buyer) == null ? void 0 : _a.name`, which is the compiled form of `order.buyer?.name`.
 */
function isCompilerTemporary({ scopes }: EffectContext, target: Path, checkArgument: Node): boolean {
  const { node } = target;
  if (node.type !== "Identifier" || !node.name.startsWith("_")) return false;
  const { scope, reads, writes } = scopes.variableOf(target);
  const declarator = writes.find(({ key }) => key === "id")?.parent;
  if (!scope || declarator?.node.type !== "VariableDeclarator" || declarator.node.init) return false;
  const isExported = declarator.parent!.parent!.node.type === "ExportNamedDeclaration";
  return !isExported && reads.every((read) => contains(checkArgument, read.node));
}

const isCallDeclaredPure = (context: EffectContext, call: Path): boolean =>
  isCall(call.node) && (context.file.isMarkedPure(call.node) || context.isDeclaredPure(child(call, "callee")));

/** Whether it is the `name` in `object.name` or in `{ name: value }`, which reads no variable. */
const isPropertyName = ({ key, parent }: Path): boolean =>
  (key === "property" || key === "key") && !(parent!.node as { computed?: boolean }).computed;
