// Finds out whether a function that looks like an assert has a side effect even when its check passes. `assertsite
// init` does not adopt such a function, because a release build could then remove the side effect along with the call.
//
//     function attach(parent, child): asserts child is Attached { parent.children.push(child); }    has one
//     function check(value) { if (!isValid(value)) { failures++; throw new Error(); } }             has none
import { analyse } from "../analyse/analyse.ts";
import { DebugOnly } from "../analyse/debug-only.ts";
import type { Resolver } from "../analyse/resolver.ts";
import type { SourcePosition } from "../diagnostics/problems.ts";
import { createEffectFinder } from "../effects/index.ts";
import type { SourceFile } from "../syntax/source-file.ts";
import {
  child,
  children,
  isCall,
  isFunction,
  isListedStatement,
  isMember,
  keyName,
  lastName,
  siblings,
  unwrap,
  type Path,
} from "../syntax/tree.ts";

export interface PassingSideEffect {
  /** The expression that has the side effect. It may be in another function of the file. */
  code: string;
  position: SourcePosition;
}

/** For a function that has no body in this file: `fail`, `throwError`, `panic`. */
const NEVER_RETURNS_NAME = /^_*(throw|fail|raise|panic|unreachable)($|[A-Z_])/;

const JUMPS = new Set(["ReturnStatement", "BreakStatement", "ContinueStatement"]);

/** The first known side effect of any of `functions`. A call that cannot be analysed does not count as one. */
export function findPassingSideEffect(functions: Path[], file: SourceFile): PassingSideEffect | undefined {
  const analysis = analyse(file, []);
  const finder = createEffectFinder({ ...analysis, debugOnly: new FailureOnlyCode(analysis.resolver) }, []);
  const effect = functions.flatMap((fn) => finder.effectsOfCalling(fn)).find(({ kind }) => kind === "side-effect");
  return effect && { code: file.textOf(effect.origin), position: file.positionOf(effect.origin.node) };
}

/**
 * The side-effect analysis normally skips the code under `if (DEBUG)`, which it learns from a `DebugOnly`. This
 * subclass makes it skip other code instead: the code that is sure to end in a failure, such as a `throw`.
 */
class FailureOnlyCode extends DebugOnly {
  constructor(private readonly names: Resolver) {
    super([], names);
  }

  override isSkipped(path: Path): boolean {
    const following = isListedStatement(path) ? statementsFrom(path) : [path];
    return alwaysFails(following, (call) => neverReturns(call, this.names)) && !mayBeCaught(path);
  }
}

/** A statement, and those after it in the same block. */
function statementsFrom(statement: Path): Path[] {
  const { parent, key, index } = statement;
  return siblings(statement)
    .slice(index)
    .map((_, offset) => child(parent!, key!, index! + offset));
}

/** Whether running `code` in order is sure to reach a `throw`, or a call for which `isFailingCall` is true. */
function alwaysFails(code: Path[], isFailingCall: (call: Path) => boolean): boolean {
  function fails(wrapped: Path): boolean {
    const path = unwrap(wrapped);
    const { node } = path;
    switch (node.type) {
      case "ThrowStatement":
        return true;
      case "BlockStatement":
        return alwaysFails(children(path), isFailingCall);
      case "IfStatement":
        return !!node.alternate && fails(child(path, "consequent")) && fails(child(path, "alternate"));
      case "ExpressionStatement":
        return fails(child(path, "expression"));
      case "ReturnStatement":
        return !!node.argument && fails(child(path, "argument"));
      default:
        return isCall(node) && isFailingCall(path);
    }
  }
  const deciding = code.find((path) => fails(path) || mayJump(path));
  return deciding !== undefined && fails(deciding);
}

function mayJump(path: Path): boolean {
  return JUMPS.has(path.node.type) || (!isFunction(path.node) && children(path).some(mayJump));
}

/** Whether the code is in the `try` block of a `try … catch` in the same function. A `throw` there may not be a failure. */
function mayBeCaught(path: Path): boolean {
  for (let current = path; current.parent && !isFunction(current.node); current = current.parent) {
    const { node } = current.parent;
    if (node.type === "TryStatement" && node.handler && current.key === "block") return true;
  }
  return false;
}

/** A function of this file is judged by its body, and any other by its name. */
function neverReturns(call: Path, resolver: Resolver): boolean {
  const callee = unwrap(child(call, "callee"));
  const { node } = callee;
  const value = resolver.soleValueOf(callee);
  if (isFunction(value.node)) return alwaysFails([child(value, "body")], () => false);
  if (isMember(node) && keyName(node.object) === "process") return lastName(node) === "exit";
  return NEVER_RETURNS_NAME.test(lastName(node) ?? "");
}
