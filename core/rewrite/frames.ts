// A debug check needs temporaries, a `debugger` statement, and for an adopted call a `catch`. None of them is an
// expression, so they go around a statement, its frame:
//
//   return ready && verify(x);
//   { let a, pause = false; try { return ready && (a = x, pause = !a && failed(…), a); } finally { if (pause) debugger; } }
import type { Node } from "@babel/types";
import { isVoid, passedUpTo } from "../analysis/position.ts";
import type { Block, Code, Expression, Statement } from "../plan.ts";
import { isListedStatement, outer, runsInside, type Path } from "../syntax/tree.ts";
import { assign, block, callOnTheSpot, literal, name, pauseIf, returning, targetOf } from "./code.ts";
import type { Draft } from "./draft.ts";

/**
 * What the frame goes around:
 * - `statement`: an expression or `return` statement, in a block.
 * - `arrow`: the expression that is an arrow's body, which becomes a block.
 * - `call`: the call itself, in an arrow that is called on the spot. Fields and parameters have no statement.
 * - `neighbour`: any other statement. A block would hide its declarations, so a `var` follows it.
 */
type Kind = "statement" | "arrow" | "call" | "neighbour";

export class Frame {
  /** Whether the check may throw before the end of the statement is reached. */
  mayThrow = false;
  private readonly variables: { name: string; value?: Expression }[] = [];
  private readonly handlers: Statement[] = [];
  private pauseFlag?: string;
  private errorName?: string;

  constructor(
    private readonly draft: Draft,
    readonly kind: Kind,
    readonly path: Path,
  ) {}

  /** A variable that belongs to one invocation. It may hold something from an earlier pass of a loop. */
  temporary(value?: Expression): string {
    const variable = { name: this.draft.freshName(), value };
    this.variables.push(variable);
    return variable.name;
  }

  /** Code that makes the debugger pause at the end of the frame if `verdict` is true. */
  pauseLater(verdict: Expression): Expression {
    return assign((this.pauseFlag ??= this.temporary(this.kind === "neighbour" ? undefined : literal(false))), verdict);
  }

  /** Runs a statement when the frame throws, before the error goes on its way. */
  onError(handler: (error: Expression) => Statement): void {
    this.handlers.push(handler(name((this.errorName ??= this.draft.freshName()))));
  }

  finish(): void {
    const { draft, path, kind } = this;
    if (this.variables.length === 0) return;
    if (kind === "statement") draft.wrap<Statement>(path, (statement) => this.around(statement));
    else if (kind === "arrow")
      draft.wrap(path, (value) => this.around({ kind: "return", value, origin: targetOf(path.node) }));
    else if (kind === "call") draft.wrap(path, (value) => callOnTheSpot(this.around(returning(value))));
    else draft.wrap<Statement>(path, (statement) => this.after(statement));
  }

  private around(statement: Statement): Block {
    const { handlers, pauseFlag, errorName } = this;
    const declaration: Statement = { kind: "declare", keyword: "let", variables: this.variables };
    const pause = pauseFlag ? [pauseIf(name(pauseFlag))] : [];
    const leavesEarly = this.mayThrow || this.path.node.type !== "ExpressionStatement";
    if (!errorName && !(pauseFlag && leavesEarly)) return block(declaration, statement, ...pause);
    return block(declaration, {
      kind: "try",
      body: block(statement),
      handler: errorName
        ? { name: errorName, body: block(...handlers, { kind: "throw", value: name(errorName) }) }
        : undefined,
      finalizer: pauseFlag ? block(...pause) : undefined,
    });
  }

  private after(statement: Statement): Code {
    const body: Statement[] = [statement, { kind: "declare", keyword: "var", variables: this.variables }];
    if (this.pauseFlag) {
      const reset: Statement = { kind: "evaluate", value: assign(this.pauseFlag, literal(false)) };
      body.push({ kind: "if", test: name(this.pauseFlag), consequent: block(reset, { kind: "debugger" }) });
    }
    return { kind: "statements", body };
  }
}

/** Where a call's frame is. */
export interface Placement {
  frame: Frame;
  /** Whether the call is the last thing to run in it, so that the frame can pause or catch on its behalf. */
  isLast: boolean;
}

const isArrowBody = ({ parent, key, node }: Path): boolean =>
  key === "body" && parent!.node.type === "ArrowFunctionExpression" && node.type !== "BlockStatement";

/** The statement that ends with this expression. Storing its value is allowed only if it cannot throw meanwhile. */
function endedBy(expression: Path, mayStore: boolean): [Kind, Path] | undefined {
  const path = outer(expression);
  const parent = path.parent!;
  const { node } = parent;
  if (isArrowBody(path)) return ["arrow", path];
  if (node.type === "ExpressionStatement" || node.type === "ReturnStatement") return ["statement", parent];
  if (passedUpTo(path) || isVoid(node)) return endedBy(parent, mayStore);
  if (!mayStore) return undefined;
  if (node.type === "AssignmentExpression" && path.key === "right" && !node.left.type.endsWith("Pattern")) {
    return endedBy(parent, mayStore);
  }
  if (node.type !== "VariableDeclarator" || node.id.type !== "Identifier") return undefined;
  const declaration = parent.parent!;
  const statement = declaration.key === "declaration" ? declaration.parent! : declaration;
  const isLast = (declaration.node as { declarations: Node[] }).declarations.at(-1) === node;
  return isLast && isListedStatement(statement) ? ["neighbour", statement] : undefined;
}

/** The nearest place in the same invocation where variables can be declared. */
function enclosing(call: Path): [Kind, Path] {
  // A parameter's decorator runs where the class is defined, and not inside the method.
  let isInDecorator = false;
  for (let at = call; ; at = at.parent!) {
    if (isListedStatement(at)) return ["neighbour", at];
    if (isArrowBody(at)) return ["arrow", at];
    isInDecorator = at.key === "decorators" || (isInDecorator && at.node.type !== "ClassExpression");
    if (runsInside(at) && !isInDecorator) return ["call", call];
  }
}

export class Frames {
  private readonly frames: Record<Kind, Map<Node, Frame>> = {
    call: new Map(),
    arrow: new Map(),
    statement: new Map(),
    neighbour: new Map(),
  };

  constructor(private readonly draft: Draft) {}

  place(call: Path, mayStore: boolean): Placement {
    const ended = endedBy(call, mayStore);
    const [kind, path] = ended ?? enclosing(call);
    const frames = this.frames[kind];
    if (!frames.has(path.node)) frames.set(path.node, new Frame(this.draft, kind, path));
    return { frame: frames.get(path.node)!, isLast: ended !== undefined || kind === "call" };
  }

  /** A statement may have a block and a neighbour. The block comes first, so it is the inner of the two. */
  finish(): void {
    for (const frames of Object.values(this.frames)) for (const frame of frames.values()) frame.finish();
  }
}
