import type TS from "typescript";
import { isStatement, type Block, type Code, type Expression, type Statement, type Target } from "../core/index.ts";

export type TypeScript = typeof TS;

export interface Sources {
  /** The user's node, with any edits inside it. */
  edited(target: Target): TS.Node;
  /** The node as it was parsed. */
  parsed(target: Target): TS.Node;
}

/** The `&&` that stand for `&&=`, which TypeScript would turn back into a branch for an older target. */
const placeholders = new WeakSet<TS.Node>();
const substituting = new WeakSet<TS.TransformationContext>();

/** TypeScript takes this only while it sets a transformer up. A substitution is made as a node is printed. */
export function substitutePlaceholders(ts: TypeScript, context: TS.TransformationContext): void {
  substituting.add(context);
  const previous = context.onSubstituteNode;
  context.enableSubstitution(ts.SyntaxKind.BinaryExpression);
  context.onSubstituteNode = (hint, given) => {
    const node = previous(hint, given);
    if (!ts.isBinaryExpression(node) || !placeholders.has(ts.getOriginalNode(node))) return node;
    return ts.factory.createBinaryExpression(node.left, ts.SyntaxKind.AmpersandAmpersandEqualsToken, node.right);
  };
}

/** Turns a plan's code into TypeScript nodes. The factory adds the parentheses that precedence needs. */
export function createBuilder(
  ts: TypeScript,
  sources: Sources,
  context: TS.TransformationContext,
): (code: Code) => TS.Node[] {
  const { factory: f, SyntaxKind } = ts;
  const operators: Record<string, TS.BinaryOperator> = {
    "&&": SyntaxKind.AmpersandAmpersandToken,
    "||": SyntaxKind.BarBarToken,
    "===": SyntaxKind.EqualsEqualsEqualsToken,
    "!==": SyntaxKind.ExclamationEqualsEqualsToken,
    "=": SyntaxKind.EqualsToken,
    "+=": SyntaxKind.PlusEqualsToken,
    "-=": SyntaxKind.MinusEqualsToken,
    "*=": SyntaxKind.AsteriskEqualsToken,
    "/=": SyntaxKind.SlashEqualsToken,
    "%=": SyntaxKind.PercentEqualsToken,
    "**=": SyntaxKind.AsteriskAsteriskEqualsToken,
  };

  function literal(value: string | number | boolean | null): TS.Expression {
    if (typeof value === "string")
      return ts.setEmitFlags(f.createStringLiteral(value, value.includes('"')), ts.EmitFlags.NoAsciiEscaping);
    if (typeof value === "number") return f.createNumericLiteral(value);
    return value === null ? f.createNull() : value ? f.createTrue() : f.createFalse();
  }

  /** V8 places a method call at the method's name, so that is mapped too. */
  function mapped(call: TS.CallExpression, origin: Target): TS.Expression {
    const { pos, end } = ts.getSourceMapRange(sources.parsed(origin));
    if (ts.isPropertyAccessExpression(call.expression)) ts.setSourceMapRange(call.expression.name, { pos, end });
    return ts.setSourceMapRange(call, { pos, end });
  }

  function expression(code: Expression): TS.Expression {
    switch (code.kind) {
      case "original":
        return sources.edited(code) as TS.Expression;
      case "name":
        // TypeScript renames an import or a block's variable by the node that it has resolved.
        return ts.setOriginalNode(f.createIdentifier(code.name), code.origin && sources.parsed(code.origin));
      case "this":
        return f.createThis();
      case "literal":
        return literal(code.value);
      case "array":
        return f.createArrayLiteralExpression(code.items.map(expression));
      case "member": {
        const [object, { key }] = [expression(code.object), code];
        if (typeof key !== "string")
          return f.createElementAccessExpression(object, typeof key === "number" ? key : expression(key));
        return f.createPropertyAccessExpression(object, key.startsWith("#") ? f.createPrivateIdentifier(key) : key);
      }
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
        return f.createBinaryExpression(expression(code.left), operators[code.operator]!, expression(code.right));
      case "assign":
        return f.createBinaryExpression(
          f.createIdentifier(code.name),
          operators[code.operator ?? "="]!,
          expression(code.value),
        );
      case "store":
        return f.createAssignment(expression(code.target), expression(code.value));
      case "update": {
        const operator = code.operator === "++" ? SyntaxKind.PlusPlusToken : SyntaxKind.MinusMinusToken;
        const variable = f.createIdentifier(code.name);
        return code.isPrefix
          ? f.createPrefixUnaryExpression(operator, variable)
          : f.createPostfixUnaryExpression(variable, operator);
      }
      case "assignIfSet": {
        const operator = substituting.has(context) ? operators["&&"]! : SyntaxKind.AmpersandAmpersandEqualsToken;
        const built = f.createBinaryExpression(f.createIdentifier(code.name), operator, expression(code.value));
        placeholders.add(built);
        return built;
      }
      case "conditional":
        return f.createConditionalExpression(
          expression(code.test),
          undefined,
          expression(code.consequent),
          undefined,
          expression(code.alternate),
        );
      case "sequence":
        return f.createParenthesizedExpression(
          code.items.map(expression).reduce((left, right) => f.createComma(left, right)),
        );
      case "function": {
        const params = code.params.map((name) => f.createParameterDeclaration(undefined, undefined, name));
        return f.createFunctionExpression(
          undefined,
          undefined,
          undefined,
          undefined,
          params,
          undefined,
          block(code.body),
        );
      }
      case "arrow": {
        const dots = code.rest ? f.createToken(SyntaxKind.DotDotDotToken) : undefined;
        const params = (code.rest ? [code.rest] : (code.params ?? [])).map((name) =>
          f.createParameterDeclaration(undefined, dots, name),
        );
        return f.createArrowFunction(undefined, undefined, params, undefined, undefined, block(code.body));
      }
    }
  }

  const block = ({ body }: Block): TS.Block => f.createBlock(body.map(statement), true);

  function statement(code: Statement): TS.Statement {
    switch (code.kind) {
      case "original":
        return sources.edited(code) as TS.Statement;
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
      case "try":
        return f.createTryStatement(
          block(code.body),
          f.createCatchClause(code.handler.name, block(code.handler.body)),
          undefined,
        );
      case "debugger":
        return f.createDebuggerStatement();
      case "empty":
        return f.createEmptyStatement();
      case "exportNothing":
        return f.createExportDeclaration(undefined, false, f.createNamedExports([]));
      case "importEquals":
        return f.createImportEqualsDeclaration(
          undefined,
          false,
          code.name,
          f.createExternalModuleReference(f.createStringLiteral(code.module)),
        );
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
