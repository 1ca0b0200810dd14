// Prints the code in a plan as text. All of it goes on one line, so that the user's lines keep their numbers.
import {
  isStatement,
  quote,
  type Block,
  type Code,
  type Expression,
  type Original,
  type Statement,
} from "../core/index.ts";

/** New text, a piece of the user's own code, or the offset that the following text should have in the source map. */
export type OutputPiece = string | Original | { kind: "origin"; start: number };

/** The types of the user's expressions that need no parentheses next to any operator. */
const TIGHT_NODE_TYPES = new Set([
  "ThisExpression",
  "MemberExpression",
  "CallExpression",
  "ParenthesizedExpression",
  "ArrayExpression",
  "StringLiteral",
  "BooleanLiteral",
  "NullLiteral",
  "Identifier",
]);

/** The kinds of generated expression that need no parentheses next to any operator. */
const TIGHT_KINDS = new Set<Expression["kind"]>(["name", "this", "literal", "array", "member", "call"]);

/** For example, a call of `check` on the user's `a > b` gives `(`, `check`, `(`, the node `a > b`, `)` and `)`. */
export function print(code: Code): OutputPiece[] {
  const pieces: OutputPiece[] = [];
  const write = (...more: OutputPiece[]): void => void pieces.push(...more);

  function writeList<Item>(items: Item[], writeItem: (item: Item) => void, separator = ", "): void {
    items.forEach((item, index) => {
      if (index > 0) write(separator);
      writeItem(item);
    });
  }

  function writeInParentheses(value: Expression): void {
    write("(");
    writeExpression(value);
    write(")");
  }

  /** For a place where a comma would end the expression, so `a, b` needs parentheses. */
  function writeArgument(value: Expression): void {
    const hasComma = value.kind === "sequence" || (value.kind === "original" && value.type === "SequenceExpression");
    // TypeScript would read `f(a < b, c > (d))` as a call with type arguments.
    const looksLikeTypeArguments = value.kind === "binary" && (value.operator === "<" || value.operator === "<<");
    if (hasComma || looksLikeTypeArguments) writeInParentheses(value);
    else writeExpression(value);
  }

  /** For a place next to an operator. If a piece of the user's code is edited, that edit adds its own parentheses. */
  function writeOperand(value: Expression): void {
    const isTight = value.kind === "original" ? TIGHT_NODE_TYPES.has(value.type) : TIGHT_KINDS.has(value.kind);
    if (isTight) writeExpression(value);
    else writeInParentheses(value);
  }

  function writeExpression(value: Expression): void {
    switch (value.kind) {
      case "original":
        return write(value);
      case "name":
        return write(value.name);
      case "this":
        return write("this");
      case "literal":
        return write(typeof value.value === "string" ? quote(value.value) : String(value.value));
      case "array":
        write("[");
        writeList(value.items, writeArgument);
        return write("]");
      case "member":
        writeOperand(value.object);
        if (typeof value.key === "string") return write(`.${value.key}`);
        if (typeof value.key === "number") return write(`[${value.key}]`);
        write("[");
        writeExpression(value.key);
        return write("]");
      case "call":
        if (value.origin) write({ kind: "origin", start: value.origin.start });
        if (value.isPure) write("/* @__PURE__ */ ");
        // The user's own callee needs no parentheses, and they would end an optional chain such as `a?.b()` early.
        if (value.callee.kind === "original") writeExpression(value.callee);
        else writeOperand(value.callee);
        write(value.optional ? "?.(" : "(");
        writeList(value.args, writeArgument);
        return write(")");
      case "spread":
        write("...");
        return writeArgument(value.value);
      case "unary":
        write(/^\w/.test(value.operator) ? `${value.operator} ` : value.operator);
        return writeOperand(value.operand);
      case "binary":
        if (value.left.kind === "unary") writeExpression(value.left);
        else writeOperand(value.left);
        write(` ${value.operator} `);
        return writeOperand(value.right);
      case "conditional":
        writeOperand(value.test);
        write(" ? ");
        writeArgument(value.consequent);
        write(" : ");
        return writeArgument(value.alternate);
      case "assign":
        write(`${value.name} ${value.operator ?? "="} `);
        return writeArgument(value.value);
      case "assignIfSet":
        write(`${value.name} &&= `);
        return writeArgument(value.value);
      case "store":
        writeExpression(value.target);
        write(" = ");
        return writeArgument(value.value);
      case "update":
        return write(value.isPrefix ? value.operator + value.name : value.name + value.operator);
      case "sequence":
        return writeList(value.items, writeArgument);
      case "function":
        write(`function (${value.params.join(", ")}) `);
        return writeBlock(value.body);
      case "arrow":
        write(`(${value.rest ? `...${value.rest}` : (value.params ?? []).join(", ")}) => `);
        return writeBlock(value.body);
    }
  }

  function writeBlock({ body }: Block): void {
    write("{");
    for (const item of body) {
      write(" ");
      writeStatement(item);
    }
    write(" }");
  }

  function writeStatement(item: Statement): void {
    switch (item.kind) {
      case "original":
        return write(item);
      case "block":
        return writeBlock(item);
      case "declare":
        write(`${item.keyword} `);
        writeList(item.variables, ({ name, value }) =>
          value ? writeExpression({ kind: "assign", name, value }) : write(name),
        );
        return write(";");
      case "evaluate":
        // At the start of a statement, the user's `{`, `function` or string would mean something else.
        writeExpression(
          item.value.kind === "original" ? { kind: "unary", operator: "void", operand: item.value } : item.value,
        );
        return write(";");
      case "return":
      case "throw":
        write(`${item.kind} `);
        if (item.value.kind === "name") writeExpression(item.value);
        else writeInParentheses(item.value);
        return write(";");
      case "if":
        write("if ");
        writeInParentheses(item.test);
        write(" ");
        return writeStatement(item.consequent);
      case "try":
        write("try ");
        writeBlock(item.body);
        write(` catch (${item.handler.name}) `);
        return writeBlock(item.handler.body);
      case "debugger":
        return write("debugger;");
      case "empty":
        return write(";");
      case "exportNothing":
        return write("export {};");
      case "import":
        return write(`import * as ${item.name} from ${quote(item.module)};`);
      case "importEquals":
        return write(`import ${item.name} = require(${quote(item.module)});`);
    }
  }

  if (code.kind === "statements") {
    writeList(code.body, writeStatement, " ");
  } else if (code.kind === "property") {
    write(`${code.key}: `);
    writeArgument(code.value);
  } else if (isStatement(code)) {
    writeStatement(code);
  } else if (code.kind === "call" && code.optional) {
    // Parentheses would end the optional chain that the call is part of.
    writeExpression(code);
  } else {
    // The code around the edit is not known here. It may be `return` and a line break, `new`, `**` or an arrow's `=>`.
    writeInParentheses(code);
  }
  return pieces;
}
