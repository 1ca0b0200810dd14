// Conditions that hold by mistake, so that their check cannot fail.
import type { Node } from "@babel/types";
import { excerpt, type Warning } from "./problems.ts";
import { alwaysPasses } from "./catalogue/source.ts";
import type { DiagnosticMessage } from "./define.ts";
import { isText } from "../syntax/expressions.ts";
import { children, unwrap, isCall, isFunction, isMember, keyName, lastName, type Path } from "../syntax/tree.ts";
import type { Analysis } from "../analyse/analyse.ts";
import type { CallSite } from "../analyse/call-sites.ts";

interface Mistake {
  path: Path;
  describe(expression: string): DiagnosticMessage;
  /** Whether it is one in any part of a condition. In `x && "note"` and `check && check(x)` the others are meant. */
  isPromise?: boolean;
}

const isAsync = (fn: Node | undefined): boolean => !!fn && isFunction(fn) && !!fn.async && !fn.generator;

function hasText(path: Path): boolean {
  const { node } = unwrap(path);
  if (node.type === "TemplateLiteral") return node.quasis.some(({ value }) => value.raw !== "");
  return node.type === "StringLiteral" ? node.value !== "" : isText(path) && children(unwrap(path)).some(hasText);
}

/** What all the checks of a file share, so that none takes time for the file's length. */
interface Context {
  scopes: Analysis["scopes"];
  hasAsync: boolean;
  /** By block or class body, what it gives each name. */
  members: Map<Node, Map<string | undefined, Node | undefined>>;
}

type Entry = [name: string | undefined, value: Node | undefined];

const methodKey = (name: string | undefined, isStatic: unknown): string => `${!!isStatic} ${name}`;

function declaredIn(statement: Node): Entry[] {
  const node = (statement as { declaration?: Node }).declaration ?? statement;
  if (node.type === "FunctionDeclaration") return [[node.id?.name, node]];
  if (node.type === "ClassMethod" || node.type === "ClassPrivateMethod") {
    const name = node.kind === "method" ? keyName(node.key, node.computed) : undefined;
    return name === undefined ? [] : [[methodKey(name, node.static), node]];
  }
  const isConstant = node.type === "VariableDeclaration" && node.kind === "const";
  return isConstant ? node.declarations.map(({ id, init }) => [keyName(id), init ?? undefined]) : [];
}

function memberOf(owner: Node | undefined, key: string, { members }: Context): Node | undefined {
  const { body } = (owner ?? {}) as { body?: Node | Node[] };
  if (!owner || !Array.isArray(body)) return undefined;
  if (!members.has(owner)) members.set(owner, new Map(body.flatMap(declaredIn)));
  return members.get(owner)!.get(key);
}

/** The class body that `this` is an instance of, or the class of. */
function classAround(path: Path): [body: Path, isStatic: boolean] | undefined {
  for (let at = path; at.parent; at = at.parent) {
    if (at.parent.node.type === "ClassBody") return [at.parent, !!(at.node as { static?: boolean }).static];
    if (isFunction(at.node) && at.node.type !== "ArrowFunctionExpression") return undefined;
  }
  return undefined;
}

/** The function of this file that an expression is sure to be. The cheap questions come first. */
function functionAt(path: Path, context: Context): Node | undefined {
  const { scopes } = context;
  const { node } = path;
  if (isFunction(node)) return node;
  const name = node.type === "Identifier" || isMember(node) ? lastName(node) : undefined;
  if (name === undefined) return undefined;
  if (!isMember(node)) {
    const found = memberOf(scopes.scopeOf(path, name), name, context);
    return found && isFunction(found) && scopes.variableOf(path).writes.length === 1 ? found : undefined;
  }
  const [body, isStatic] = (node.object.type === "ThisExpression" && classAround(path)) || [];
  const method = body && memberOf(body.node, methodKey(name, isStatic), context);
  const isAssigned = ({ key, parent }: Path): boolean => key === "property" && parent!.key === "left";
  return method && !scopes.occurrences.of(name).some(isAssigned) ? method : undefined;
}

function mistakeInCall(path: Path, context: Context): Mistake | undefined {
  if (!context.hasAsync) return undefined;
  const [callee, callback] = children(path).map(unwrap) as [Path, Path?];
  if (isAsync(functionAt(callee, context))) return { path, describe: alwaysPasses.promise, isPromise: true };
  const isSearch = isMember(callee.node) && /^(every|some)$/.test(lastName(callee.node) ?? "");
  if (!isSearch || !callback || !isAsync(functionAt(callback, context))) return undefined;
  return { path, describe: alwaysPasses.asyncCallback, isPromise: true };
}

function mistakeIn(wrapped: Path, context: Context): Mistake | undefined {
  const path = unwrap(wrapped);
  const { node } = path;
  if (node.type === "LogicalExpression") {
    const found = children(path).flatMap((side) => mistakeIn(side, context) ?? []);
    return found.find(({ isPromise }) => isPromise || node.operator === "||");
  }
  if (hasText(path)) return { path, describe: alwaysPasses.string };
  if (node.type === "ArrayExpression") return { path, describe: alwaysPasses.array };
  if (node.type === "ObjectExpression") return { path, describe: alwaysPasses.object };
  if (isCall(node)) return mistakeInCall(path, context);
  return functionAt(path, context) && { path, describe: alwaysPasses.function };
}

/** A helper may want any kind of value, or its message first. One with such a name takes a condition. */
function takesCondition(call: CallSite): boolean {
  const { check, callee, args, checked, shape } = call;
  if (!callee || check.test === "always-fails" || !checked[0]) return false;
  if (call.hasKnownCondition) return true;
  const name = shape === "condition" ? lastName(unwrap(callee).node) : undefined;
  return /^(assert|invariant)$/.test(name ?? "") && (args.length === 1 || hasText(args[1]!));
}

export function alwaysPassesWarnings(analysis: Analysis): Warning[] {
  const { calls, file, scopes } = analysis;
  const context: Context = { scopes, hasAsync: file.code.includes("async"), members: new Map() };
  return calls.filter(takesCondition).flatMap(({ path, checked }) => {
    const mistake = mistakeIn(checked[0]!, context);
    if (!mistake) return [];
    return { ...file.rangeOf(path.node), ...mistake.describe(excerpt(file.textOf(mistake.path))) };
  });
}
