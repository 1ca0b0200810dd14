// `debugger` is a statement, so a check can pause in the user's frame only if a statement can follow it.
import type { Node } from "@babel/types";
import { isVoid, passedUpTo } from "../../analysis/position.ts";
import type { Code, Expression, Statement } from "../../plan.ts";
import { child, isListedStatement, outer, type Path } from "../../syntax/tree.ts";
import * as code from "../code.ts";
import type { Draft } from "../draft.ts";
import { isArrowBody, type Temporaries } from "./frames.ts";

const { assign, block, evaluate, name, onlyIf, original, returning, zeroed } = code;

/** Checks and `DEBUG`, which get edits of their own. */
export type Rewritten = ReadonlyMap<Node, "call" | "flag">;

/** The statement, or the body of an arrow, that ends with a check. */
export interface Ending {
  path: Path;
  /** Whether the check is all of it, and not just the last thing to run in it. */
  isWhole: boolean;
  returns: boolean;
}

/** With `mayStore`, the check's value may be stored before the pause: it does not throw after one. */
export function endingOf(expression: Path, mayStore: boolean, checks: Rewritten, isWhole = true): Ending | undefined {
  const path = outer(expression);
  // A checked `x!` around it comes later still.
  for (let at = expression; at !== path; at = at.parent!) if (checks.has(at.parent!.node)) return undefined;
  if (checks.has(path.parent!.node)) return undefined;
  const parent = path.parent!;
  const { node } = parent;
  if (isArrowBody(path)) return { path, isWhole, returns: true };
  if (node.type === "ExpressionStatement") return { path: parent, isWhole, returns: false };
  if (node.type === "ReturnStatement") return { path: parent, isWhole, returns: true };
  if (passedUpTo(path) || isVoid(node)) return endingOf(parent, mayStore, checks, false);
  if (!mayStore) return undefined;
  if (node.type === "AssignmentExpression" && path.key === "right" && !node.left.type.endsWith("Pattern")) {
    return endingOf(parent, mayStore, checks, false);
  }
  if (node.type !== "VariableDeclarator" || node.id.type !== "Identifier") return undefined;
  const declaration = parent.parent!;
  const statement = declaration.key === "declaration" ? declaration.parent! : declaration;
  const isLast = (declaration.node as { declarations: Node[] }).declarations.at(-1) === node;
  return isLast && isListedStatement(statement) ? { path: statement, isWhole: false, returns: false } : undefined;
}

const codeFor = (path: Path, body: Statement[]): Code =>
  isArrowBody(path) ? block(...body) : code.inPlaceOf(path, body);

/** `{ debugger; resume(); }`, or less where nothing is left to throw. */
export function pauseThen(resume: string | undefined): Statement {
  return resume ? block(code.DEBUGGER, evaluate(code.call(name(resume), []))) : code.DEBUGGER;
}

interface Pause {
  path: Path;
  variable: string;
  /** Holds what is returned, until after the pause. */
  result?: string;
  isFatal: boolean;
  /** Whether the variable can be reset above the statement and its comments. */
  isOpen: boolean;
  /** To be cleared after the statement. */
  lingering: string[];
}

export class Endings {
  private readonly pauses = new Map<Node, Pause>();

  constructor(private readonly draft: Draft) {}

  /** Puts statements in the place of an ending that is whole. */
  replace({ path }: Ending, body: Statement[]): void {
    this.draft.replace(path, codeFor(path, body));
  }

  /** The variable to assign the runtime's answer to, for a pause after the statement. */
  pauseAfter({ path, returns }: Ending, temporaries: Temporaries, isFatal: boolean): string {
    if (!this.pauses.has(path.node)) {
      const result = returns ? temporaries.take() : undefined;
      const isOpen = isListedStatement(path) && !temporaries.isInBlock;
      this.pauses.set(path.node, { path, variable: temporaries.take(), result, isFatal, isOpen, lingering: [] });
    }
    const pause = this.pauses.get(path.node)!;
    pause.isFatal ||= isFatal;
    pause.lingering.push(...temporaries.lingering());
    return pause.variable;
  }

  finish(): void {
    const { draft } = this;
    for (const { path, variable, result, isFatal, isOpen, lingering } of this.pauses.values()) {
      const reset = zeroed([variable]).map(evaluate);
      if (isOpen) draft.putBefore(path, reset);
      const around = (statements: Statement[], after: Statement[]): Code =>
        codeFor(path, [
          ...(isOpen ? [] : reset),
          ...statements,
          onlyIf(name(variable), pauseThen(isFatal ? variable : undefined)),
          ...after,
        ]);
      const returned = (value: Expression): Code =>
        around([evaluate(assign(result!, value))], [returning(name(result!))]);
      if (!result) draft.wrap<Code>(path, (inner) => around(code.statementsIn(inner), zeroed(lingering).map(evaluate)));
      else if (isArrowBody(path)) draft.wrap(path, returned);
      else draft.replace(path, returned(original(child(path, "argument"))));
    }
  }
}
