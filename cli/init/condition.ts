// Reads from a function's body which of its arguments is the condition.
import type { Node } from "@babel/types";
import type { SourceFile } from "../../core/syntax/source-file.ts";
import { isFunction, isMember, isWrapper, keyName } from "../../core/syntax/tree.ts";

/** Whether code that runs before the condition is tested may be passed over. */
type Tolerance = (node: Node) => boolean;

const bare = (node: Node): Node => (isWrapper(node) ? bare((node as { expression: Node }).expression) : node);

const statementsOf = (node: Node): Node[] => (node.type === "BlockStatement" ? node.body : [node]);

const isBareReturn = (node: Node): boolean => node.type === "ReturnStatement" && !node.argument;

const isEnvironment = (node: Node): boolean =>
  isMember(node) &&
  keyName(node.property, node.computed) === "env" &&
  (keyName(node.object) === "process" || node.object.type === "MetaProperty");

/** Whether nobody could tell that it was evaluated. Of properties, which may be getters, only the environment's are. */
function isInert(wrapped: Node): boolean {
  const node = bare(wrapped);
  if (node.type === "UnaryExpression") return ["!", "typeof"].includes(node.operator) && isInert(node.argument);
  if (node.type === "LogicalExpression" || node.type === "BinaryExpression") {
    return ["&&", "||", "===", "!=="].includes(node.operator) && isInert(node.left) && isInert(node.right);
  }
  if (isMember(node)) return !node.computed && isEnvironment(node.object);
  return node.type === "Identifier" || /^(String|Numeric|Boolean|Null)Literal$/.test(node.type);
}

/** Whether a truthy `name` gives the test this `outcome`, as it makes `isDev && !name` false. */
function isSettled(test: Node, name: string, outcome: boolean, tolerates: Tolerance): boolean {
  const node = bare(test);
  if (node.type === "Identifier") return outcome && node.name === name;
  if (node.type === "UnaryExpression")
    return node.operator === "!" && isSettled(node.argument, name, !outcome, tolerates);
  if (node.type !== "LogicalExpression" || node.operator !== (outcome ? "||" : "&&")) return false;
  const settles = (side: Node): boolean => isSettled(side, name, outcome, tolerates);
  return settles(node.left) || (tolerates(node.left) && settles(node.right));
}

/** The variable in `const holds = Boolean(name)`. */
function booleanCopy(statement: Node, name: string): string | undefined {
  if (statement.type !== "VariableDeclaration" || statement.declarations.length > 1) return undefined;
  const { id, init } = statement.declarations[0]!;
  if (init?.type !== "CallExpression" || keyName(init.callee) !== "Boolean") return undefined;
  return init.arguments.length === 1 && keyName(init.arguments[0]!) === name ? keyName(id) : undefined;
}

/** The code that needs `name` to be falsy, if the statements do nothing else. */
function failingPart([first, ...rest]: Node[], name: string, tolerates: Tolerance): Node[] | undefined {
  const copy = first && booleanCopy(first, name);
  if (copy) return failingPart(rest, copy, tolerates);
  const isLast = rest.every(isBareReturn);
  if (first?.type === "ExpressionStatement") {
    const isGuarded = [true, false].some((outcome) => isSettled(first.expression, name, outcome, tolerates));
    return isLast && isGuarded ? [first] : undefined;
  }
  if (first?.type !== "IfStatement" || first.alternate) return undefined;
  const branch = statementsOf(first.consequent);
  if (branch.length === 1 && isBareReturn(branch[0]!)) {
    if (isSettled(first.test, name, true, tolerates)) return rest;
    return isInert(first.test) ? failingPart(rest, name, tolerates) : undefined;
  }
  if (!isLast) return undefined;
  if (isSettled(first.test, name, false, tolerates)) return branch;
  return isInert(first.test) ? failingPart(branch, name, tolerates) : undefined;
}

/** TypeScript's `this` is no argument. */
const parametersOf = (fn: Node): Node[] =>
  isFunction(fn) ? fn.params.filter((parameter) => keyName(parameter) !== "this") : [];

/** The first argument that has to be falsy for the function to do anything, and what it does then. */
function readBody(fn: Node, tolerates: Tolerance): { index: number; failing: Node[] } | undefined {
  if (!isFunction(fn) || fn.async || fn.generator) return undefined;
  for (const [index, parameter] of parametersOf(fn).entries()) {
    const failing = parameter.type === "Identifier" && failingPart(statementsOf(fn.body), parameter.name, tolerates);
    if (failing) return { index, failing };
  }
  return undefined;
}

/** Whether all it does is throw when an argument is falsy. If that is not the first, the first goes into the error. */
export function onlyThrows(fn: Node, file: SourceFile): boolean {
  const { index, failing } = readBody(fn, () => true) ?? {};
  if (failing?.at(-1)?.type !== "ThrowStatement") return false;
  const words: string[] = file.text.slice(failing[0]!.start!, failing.at(-1)!.end!).match(/[\w$]+/g) ?? [];
  return index === 0 || words.includes(nameOf(parametersOf(fn)[0]!) ?? "");
}

const nameOf = (parameter: Node): string | undefined =>
  keyName(parameter.type === "AssignmentPattern" ? parameter.left : parameter);

/** Taking an argument apart may throw, and a default may do anything. */
function isPlainParameter(node: Node): boolean {
  if (node.type === "AssignmentPattern") return node.left.type === "Identifier" && isInert(node.right);
  return (node.type === "RestElement" ? node.argument : node).type === "Identifier";
}

/** The value for the option `condition`. A debug build skips the call on its word, so a doubt gives none. */
export const conditionOf = (fn: Node): number | undefined =>
  parametersOf(fn).every(isPlainParameter) ? readBody(fn, isInert)?.index : undefined;
