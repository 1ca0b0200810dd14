// A plan is plain data: which ranges of a file to replace or remove, and the code to put there. It is all that an
// integration needs, and it says nothing about asserts. There are three appliers: for Babel's tree, for TypeScript's
// tree, and for text.
//
// Every plan follows these rules, which `validate-plan.ts` checks in the tests:
//
// 1. No node has two edits.
// 2. Each target names exactly one node.
// 3. Inside one edit, each piece of the user's code appears at most once, in source order, and within the edited node.
// 4. An edit that lies inside another edit lies in a piece of the user's code that the outer edit keeps.
import type { Node } from "@babel/types";
import type { Warning } from "./diagnostics/problems.ts";

/** A node of the user's code. The role tells apart nodes with the same range, such as `f()` and its statement. */
export interface Target {
  start: number;
  end: number;
  /** An item is an import specifier, a declarator or a property. */
  role: "statement" | "expression" | "item";
}

/** Of the nodes that have the same range, a statement contains an item, and an item contains an expression. */
export const NESTING_DEPTH = { statement: 0, item: 1, expression: 2 };

/**
 * A piece of the user's code, with the edits inside it applied. In the edit of that same node, it is the node itself.
 */
export interface Original extends Target {
  kind: "original";
  /** The node's type in Babel's tree. */
  type: string;
}

export const UNARY_OPERATORS = ["!", "void", "typeof", "-", "+", "~"] as const;

/** `**` and `??` are left out, because each needs parentheses that TypeScript's factory does not add. */
// prettier-ignore
export const BINARY_OPERATORS = [
  "&&", "||", "===", "!==", "==", "!=", "<", "<=", ">", ">=", "in", "instanceof",
  "+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>", ">>>",
] as const;

export type Expression =
  | Original
  /** `origin` is an identifier in the user's code that refers to the same variable. */
  | { kind: "name"; name: string; origin?: Target }
  | { kind: "this" }
  | { kind: "literal"; value: string | number | boolean | null }
  | { kind: "array"; items: Expression[] }
  /**
   * A string key is written after a dot, and may be a private name such as `#size`. `origin` is the user's member that
   * this is a copy of, by which TypeScript recognises a member of a `const enum`.
   */
  | { kind: "member"; object: Expression; key: string | number | Expression; origin?: Target }
  /** `origin` is the user's call that a source map should point to. `isPure` adds a `@__PURE__` comment for bundlers. */
  | { kind: "call"; callee: Expression; args: Expression[]; optional?: boolean; origin?: Target; isPure?: boolean }
  | { kind: "spread"; value: Expression }
  | { kind: "unary"; operator: (typeof UNARY_OPERATORS)[number]; operand: Expression }
  | { kind: "binary"; operator: (typeof BINARY_OPERATORS)[number]; left: Expression; right: Expression }
  | { kind: "conditional"; test: Expression; consequent: Expression; alternate: Expression }
  /** An assignment to a temporary. `operator` is `=` unless it is given, as for `+=`. */
  | { kind: "assign"; name: string; value: Expression; operator?: string }
  /** An assignment to a member, or to one of the user's variables. */
  | { kind: "store"; target: Expression; value: Expression }
  | { kind: "update"; name: string; operator: "++" | "--"; isPrefix: boolean }
  /** `name &&= value`, which no coverage tool counts as a branch. An applier must stop other plugins from lowering it. */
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
  /** `origin` is the arrow body that this replaces, which coverage tools count as a statement. */
  | { kind: "return"; value: Expression; origin?: Target }
  | { kind: "if"; test: Expression; consequent: Statement }
  | { kind: "try"; body: Block; handler: { name: string; body: Block } }
  /** `debugger;`, `;` and `export {};` */
  | { kind: "debugger" | "empty" | "exportNothing" }
  /** `import * as name from module`, and TypeScript's `import name = require(module)`. */
  | { kind: "import" | "importEquals"; name: string; module: string };

export type Code =
  | Expression
  | Statement
  /** Several statements that replace one statement in a list. */
  | { kind: "statements"; body: Statement[] }
  | { kind: "property"; key: string; value: Expression };

export interface Edit {
  target: Target;
  /** What replaces the target. Without it, the target is removed from its list. */
  code?: Code;
  /** Statements to insert before the target and before its comments, since a comment may be a directive for another tool. */
  before?: Statement[];
  /** Whether the comments before an expression move to `code`. Otherwise they stay with the user's own node. */
  takesComments?: boolean;
  /** For the text applier: where those comments start. Nothing new may come between them and `code`. */
  commentsStart?: number;
  /** For the text applier: the range to delete, if a comma goes with the target. */
  span?: { start: number; end: number };
  /** For the text applier: the previous statement has no semicolon, and now needs one. */
  needsSemicolon?: boolean;
}

export interface Plan {
  /** In source order. An edit may lie inside another. */
  edits: Edit[];
  /** Statements to insert before the first one, after the comments that end by `offset`. */
  prologue?: { offset: number; statements: Statement[] };
  /** Statements to insert after the last one. */
  epilogue: Statement[];
  /**
   * Imported names whose last use was removed. A TypeScript compiler that reads the edited text would drop those
   * imports, and with them the side effects of the modules, so the text applier adds a use. A compiler that gets the
   * edited tree decides from the original tree, and keeps them.
   */
  orphans: string[];
  /** For the text applier: the file's comments, which need no entries in the source map. */
  comments?: { start?: number; end?: number }[];
  warnings: Warning[];
}

export const emptyPlan = (warnings: Warning[] = []): Plan => ({ edits: [], epilogue: [], orphans: [], warnings });

export function roleOf({ type }: Node): Target["role"] {
  if (type.endsWith("Specifier") || type === "VariableDeclarator" || type === "ObjectProperty") return "item";
  const isStatementType = type.endsWith("Statement") || type.endsWith("Declaration") || type === "TSExportAssignment";
  return isStatementType ? "statement" : "expression";
}

export const targetOf = (node: Node): Target => ({ start: node.start!, end: node.end!, role: roleOf(node) });

/**
 * False for the nodes that can have both the range and the role of their parent, which a target then means: the tag
 * of `<a />`, and the class in `@decorator export class A {}`. `key` is the parent's property that holds the node.
 */
export const canBeTarget = ({ type }: Node, key: string): boolean =>
  type !== "JSXOpeningElement" && !(type === "ClassDeclaration" && key === "declaration");

/** A target as a key for a map. */
export const keyOf = ({ start, end, role }: Target): string => `${role}:${start}:${end}`;

const STATEMENT_KINDS = new Set([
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
  code.kind === "original" ? code.role === "statement" : STATEMENT_KINDS.has(code.kind);

/** Calls `visit` for each piece of the user's code in `code`, and for each `origin`, in the order of the fields. */
export function eachTargetIn(code: unknown, visit: (target: Target | Original) => void): void {
  if (typeof code !== "object" || code === null) return;
  if ("role" in code) visit(code as Target);
  else for (const key in code) eachTargetIn(code[key as keyof object], visit);
}

/** Where the nodes that a plan names start, in ascending order. An applier can skip a node that contains none of them. */
export function offsetsOf(plan: Plan): number[] {
  const offsets = plan.edits.map(({ target }) => target.start);
  for (const { code, before } of plan.edits) eachTargetIn([before, code], ({ start }) => offsets.push(start));
  return offsets.sort((a, b) => a - b);
}
