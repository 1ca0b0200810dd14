import type * as Babel from "@babel/types";
import {
  isStatement,
  quote,
  type Block,
  type Code,
  type Expression,
  type Statement,
  type Target,
} from "../core/index.ts";

export type Types = typeof Babel;

/** Nodes that stand for the user's own take its location, for source maps. The rest have none, so coverage skips them. */
export function locatedAt<Built extends Babel.Node>(built: Built, { loc }: Babel.Node): Built {
  built.loc ??= loc;
  return built;
}

// Most new nodes are of these kinds. Babel's builders would spend longer on checking them than we do on the plan.
const identifier = (name: string): Babel.Identifier => ({ type: "Identifier", name });

function literal(value: string | number | boolean | null): Babel.Expression {
  if (typeof value === "string") return { type: "StringLiteral", value, extra: { rawValue: value, raw: quote(value) } };
  if (typeof value === "number") return { type: "NumericLiteral", value };
  return value === null ? { type: "NullLiteral" } : { type: "BooleanLiteral", value };
}

function property(key: string, value: Babel.Expression): Babel.ObjectProperty {
  return { type: "ObjectProperty", key: identifier(key), value, computed: false, shorthand: false };
}

/** Turns a plan's code into Babel nodes. */
export function createBuilder(t: Types, find: (target: Target) => Babel.Node): (code: Code) => Babel.Node[] {
  function expression(code: Expression): Babel.Expression {
    switch (code.kind) {
      case "original":
        return find(code) as Babel.Expression;
      case "name":
        return identifier(code.name);
      case "literal":
        return literal(code.value);
      case "array":
        return t.arrayExpression(code.items.map(expression));
      case "object":
        return t.objectExpression(Object.entries(code.fields).map(([key, value]) => property(key, literal(value))));
      case "member": {
        const key = typeof code.key === "number" ? t.numericLiteral(code.key) : identifier(code.key);
        return t.memberExpression(expression(code.object), key, typeof code.key === "number");
      }
      case "call": {
        const [callee, args] = [expression(code.callee), code.args.map(expression)];
        const call = code.optional ? t.optionalCallExpression(callee, args, true) : t.callExpression(callee, args);
        return code.origin ? locatedAt(call, find(code.origin)) : call;
      }
      case "spread":
        return t.spreadElement(expression(code.value)) as never;
      case "unary":
        return t.unaryExpression(code.operator, expression(code.operand));
      case "binary":
        return code.operator === "==="
          ? t.binaryExpression(code.operator, expression(code.left), expression(code.right))
          : t.logicalExpression(code.operator, expression(code.left), expression(code.right));
      case "assign":
        return t.assignmentExpression("=", identifier(code.name), expression(code.value));
      case "sequence":
        return t.sequenceExpression(code.items.map(expression));
      case "arrow":
        return t.arrowFunctionExpression(code.rest ? [t.restElement(identifier(code.rest))] : [], block(code.body));
    }
  }

  const block = ({ body }: Block): Babel.BlockStatement => t.blockStatement(body.map(statement));

  function statement(code: Statement): Babel.Statement {
    switch (code.kind) {
      case "original":
        return find(code) as Babel.Statement;
      case "block":
        return block(code);
      case "declare":
        return t.variableDeclaration(
          code.keyword,
          code.variables.map(({ name, value }) => t.variableDeclarator(identifier(name), value && expression(value))),
        );
      case "evaluate":
        return t.expressionStatement(expression(code.value));
      case "return": {
        const built = t.returnStatement(expression(code.value));
        return code.origin ? locatedAt(built, find(code.origin)) : built;
      }
      case "throw":
        return t.throwStatement(expression(code.value));
      case "if":
        return t.ifStatement(expression(code.test), statement(code.consequent));
      case "try": {
        const handler = code.handler && t.catchClause(identifier(code.handler.name), block(code.handler.body));
        return t.tryStatement(block(code.body), handler, code.finalizer && block(code.finalizer));
      }
      case "debugger":
        return t.debuggerStatement();
      case "empty":
        return t.emptyStatement();
      case "exportNothing":
        return t.exportNamedDeclaration();
      case "import":
        return t.importDeclaration([t.importNamespaceSpecifier(identifier(code.name))], t.stringLiteral(code.module));
    }
  }

  return (code) => {
    if (code.kind === "statements") return code.body.map(statement);
    if (code.kind === "property") return [property(code.key, expression(code.value))];
    return [isStatement(code) ? statement(code) : expression(code)];
  };
}
