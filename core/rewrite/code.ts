// Short ways to write a plan's code.
import type { Node } from "@babel/types";
import type { Block, Expression, Original, Statement, Target } from "../plan.ts";
import { inner, type Path } from "../syntax/tree.ts";

export function roleOf({ type }: Node): Target["role"] {
  if (/Specifier$|^VariableDeclarator$|^ObjectProperty$/.test(type)) return "item";
  return /(Statement|Declaration|ExportAssignment)$/.test(type) ? "statement" : "expression";
}

export const targetOf = (node: Node): Target => ({ start: node.start!, end: node.end!, role: roleOf(node) });
export const original = ({ node }: Path): Original => ({ kind: "original", ...targetOf(node), type: node.type });

export const name = (text: string): Expression => ({ kind: "name", name: text });
export const literal = (value: string | number | boolean | null): Expression => ({ kind: "literal", value });
export const array = (items: Expression[]): Expression => ({ kind: "array", items });
export const member = (object: Expression, key: string | number): Expression => ({ kind: "member", object, key });
export const call = (callee: Expression, args: Expression[]): Expression => ({ kind: "call", callee, args });
export const not = (operand: Expression): Expression => ({ kind: "unary", operator: "!", operand });
export const discard = (operand: Expression): Expression => ({ kind: "unary", operator: "void", operand });
export const and = (left: Expression, right: Expression): Expression => ({
  kind: "binary",
  operator: "&&",
  left,
  right,
});
export const assign = (variable: string, value: Expression): Expression => ({ kind: "assign", name: variable, value });
export const sequence = (...items: Expression[]): Expression =>
  items.length === 1 ? items[0]! : { kind: "sequence", items };
export const UNDEFINED: Expression = discard(literal(0));

export const block = (...body: Statement[]): Block => ({ kind: "block", body });
export const returning = (value: Expression): Statement => ({ kind: "return", value });
export const pauseIf = (test: Expression): Statement => ({ kind: "if", test, consequent: { kind: "debugger" } });

/** `((...rest) => { body })(args)` */
export const callOnTheSpot = (body: Block, rest?: string, args: Expression[] = []): Expression =>
  call({ kind: "arrow", rest, body }, args);

/** `(0, value)`: no longer a reference that passes a `this`, nor a function that takes a variable's name. */
export const detached = (value: Expression): Expression => sequence(literal(0), value);

export const takesName = (path: Path): boolean =>
  /^(ArrowFunction|Function|Class)Expression$/.test(inner(path).node.type);

/** An argument that can be assigned to a temporary without a trace. */
export const storable = (path: Path): Expression => (takesName(path) ? detached(original(path)) : original(path));
