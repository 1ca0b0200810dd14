// A plan is plain data: which ranges of a file to replace or remove, and the code to put there.
// It is all that a host needs to know, and it says nothing about asserts.
import type { Warning } from "./problem.ts";

/** A node of the user's code. The role tells apart nodes of one range, such as `f()` and its statement. */
export interface Target {
  start: number;
  end: number;
  /** An item is an import specifier, a declarator or a property. */
  role: "statement" | "expression" | "item";
}

/**
 * The user's code, with any edits inside it applied. Inside the edit of that same node, it is the node unedited.
 * In one edit each stands at most once, and all stand in source order.
 */
export interface Original extends Target {
  kind: "original";
  /** The node's type in Babel's tree. */
  type: string;
}

export type Expression =
  | Original
  /** `origin` is an identifier of the user's that means the same variable. */
  | { kind: "name"; name: string; origin?: Target }
  | { kind: "this" }
  | { kind: "literal"; value: string | number | boolean | null }
  | { kind: "array"; items: Expression[] }
  /** A string is a name, and may be a private one. */
  | { kind: "member"; object: Expression; key: string | number | Expression }
  /** `origin` is the user's call that a source map should lead to. */
  | { kind: "call"; callee: Expression; args: Expression[]; optional?: boolean; origin?: Target }
  | { kind: "spread"; value: Expression }
  | { kind: "unary"; operator: "!" | "void"; operand: Expression }
  | { kind: "binary"; operator: "&&" | "||" | "===" | "!=="; left: Expression; right: Expression }
  | { kind: "conditional"; test: Expression; consequent: Expression; alternate: Expression }
  /** `operator` is a compound one, such as `+=`. */
  | { kind: "assign"; name: string; value: Expression; operator?: string }
  /** An assignment to a member, or to a variable of the user's. */
  | { kind: "store"; target: Expression; value: Expression }
  | { kind: "update"; name: string; operator: "++" | "--"; isPrefix: boolean }
  /** `name &&= value`, which no coverage tool takes for a branch. It must reach the output as that, for any target. */
  | { kind: "assignIfSet"; name: string; value: Expression }
  | { kind: "sequence"; items: Expression[] }
  | { kind: "arrow"; params?: string[]; rest?: string; body: Block }
  | { kind: "function"; params: string[]; body: Block };

export interface Block {
  kind: "block";
  body: Statement[];
}

export type Statement =
  | Original
  | Block
  | { kind: "declare"; keyword: "var" | "let"; variables: { name: string; value?: Expression }[] }
  | { kind: "evaluate" | "throw"; value: Expression }
  /** `origin` is the body of an arrow that it stands for, which coverage counts as a statement. */
  | { kind: "return"; value: Expression; origin?: Target }
  | { kind: "if"; test: Expression; consequent: Statement }
  | { kind: "try"; body: Block; handler: { name: string; body: Block } }
  | { kind: "debugger" | "empty" | "exportNothing" }
  /** `import * as name from module`, and TypeScript's `import name = require(module)`. */
  | { kind: "import" | "importEquals"; name: string; module: string };

export type Code =
  | Expression
  | Statement
  /** Several statements in the place of one that stands in a list. */
  | { kind: "statements"; body: Statement[] }
  | { kind: "property"; key: string; value: Expression };

export interface Edit {
  target: Target;
  /** What takes the target's place. Without it the target is removed from its list. */
  code?: Code;
  /** Goes before a statement of a list, and before its comments, which may tell another tool about it. */
  before?: Statement[];
  /** Whether the comments before an expression go with `code`. Other comments stay with the user's own node. */
  takesComments?: boolean;
  /** For hosts that edit text: where those comments start. Nothing new may come between them and `code`. */
  lead?: number;
  /** For hosts that edit text: the range to delete, where a comma goes with the target. */
  span?: { start: number; end: number };
  /** For hosts that edit text: the statement before lacks its semicolon, and needs it now. */
  needsSemicolon?: boolean;
}

export interface Plan {
  /** Edits may nest, and no node has two. */
  edits: Edit[];
  /** Goes before the first statement, after the comments that end by `offset`. */
  prologue?: { offset: number; statements: Statement[] };
  /** Goes after the last statement. */
  epilogue: Statement[];
  /**
   * Imported names that have lost their last use. A TypeScript compiler that reads the edited text would drop
   * those imports, side effects and all. One that is handed the edited tree goes by the original, and keeps them.
   */
  orphans: string[];
  /** For hosts that edit text: the file's comments, which a source map need not go into. */
  comments?: { start?: number; end?: number }[];
  warnings: Warning[];
}

export const emptyPlan = (warnings: Warning[] = []): Plan => ({ edits: [], epilogue: [], orphans: [], warnings });

export const keyOf = ({ start, end, role }: Target): string => `${role}:${start}:${end}`;

const STATEMENTS = new Set([
  "block",
  "declare",
  "evaluate",
  "return",
  "throw",
  "if",
  "try",
  "debugger",
  "empty",
  "exportNothing",
  "import",
  "importEquals",
]);

export const isStatement = (code: Code): code is Statement =>
  code.kind === "original" ? code.role === "statement" : STATEMENTS.has(code.kind);

/** Where the nodes that a plan names start, in order. A host need not enter a node that holds none of them. */
export function offsetsOf(plan: Plan): number[] {
  const offsets = plan.edits.map(({ target }) => target.start);
  const collect = (value: unknown): void => {
    if (typeof value !== "object" || value === null) return;
    if ("role" in value) offsets.push((value as Target).start);
    else for (const key in value) collect(value[key as keyof object]);
  };
  for (const { code } of plan.edits) collect(code);
  return offsets.sort((a, b) => a - b);
}
