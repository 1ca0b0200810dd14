// Short functions that build the code of a plan. `plan.ts` describes each kind of node.
import { targetOf, type Block, type Code, type Expression, type Original, type Statement } from "../plan.ts";
import { isFunctionOrClassExpression, isSpread } from "../syntax/expressions.ts";
import { child, isListedStatement, keyName, unwrap, type Path } from "../syntax/tree.ts";

/** The user's own code at this path. */
export const original = ({ node }: Path): Original => ({ kind: "original", ...targetOf(node), type: node.type });

export const name = (text: string): Expression => ({ kind: "name", name: text });
export const literal = (value: string | number | boolean | null): Expression => ({ kind: "literal", value });
export const array = (items: Expression[]): Expression => ({ kind: "array", items });
export const spread = (value: Expression): Expression => ({ kind: "spread", value });
export const member = (object: Expression, key: string | number | Expression): Expression => ({
  kind: "member",
  object,
  key,
});
export const call = (callee: Expression, args: Expression[]): Expression => ({ kind: "call", callee, args });
export const not = (operand: Expression): Expression => ({ kind: "unary", operator: "!", operand });

/** `void operand` */
export const discard = (operand: Expression): Expression => ({ kind: "unary", operator: "void", operand });

type BinaryOperator = Extract<Expression, { kind: "binary" }>["operator"];
export const binary = (left: Expression, operator: BinaryOperator, right: Expression): Expression => ({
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

/** `(a, b, c)` */
export const sequence = (...items: Expression[]): Expression =>
  items.length === 1 ? items[0]! : { kind: "sequence", items };

export const UNDEFINED: Expression = discard(literal(0));
export const GLOBAL_THIS: Expression = name("globalThis");

export const block = (...body: Statement[]): Block => ({ kind: "block", body });
export const returning = (value: Expression): Statement => ({ kind: "return", value });
export const evaluate = (value: Expression): Statement => ({ kind: "evaluate", value });
export const onlyIf = (test: Expression, consequent: Statement): Statement => ({ kind: "if", test, consequent });
export const DEBUGGER: Statement = { kind: "debugger" };

/** `try { …body } catch (error) { …handler }` */
export const tryCatch = (body: Statement[], error: string, handler: Statement[]): Statement => ({
  kind: "try",
  body: block(...body),
  handler: { name: error, body: block(...handler) },
});

/** `() => { return value; }` */
export const thunk = (value: Expression): Expression => ({ kind: "arrow", body: block(returning(value)) });

/** `((...rest) => { body })(args)`: an arrow function that is called at once. */
export const iife = (body: Block, rest?: string, args: Expression[] = []): Expression =>
  call({ kind: "arrow", rest, body }, args);

/** Statements that replace one statement. Outside a list, such as after an `if` without braces, they need a block. */
export const inPlaceOf = (statement: Path, body: Statement[]): Code =>
  isListedStatement(statement) ? { kind: "statements", body } : block(...body);

export const statementsIn = (code: Code): Statement[] => (code.kind === "statements" ? code.body : [code as Statement]);

/** `[a, b, c][index]`: evaluates all the items in order and gives one of them, with no comma operator and no variable. */
export const pick = (index: number, ...items: Expression[]): Expression =>
  items.length === 1 ? items[0]! : member(array(items), index);

/** `a = b = 0`, or nothing if there are no variables. With `undefined`, V8 would have to box a double that is stored later. */
export const resetToZero = (variables: string[]): Expression[] =>
  variables.length === 0 ? [] : [variables.reduceRight((value, variable) => assign(variable, value), literal(0))];

/** `(0, value)`: a call of this passes no `this`, and a function in it takes no name from a variable. */
export const detached = (value: Expression): Expression => sequence(literal(0), value);

/** An argument in a form that can be assigned to a temporary, without a function in it taking the temporary's name. */
export const storable = (path: Path): Expression =>
  isFunctionOrClassExpression(path) ? detached(original(path)) : original(path);

/** An argument as an expression of its own. `...items` becomes `[...items]`, which still iterates over them. */
export const standalone = (argument: Path): Expression =>
  isSpread(argument) ? array([original(argument)]) : original(argument);

/** A new reference to the variable that the user's identifier refers to. */
export const sameVariable = ({ node }: Path): Expression => ({
  kind: "name",
  name: keyName(node)!,
  origin: targetOf(node),
});

/** Writes a callee a second time, for use after the arguments. It must be one that `isNameChain` accepts. */
export function repeatNameChain(wrapped: Path): Expression {
  const path = unwrap(wrapped);
  const { node } = path;
  if (node.type === "SequenceExpression") return detached(repeatNameChain(child(path, "expressions", 1)));
  if (node.type !== "MemberExpression") return sameVariable(path);
  return member(repeatNameChain(child(path, "object")), keyName(node.property)!);
}

/** Calls `callee` with `?.` if the user's call is part of an optional chain, where the function may be missing. */
export const callLike = (userCall: Path, callee: Expression, args: Expression[]): Expression => ({
  kind: "call",
  callee,
  args,
  optional: userCall.node.type === "OptionalCallExpression",
});
