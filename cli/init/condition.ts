// Reads from a helper's body which of its arguments is the condition. These shapes are understood, in any nesting:
//
//     if (!ok) fail();             ok || fail();             if (ok) return; fail();
//     if (isDev) { … }             if (isProduction) return; …             const holds = Boolean(ok); …
import type { Node } from "@babel/types";
import type { SourceFile } from "../../core/syntax/source-file.ts";
import { isFunction, isMember, isWrapper, keyName } from "../../core/syntax/tree.ts";

/** Says whether an expression may be evaluated before the condition, as `isDev` is in `isDev && !ok`. */
type PreconditionTest = (node: Node) => boolean;

/**
 * The value for the option `condition`: the index of an argument such that the helper does nothing while it is truthy.
 * A debug build then skips the call, so the result is `undefined` if there is any doubt.
 */
export function conditionIndexOf(fn: Node): number | undefined {
  return parametersOf(fn).every(isPlainParameter) ? findCondition(fn, isUnobservable)?.index : undefined;
}

/**
 * Whether all that the function does is throw when one argument is falsy. If that is not the first argument, the first
 * must be used in the failing code, as a message is.
 */
export function onlyThrowsOnFalsyArgument(fn: Node, file: SourceFile): boolean {
  const found = findCondition(fn, () => true);
  const last = found?.failingCode.at(-1);
  if (!found || last?.type !== "ThrowStatement") return false;
  if (found.index === 0) return true;
  const words: string[] = file.text.slice(found.failingCode[0]!.start!, last.end!).match(/[\w$]+/g) ?? [];
  return words.includes(parameterName(parametersOf(fn)[0]!) ?? "");
}

/** The first argument that has to be falsy for the function to do anything, and what the function does then. */
function findCondition(
  fn: Node,
  isAllowedBefore: PreconditionTest,
): { index: number; failingCode: Node[] } | undefined {
  if (!isFunction(fn) || fn.async || fn.generator) return undefined;
  for (const [index, parameter] of parametersOf(fn).entries()) {
    if (parameter.type !== "Identifier") continue;
    const failingCode = codeRunOnlyIfFalsy(statementsOf(fn.body), parameter.name, isAllowedBefore);
    if (failingCode) return { index, failingCode };
  }
  return undefined;
}

/** The code that runs only if the variable `name` is falsy. The result is `undefined` if the statements do anything else. */
function codeRunOnlyIfFalsy(
  [first, ...rest]: Node[],
  name: string,
  isAllowedBefore: PreconditionTest,
): Node[] | undefined {
  if (!first) return undefined;
  const copy = booleanCopyOf(name, first);
  if (copy) return codeRunOnlyIfFalsy(rest, copy, isAllowedBefore);

  const truthyMakes = (test: Node, result: boolean): boolean => hasResultIfTruthy(test, name, result, isAllowedBefore);
  const isLastStatement = rest.every(isEmptyReturn);
  if (first.type === "ExpressionStatement") {
    // `ok || fail()` or `!ok && fail()`
    const isGuarded = truthyMakes(first.expression, true) || truthyMakes(first.expression, false);
    return isLastStatement && isGuarded ? [first] : undefined;
  }
  if (first.type !== "IfStatement" || first.alternate) return undefined;

  const branch = statementsOf(first.consequent);
  const isEarlyReturn = branch.length === 1 && isEmptyReturn(branch[0]!);
  if (!isEarlyReturn && !isLastStatement) return undefined;
  // `if (ok) return;` guards the statements after it, and `if (!ok) { … }` guards its own branch.
  const guardedCode = isEarlyReturn ? rest : branch;
  if (truthyMakes(first.test, isEarlyReturn)) return guardedCode;
  return isUnobservable(first.test) ? codeRunOnlyIfFalsy(guardedCode, name, isAllowedBefore) : undefined;
}

/** Whether `test` is sure to have this `result` when the variable `name` is truthy. For `isDev && !name`, that is false. */
function hasResultIfTruthy(test: Node, name: string, result: boolean, isAllowedBefore: PreconditionTest): boolean {
  const node = withoutWrappers(test);
  if (node.type === "Identifier") return result && node.name === name;
  if (node.type === "UnaryExpression") {
    return node.operator === "!" && hasResultIfTruthy(node.argument, name, !result, isAllowedBefore);
  }
  if (node.type !== "LogicalExpression" || node.operator !== (result ? "||" : "&&")) return false;
  const decides = (operand: Node): boolean => hasResultIfTruthy(operand, name, result, isAllowedBefore);
  return decides(node.left) || (isAllowedBefore(node.left) && decides(node.right));
}

/** Whether nobody could tell that the expression was evaluated. A property may be a getter, unless it is an environment variable. */
function isUnobservable(expression: Node): boolean {
  const node = withoutWrappers(expression);
  if (node.type === "UnaryExpression") return ["!", "typeof"].includes(node.operator) && isUnobservable(node.argument);
  if (node.type === "LogicalExpression" || node.type === "BinaryExpression") {
    return (
      ["&&", "||", "===", "!=="].includes(node.operator) && isUnobservable(node.left) && isUnobservable(node.right)
    );
  }
  if (isMember(node)) return !node.computed && isEnvironmentObject(node.object);
  return node.type === "Identifier" || /^(String|Numeric|Boolean|Null)Literal$/.test(node.type);
}

/** `process.env` or `import.meta.env` */
function isEnvironmentObject(node: Node): boolean {
  if (!isMember(node) || keyName(node.property, node.computed) !== "env") return false;
  return keyName(node.object) === "process" || node.object.type === "MetaProperty";
}

/** Returns `"holds"` for the statement `const holds = Boolean(name)`. */
function booleanCopyOf(name: string, statement: Node): string | undefined {
  if (statement.type !== "VariableDeclaration" || statement.declarations.length > 1) return undefined;
  const { id, init } = statement.declarations[0]!;
  if (init?.type !== "CallExpression" || keyName(init.callee) !== "Boolean") return undefined;
  return init.arguments.length === 1 && keyName(init.arguments[0]!) === name ? keyName(id) : undefined;
}

/** Destructuring an argument may throw, and a default value may do anything. */
function isPlainParameter(node: Node): boolean {
  if (node.type === "AssignmentPattern") return node.left.type === "Identifier" && isUnobservable(node.right);
  return (node.type === "RestElement" ? node.argument : node).type === "Identifier";
}

/** TypeScript's `this` parameter is left out, because no argument is passed for it. */
const parametersOf = (fn: Node): Node[] =>
  isFunction(fn) ? fn.params.filter((parameter) => keyName(parameter) !== "this") : [];

const parameterName = (parameter: Node): string | undefined =>
  keyName(parameter.type === "AssignmentPattern" ? parameter.left : parameter);

const withoutWrappers = (node: Node): Node =>
  isWrapper(node) ? withoutWrappers((node as { expression: Node }).expression) : node;

const statementsOf = (node: Node): Node[] => (node.type === "BlockStatement" ? node.body : [node]);

const isEmptyReturn = (node: Node): boolean => node.type === "ReturnStatement" && !node.argument;
