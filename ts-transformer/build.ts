import type TS from "typescript";
import { isStatement, type Block, type Code, type Expression, type Statement, type Target } from "../core/index.ts";

export type TypeScript = typeof TS;

/** Turns a plan's code into TypeScript nodes. The factory adds the parentheses that precedence needs. */
export function createBuilder(ts: TypeScript, find: (target: Target) => TS.Node): (code: Code) => TS.Node[] {
  const { factory: f, SyntaxKind } = ts;
  const operators = {
    "&&": SyntaxKind.AmpersandAmpersandToken,
    "||": SyntaxKind.BarBarToken,
    "===": SyntaxKind.EqualsEqualsEqualsToken,
  } as const;

  function literal(value: string | number | boolean | null): TS.Expression {
    if (typeof value === "string") return ts.setEmitFlags(f.createStringLiteral(value), ts.EmitFlags.NoAsciiEscaping);
    if (typeof value === "number") return f.createNumericLiteral(value);
    return value === null ? f.createNull() : value ? f.createTrue() : f.createFalse();
  }

  /** V8 places a method call at the method's name, so that is mapped too. */
  function mapped(call: TS.CallExpression, origin: Target): TS.Expression {
    const { pos, end } = ts.getSourceMapRange(find(origin));
    if (ts.isPropertyAccessExpression(call.expression)) ts.setSourceMapRange(call.expression.name, { pos, end });
    return ts.setSourceMapRange(call, { pos, end });
  }

  function expression(code: Expression): TS.Expression {
    switch (code.kind) {
      case "original":
        return find(code) as TS.Expression;
      case "name":
        return f.createIdentifier(code.name);
      case "literal":
        return literal(code.value);
      case "array":
        return f.createArrayLiteralExpression(code.items.map(expression));
      case "object":
        return f.createObjectLiteralExpression(
          Object.entries(code.fields).map(([key, value]) => f.createPropertyAssignment(key, literal(value))),
        );
      case "member":
        return typeof code.key === "number"
          ? f.createElementAccessExpression(expression(code.object), code.key)
          : f.createPropertyAccessExpression(expression(code.object), code.key);
      case "call": {
        const [callee, args] = [expression(code.callee), code.args.map(expression)];
        const call = code.optional
          ? f.createCallChain(callee, f.createToken(SyntaxKind.QuestionDotToken), undefined, args)
          : f.createCallExpression(callee, undefined, args);
        return code.origin ? mapped(call, code.origin) : call;
      }
      case "spread":
        return f.createSpreadElement(expression(code.value));
      case "unary":
        return (code.operator === "!" ? f.createLogicalNot : f.createVoidExpression)(expression(code.operand));
      case "binary":
        return f.createBinaryExpression(expression(code.left), operators[code.operator], expression(code.right));
      case "assign":
        return f.createAssignment(f.createIdentifier(code.name), expression(code.value));
      case "sequence":
        return f.createParenthesizedExpression(
          code.items.map(expression).reduce((left, right) => f.createComma(left, right)),
        );
      case "arrow": {
        const rest = code.rest
          ? [f.createParameterDeclaration(undefined, f.createToken(SyntaxKind.DotDotDotToken), code.rest)]
          : [];
        return f.createArrowFunction(undefined, undefined, rest, undefined, undefined, block(code.body));
      }
    }
  }

  const block = ({ body }: Block): TS.Block => f.createBlock(body.map(statement), true);

  function statement(code: Statement): TS.Statement {
    switch (code.kind) {
      case "original":
        return find(code) as TS.Statement;
      case "block":
        return block(code);
      case "declare": {
        const variables = code.variables.map(({ name, value }) =>
          f.createVariableDeclaration(name, undefined, undefined, value && expression(value)),
        );
        const flags = code.keyword === "let" ? ts.NodeFlags.Let : ts.NodeFlags.None;
        return f.createVariableStatement(undefined, f.createVariableDeclarationList(variables, flags));
      }
      case "evaluate":
        return f.createExpressionStatement(expression(code.value));
      case "return":
        // A comment before the value may end in a line break, which would end the `return`.
        return f.createReturnStatement(f.createParenthesizedExpression(expression(code.value)));
      case "throw":
        return f.createThrowStatement(expression(code.value));
      case "if":
        return ts.setEmitFlags(
          f.createIfStatement(expression(code.test), statement(code.consequent)),
          ts.EmitFlags.SingleLine,
        );
      case "try": {
        const handler = code.handler && f.createCatchClause(code.handler.name, block(code.handler.body));
        return f.createTryStatement(block(code.body), handler, code.finalizer && block(code.finalizer));
      }
      case "debugger":
        return f.createDebuggerStatement();
      case "empty":
        return f.createEmptyStatement();
      case "exportNothing":
        return f.createExportDeclaration(undefined, false, f.createNamedExports([]));
      case "import": {
        const clause = f.createImportClause(false, undefined, f.createNamespaceImport(f.createIdentifier(code.name)));
        return f.createImportDeclaration(undefined, clause, f.createStringLiteral(code.module));
      }
    }
  }

  return (code) => {
    if (code.kind === "statements") return code.body.map(statement);
    if (code.kind === "property") return [f.createPropertyAssignment(code.key, expression(code.value))];
    return [isStatement(code) ? statement(code) : expression(code)];
  };
}
