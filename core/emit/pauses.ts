// Lets a failed check pause the debugger in the user's own function. A `debugger` statement in the runtime would pause
// in the wrong frame, or be skipped along with `node_modules`. But `debugger` is a statement, so this works only where
// the check is the last thing that its statement does:
//
//   ready && assert(size > 0);
//   p = 0; ready && (!(size > 0) && (p = tripped("site", size))); if (p) debugger;
import type { Node } from "@babel/types";
import type { Code, Expression, Statement } from "../plan.ts";
import { isArrowBody, isVoid, parentWithSameValue } from "../syntax/position.ts";
import { child, isListedStatement, withWrappers, type Path } from "../syntax/tree.ts";
import * as code from "./code.ts";
import type { Draft } from "./draft.ts";
import type { Temporaries } from "./temporaries.ts";

const { assign, block, evaluate, name, onlyIf, original, resetToZero, returning } = code;

/** The checks and the reads of `DEBUG` in a file. Each gets an edit of its own, so other checks must not look inside. */
export type RewrittenNodes = ReadonlyMap<Node, "call" | "flag">;

/** A statement, or the body of an arrow function, that ends with a check. */
export interface EndingStatement {
  path: Path;
  /** Whether the check is all of the statement, and not only the last thing to run in it. */
  isWhole: boolean;
  /** Whether the statement returns the check's value. */
  returns: boolean;
}

/**
 * The statement that ends with this check, if there is one. `mayBeStored` also accepts `x = check(…)` and
 * `const x = check(…)`. That is right only for a check that never throws after the pause.
 */
export function statementEndingWith(
  expression: Path,
  mayBeStored: boolean,
  rewritten: RewrittenNodes,
  isWhole = true,
): EndingStatement | undefined {
  const path = withWrappers(expression);
  const parent = path.parent!;
  const { node } = parent;
  // A checked `x!` around the expression, or a check that takes it as an argument, runs after it.
  for (let current = expression; current !== parent; current = current.parent!) {
    if (rewritten.has(current.parent!.node)) return undefined;
  }
  if (isArrowBody(path)) return { path, isWhole, returns: true };
  if (node.type === "ExpressionStatement") return { path: parent, isWhole, returns: false };
  if (node.type === "ReturnStatement") return { path: parent, isWhole, returns: true };
  if (parentWithSameValue(path) || isVoid(node)) return statementEndingWith(parent, mayBeStored, rewritten, false);
  if (!mayBeStored) return undefined;

  if (node.type === "AssignmentExpression" && path.key === "right" && !node.left.type.endsWith("Pattern")) {
    return statementEndingWith(parent, mayBeStored, rewritten, false);
  }
  if (node.type !== "VariableDeclarator" || node.id.type !== "Identifier") return undefined;
  const declaration = parent.parent!;
  const statement = declaration.key === "declaration" ? declaration.parent! : declaration;
  const isLastDeclarator = (declaration.node as { declarations: Node[] }).declarations.at(-1) === node;
  return isLastDeclarator && isListedStatement(statement)
    ? { path: statement, isWhole: false, returns: false }
    : undefined;
}

/** Statements that replace an ending statement. */
export const inPlaceOfEnding = (ending: Path, body: Statement[]): Code =>
  isArrowBody(ending) ? block(...body) : code.inPlaceOf(ending, body);

/** `debugger;`, or for a check that has to throw after the pause, `{ debugger; resume(); }`. */
export function pauseThen(resume: string | undefined): Statement {
  return resume ? block(code.DEBUGGER, evaluate(code.call(name(resume), []))) : code.DEBUGGER;
}

interface PendingPause {
  path: Path;
  /** Holds the runtime's answer, which is truthy if the debugger should pause. */
  answer: string;
  /** Holds the value to return, until after the pause. */
  result?: string;
  mustResume: boolean;
  /** Whether `answer` can be reset above the statement and its comments. */
  canResetAbove: boolean;
  /** The temporaries to clear after the statement. */
  toClear: string[];
}

/** The pauses that follow a statement. Several checks may share one, as in `a ? assert(b) : assert(c)`. */
export class Pauses {
  private readonly pending = new Map<Node, PendingPause>();

  constructor(private readonly draft: Draft) {}

  /** Asks for a pause after the statement, and returns the variable to which the check assigns the runtime's answer. */
  addAfter({ path, returns }: EndingStatement, temporaries: Temporaries, mustResume: boolean): string {
    if (!this.pending.has(path.node)) {
      const result = returns ? temporaries.take() : undefined;
      const canResetAbove = isListedStatement(path) && temporaries.placement !== "block";
      this.pending.set(path.node, { path, answer: temporaries.take(), result, mustResume, canResetAbove, toClear: [] });
    }
    const pause = this.pending.get(path.node)!;
    pause.mustResume ||= mustResume;
    pause.toClear.push(...temporaries.toClear());
    return pause.answer;
  }

  emitAll(): void {
    for (const pause of this.pending.values()) this.emit(pause);
  }

  private emit({ path, answer, result, mustResume, canResetAbove, toClear }: PendingPause): void {
    const { draft } = this;
    const reset = resetToZero([answer]).map(evaluate);
    if (canResetAbove) draft.insertBefore(path, reset);
    const pause = onlyIf(name(answer), pauseThen(mustResume ? answer : undefined));
    const withPause = (before: Statement[], after: Statement[]): Code =>
      inPlaceOfEnding(path, [...(canResetAbove ? [] : reset), ...before, pause, ...after]);

    if (!result) {
      const clear = resetToZero(toClear).map(evaluate);
      return draft.wrap<Code>(path, (statement) => withPause(code.statementsIn(statement), clear));
    }
    const returnAfterPause = (value: Expression): Code =>
      withPause([evaluate(assign(result, value))], [returning(name(result))]);
    if (isArrowBody(path)) draft.wrap(path, returnAfterPause);
    else draft.replace(path, returnAfterPause(original(child(path, "argument"))));
  }
}
