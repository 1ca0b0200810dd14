import type { Node } from "@babel/types";
import type { Scopes } from "../syntax/scopes.ts";
import type { SourceFile } from "../syntax/source-file.ts";
import {
  child,
  children,
  inner,
  isCall,
  isFunction,
  isMember,
  keyName,
  outer,
  runsInside,
  type Path,
} from "../syntax/tree.ts";
import type { Call } from "./sites.ts";
import { changesSomething } from "./verbs.ts";

/** Work that hides in the argument of a check. */
export interface Effect {
  argument: Path;
  /** The first piece of work in it that no `verify` covers. Absent when all of it is meant to stay. */
  cause?: Path;
}

export const firstCause = (effects: Effect[]): Path | undefined => effects.find(({ cause }) => cause)?.cause;

/** Methods that return a fresh array, which `sort` and `reverse` may then change unseen. */
const COPYING = new Set(["slice", "map", "filter", "concat", "split", "from", "keys", "values", "entries"]);

/** The name that a call goes by: `push` for `list.push(…)` and for `push.call(…)` alike. */
function calledName(callee: Path): string | undefined {
  const { node } = callee;
  if (!isMember(node)) return keyName(node);
  const name = keyName(node.property, node.computed);
  return name === "call" || name === "apply" ? calledName(inner(child(callee, "object"))) : name;
}

function callChanges(call: Path): boolean {
  const callee = inner(child(call, "callee"));
  if (callee.node.type === "Super") return true;
  const name = calledName(callee);
  if ((name === "sort" || name === "reverse") && isMember(callee.node)) {
    const list = inner(child(callee, "object"));
    if (list.node.type === "ArrayExpression") return false;
    if (isCall(list.node) && COPYING.has(calledName(inner(child(list, "callee"))) ?? "")) return false;
  }
  // `patch.apply(doc)` is not Function's `apply`, and nothing tells the two apart.
  const isApply = isMember(callee.node) && keyName(callee.node.property, callee.node.computed) === "apply";
  const isOnVariable = isApply && inner(child(callee, "object")).node.type === "Identifier";
  return isOnVariable || (name !== undefined && changesSomething(name));
}

/** Whether a function is called on the spot or handed to a call, as opposed to being only looked at. */
function mayRun(fn: Path): boolean {
  const { node } = outer(fn).parent!;
  return isCall(node) || isMember(node) || node.type === "NewExpression";
}

export function createEffectFinder(file: SourceFile, scopes: Scopes, calls: Call[]): (call: Call) => Effect[] {
  const verifies = new Set<Node>(calls.filter(({ check }) => check.kind === "verify").map(({ path }) => path.node));
  const checks = new Set<Node>(calls.map(({ path }) => path.node));

  /** Whether `target` is a variable of a callback inside the argument, which nothing outside can see. */
  function isPrivate(target: Path, argument: Path): boolean {
    const { node } = inner(target);
    const scope = node.type === "Identifier" && scopes.scopeOf(target, node.name);
    return !!scope && scope.start! >= argument.node.start! && scope.end! <= argument.node.end!;
  }

  function isWork(path: Path, argument: Path): boolean {
    const { node } = path;
    if (node.type === "AssignmentExpression") return !isPrivate(child(path, "left"), argument);
    if (node.type === "UpdateExpression") return !isPrivate(child(path, "argument"), argument);
    if (node.type === "UnaryExpression") return node.operator === "delete";
    return node.type === "YieldExpression" || (isCall(node) && !checks.has(node) && callChanges(path));
  }

  function effectIn(argument: Path): Effect[] {
    let effect: Effect | undefined;
    (function search(path: Path, isVerified: boolean): void {
      if (effect?.cause) return;
      if (isWork(path, argument) && !file.isMarkedPure(path.node)) {
        effect = { argument, cause: isVerified ? undefined : path };
      }
      const isIdle = isFunction(path.node) && (!mayRun(path) || checks.has(outer(path).parent!.node));
      for (const part of children(path)) {
        // What a callback does is the doing of the call that it is handed to.
        const isExcused = isFunction(inner(part).node) && file.isMarkedPure(path.node);
        if (!isExcused && !(isIdle && runsInside(part))) search(part, isVerified || verifies.has(path.node));
      }
    })(argument, false);
    return effect ? [effect] : [];
  }

  return ({ path, check, args, subjects }) => {
    if (file.isMarkedPure(path.node)) return [];
    // The message of one of our own checks is evaluated only when its condition fails.
    const alwaysEvaluated = check.kind === "adopted" || subjects === 0 ? args : args.slice(0, subjects);
    return alwaysEvaluated.flatMap(effectIn);
  };
}
