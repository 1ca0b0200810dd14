// Short ways to write a plan's code.
import type { Node } from "@babel/types";
import type { Block, Code, Expression, Original, Statement, Target } from "../plan.ts";
import { inner, isListedStatement, type Path } from "../syntax/tree.ts";

export function roleOf({ type }: Node): Target["role"] {
  if (type.endsWith("Specifier") || type === "VariableDeclarator" || type === "ObjectProperty") return "item";
  const isStatement = type.endsWith("Statement") || type.endsWith("Declaration") || type === "TSExportAssignment";
  return isStatement ? "statement" : "expression";
}

export const targetOf = (node: Node): Target => ({ start: node.start!, end: node.end!, role: roleOf(node) });
export const original = ({ node }: Path): Original => ({ kind: "original", ...targetOf(node), type: node.type });

export const name = (text: string): Expression => ({ kind: "name", name: text });
export const literal = (value: string | number | boolean | null): Expression => ({ kind: "literal", value });
export const array = (items: Expression[]): Expression => ({ kind: "array", items });
export const member = (object: Expression, key: string | number | Expression): Expression => ({
  kind: "member",
  object,
  key,
});
export const call = (callee: Expression, args: Expression[]): Expression => ({ kind: "call", callee, args });
export const not = (operand: Expression): Expression => ({ kind: "unary", operator: "!", operand });
export const discard = (operand: Expression): Expression => ({ kind: "unary", operator: "void", operand });

type Operator = Extract<Expression, { kind: "binary" }>["operator"];
export const binary = (left: Expression, operator: Operator, right: Expression): Expression => ({
  kind: "binary",
  operator,
  left,
  right,
});
export const and = (left: Expression, right: Expression): Expression => binary(left, "&&", right);
export const or = (left: Expression, right: Expression): Expression => binary(left, "||", right);
export const conditional = (test: Expression, consequent: Expression, alternate: Expression): Expression => ({
  kind: "conditional",
  test,
  consequent,
  alternate,
});
export const assign = (variable: string, value: Expression): Expression => ({ kind: "assign", name: variable, value });
export const sequence = (...items: Expression[]): Expression =>
  items.length === 1 ? items[0]! : { kind: "sequence", items };
export const UNDEFINED: Expression = discard(literal(0));

export const block = (...body: Statement[]): Block => ({ kind: "block", body });
export const returning = (value: Expression): Statement => ({ kind: "return", value });
export const evaluate = (value: Expression): Statement => ({ kind: "evaluate", value });
export const onlyIf = (test: Expression, consequent: Statement): Statement => ({ kind: "if", test, consequent });
export const DEBUGGER: Statement = { kind: "debugger" };

/** Statements in the place of one. Outside a list, as after an `if` without braces, they need a block. */
export const inPlaceOf = (statement: Path, body: Statement[]): Code =>
  isListedStatement(statement) ? { kind: "statements", body } : block(...body);

export const statementsIn = (code: Code): Statement[] => (code.kind === "statements" ? code.body : [code as Statement]);

/** `[a, b, c][index]`: all are evaluated in order, with no comma operator and no variable. */
export const pick = (index: number, ...items: Expression[]): Expression =>
  items.length === 1 ? items[0]! : member(array(items), index);

/** `a = b = 0`. A number, so that V8 need not box a double that may take its place. */
export const zeroed = (variables: string[]): Expression[] =>
  variables.length === 0 ? [] : [variables.reduceRight((value, variable) => assign(variable, value), literal(0))];

/** `((...rest) => { body })(args)` */
export const callOnTheSpot = (body: Block, rest?: string, args: Expression[] = []): Expression =>
  call({ kind: "arrow", rest, body }, args);

/** `(0, value)`: no longer a reference that passes a `this`, nor a function that takes a variable's name. */
export const detached = (value: Expression): Expression => sequence(literal(0), value);

const NAMELESS = new Set(["ArrowFunctionExpression", "FunctionExpression", "ClassExpression"]);

export const takesName = (path: Path): boolean => NAMELESS.has(inner(path).node.type);

/** An argument that can be assigned to a temporary without a trace. */
export const storable = (path: Path): Expression => (takesName(path) ? detached(original(path)) : original(path));
