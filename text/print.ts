import {
  isStatement,
  quote,
  type Block,
  type Code,
  type Expression,
  type Original,
  type Statement,
} from "../core/index.ts";

/** Output in order: new text, the user's own code, or the offset that the text after it should map to. */
export type Piece = string | Original | { kind: "origin"; start: number };

/** The user's expressions that can stand beside any operator. */
const TIGHT = new Set([
  ..."This Member Call Parenthesized Array".split(" ").map((name) => `${name}Expression`),
  ..."String Boolean Null".split(" ").map((name) => `${name}Literal`),
  "Identifier",
]);

const TIGHT_CODE = new Set<Expression["kind"]>(["name", "this", "literal", "array", "member", "call"]);

/** Turns a plan's code into text, all of it on one line so that the user's lines keep their numbers. */
export function print(code: Code): Piece[] {
  const pieces: Piece[] = [];
  const put = (...more: Piece[]): void => void pieces.push(...more);

  function joined<Item>(items: Item[], each: (item: Item) => void, between = ", "): void {
    items.forEach((item, index) => {
      if (index > 0) put(between);
      each(item);
    });
  }

  function inParentheses(value: Expression): void {
    put("(");
    expression(value);
    put(")");
  }

  /** Where a comma would end the expression. */
  function argument(value: Expression): void {
    const hasComma = value.kind === "sequence" || (value.kind === "original" && value.type === "SequenceExpression");
    (hasComma ? inParentheses : expression)(value);
  }

  /** Beside an operator. The edit of an original brings its own parentheses. */
  function operand(value: Expression): void {
    const isTight = value.kind === "original" ? TIGHT.has(value.type) : TIGHT_CODE.has(value.kind);
    (isTight ? expression : inParentheses)(value);
  }

  function expression(value: Expression): void {
    switch (value.kind) {
      case "original":
        return put(value);
      case "name":
        return put(value.name);
      case "this":
        return put("this");
      case "literal":
        return put(typeof value.value === "string" ? quote(value.value) : String(value.value));
      case "array":
        put("[");
        joined(value.items, argument);
        return put("]");
      case "member":
        operand(value.object);
        if (typeof value.key !== "object")
          return put(typeof value.key === "number" ? `[${value.key}]` : `.${value.key}`);
        put("[");
        expression(value.key);
        return put("]");
      case "call":
        if (value.origin) put({ kind: "origin", start: value.origin.start });
        // The user's callee was one already, and parentheses would cut short an optional chain.
        (value.callee.kind === "original" ? expression : operand)(value.callee);
        put(value.optional ? "?.(" : "(");
        joined(value.args, argument);
        return put(")");
      case "spread":
        put("...");
        return argument(value.value);
      case "unary":
        put(value.operator === "!" ? "!" : "void ");
        return operand(value.operand);
      case "binary":
        (value.left.kind === "unary" ? expression : operand)(value.left);
        put(` ${value.operator} `);
        return operand(value.right);
      case "conditional":
        operand(value.test);
        put(" ? ");
        argument(value.consequent);
        put(" : ");
        return argument(value.alternate);
      case "assign":
      case "assignIfSet":
        put(`${value.name} ${value.kind === "assign" ? (value.operator ?? "=") : "&&="} `);
        return argument(value.value);
      case "store":
        expression(value.target);
        put(" = ");
        return argument(value.value);
      case "update":
        return put(value.isPrefix ? value.operator + value.name : value.name + value.operator);
      case "sequence":
        return joined(value.items, argument);
      case "function":
        put(`function (${value.params.join(", ")}) `);
        return block(value.body);
      case "arrow":
        put(`(${value.rest ? `...${value.rest}` : (value.params ?? []).join(", ")}) => `);
        return block(value.body);
    }
  }

  function block({ body }: Block): void {
    put("{");
    for (const item of body) {
      put(" ");
      statement(item);
    }
    put(" }");
  }

  function statement(item: Statement): void {
    switch (item.kind) {
      case "original":
        return put(item);
      case "block":
        return block(item);
      case "declare":
        put(`${item.keyword} `);
        joined(item.variables, ({ name, value }) => (value ? expression({ kind: "assign", name, value }) : put(name)));
        return put(";");
      case "evaluate":
        // At the start of a statement, the user's `{`, `function` or string would mean something else.
        expression(
          item.value.kind === "original" ? { kind: "unary", operator: "void", operand: item.value } : item.value,
        );
        return put(";");
      case "return":
      case "throw":
        put(`${item.kind} `);
        (item.value.kind === "name" ? expression : inParentheses)(item.value);
        return put(";");
      case "if":
        put("if ");
        inParentheses(item.test);
        put(" ");
        return statement(item.consequent);
      case "try":
        put("try ");
        block(item.body);
        put(` catch (${item.handler.name}) `);
        return block(item.handler.body);
      case "debugger":
        return put("debugger;");
      case "empty":
        return put(";");
      case "exportNothing":
        return put("export {};");
      case "import":
        return put(`import * as ${item.name} from ${quote(item.module)};`);
      case "importEquals":
        return put(`import ${item.name} = require(${quote(item.module)});`);
    }
  }

  if (code.kind === "statements") joined(code.body, statement, " ");
  else if (code.kind === "property") {
    put(`${code.key}: `);
    argument(code.value);
  } else if (isStatement(code)) statement(code);
  // What stands around an edit is not known here: `return` with a line break, `new`, `**`, an arrow's `=>`.
  else if (code.kind === "call" && code.optional) expression(code);
  else inParentheses(code);
  return pieces;
}
