// Home-made asserts, as `assertsite init` recognises them. A build never guesses: it adopts what it is told to.
import type { Node } from "@babel/types";
import { Scopes } from "../syntax/scopes.ts";
import { parse } from "../syntax/parse.ts";
import { SourceFile } from "../syntax/source-file.ts";
import { isFunction, keyName, siblings } from "../syntax/tree.ts";
import { findDefinitions, type Definition } from "./exports.ts";

const bare = (node: Node): Node => (node.type === "ParenthesizedExpression" ? bare(node.expression) : node);

/** Whether a function, a type annotation or a function type ends in `asserts …`. */
function hasAsserts(node: Node | null | undefined): boolean {
  if (node?.type === "TSTypePredicate") return node.asserts === true;
  const { returnType, typeAnnotation } = (node ?? {}) as { returnType?: Node; typeAnnotation?: Node };
  return !!(returnType ?? typeAnnotation) && hasAsserts(returnType ?? typeAnnotation);
}

function isTypedAsserts({ value, local }: Definition): boolean {
  if (hasAsserts(value.node) || hasAsserts(local?.node)) return true;
  if (value.node.type !== "FunctionDeclaration" || !local) return false;
  const statement = value.index === undefined ? value.parent! : value;
  const overloads = siblings(statement).map((node) => (node as { declaration?: Node }).declaration ?? node);
  return overloads.some(
    (node) => node.type === "TSDeclareFunction" && node.id?.name === keyName(local.node) && hasAsserts(node),
  );
}

const statementsOf = (node: Node): Node[] => (node.type === "BlockStatement" ? node.body : [node]);

/** Whether a test holds only when `name` is falsy, as `!name` and `isDev && !name` do. */
function needsFalsy(test: Node, name: string): boolean {
  const node = bare(test);
  if (node.type === "UnaryExpression") return node.operator === "!" && keyName(bare(node.argument)) === name;
  const isAnd = node.type === "LogicalExpression" && node.operator === "&&";
  return isAnd && (needsFalsy(node.left, name) || needsFalsy(node.right, name));
}

/** The variable in `const holds = Boolean(name)`. */
function booleanCopy(statement: Node | undefined, name: string | undefined): string | undefined {
  const { id, init } = (statement?.type === "VariableDeclaration" && statement.declarations[0]) || {};
  if (init?.type !== "CallExpression" || keyName(init.callee) !== "Boolean" || !init.arguments[0]) return undefined;
  return name !== undefined && keyName(init.arguments[0]) === name ? keyName(id!) : undefined;
}

/** `if (!value) throw …`, or `if (value) return; throw …`, with nothing else but the making of the error. */
function onlyThrows(fn: Node): boolean {
  if (!isFunction(fn) || fn.async || fn.generator || !fn.params[0]) return false;
  const statements = statementsOf(fn.body);
  const copy = booleanCopy(statements[0], keyName(fn.params[0]));
  const name = copy ?? keyName(fn.params[0]);
  const [first, ...rest] = statements.slice(copy ? 1 : 0);
  if (name === undefined || first?.type !== "IfStatement" || first.alternate) return false;
  const branch = statementsOf(first.consequent);
  if (rest.length === 0) return needsFalsy(first.test, name) && branch.at(-1)?.type === "ThrowStatement";
  const returnsNothing = branch.length === 1 && branch[0]!.type === "ReturnStatement" && !branch[0]!.argument;
  return keyName(bare(first.test)) === name && returnsNothing && rest.at(-1)!.type === "ThrowStatement";
}

/** The names under which a file exports such functions. A file that does not parse has none. */
export function findHelpers(name: string, text: string): string[] {
  if (!/\b(asserts|throw)\b/.test(text)) return [];
  const tree = parse(text, name);
  if (!("program" in tree)) return [];
  const file = new SourceFile(name, text, tree);
  const helpers = findDefinitions(file, new Scopes(file)).filter(
    (definition) => isTypedAsserts(definition) || onlyThrows(definition.value.node),
  );
  return [...new Set(helpers.map((helper) => helper.name))];
}
