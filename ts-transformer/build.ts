// Turns the code in a plan into TypeScript nodes.
import type TS from "typescript";
import { isStatement, type Block, type Code, type Expression, type Statement, type Target } from "../core/index.ts";

export type TypeScript = typeof TS;

/** Looks up the user's nodes that a plan refers to. */
export interface OriginalNodes {
  /** The user's node, with any edits inside it. */
  edited(target: Target): TS.Node;
  /** The node as it was parsed. */
  parsed(target: Target): TS.Node;
}

/**
 * For an older target, TypeScript would turn `a &&= b` into a branch that coverage tools count. So the node is built as
 * `a && b`, listed here, and replaced when it is printed.
 */
const placeholders = new WeakSet<TS.Node>();
const contextsWithSubstitution = new WeakSet<TS.TransformationContext>();

/** Enables that replacement. TypeScript 6.0 allows this call only while it is setting up a transformer. */
export function substitutePlaceholders(ts: TypeScript, context: TS.TransformationContext): void {
  contextsWithSubstitution.add(context);
  const previous = context.onSubstituteNode;
  context.enableSubstitution(ts.SyntaxKind.BinaryExpression);
  context.onSubstituteNode = (hint, given) => {
    const node = previous(hint, given);
    if (!ts.isBinaryExpression(node) || !placeholders.has(ts.getOriginalNode(node))) return node;
    return ts.factory.createBinaryExpression(node.left, ts.SyntaxKind.AmpersandAmpersandEqualsToken, node.right);
  };
}

/** Returns a function that builds nodes. TypeScript's factory adds the parentheses that precedence requires. */
export function createBuilder(
  ts: TypeScript,
  originals: OriginalNodes,
  context: TS.TransformationContext,
): (code: Code) => TS.Node[] {
  const { factory, SyntaxKind } = ts;
  const operators: Record<string, TS.BinaryOperator> = {
    "&&": SyntaxKind.AmpersandAmpersandToken,
    "||": SyntaxKind.BarBarToken,
    "===": SyntaxKind.EqualsEqualsEqualsToken,
    "!==": SyntaxKind.ExclamationEqualsEqualsToken,
    "==": SyntaxKind.EqualsEqualsToken,
    "!=": SyntaxKind.ExclamationEqualsToken,
    "<": SyntaxKind.LessThanToken,
    "<=": SyntaxKind.LessThanEqualsToken,
    ">": SyntaxKind.GreaterThanToken,
    ">=": SyntaxKind.GreaterThanEqualsToken,
    in: SyntaxKind.InKeyword,
    instanceof: SyntaxKind.InstanceOfKeyword,
    "+": SyntaxKind.PlusToken,
    "-": SyntaxKind.MinusToken,
    "*": SyntaxKind.AsteriskToken,
    "/": SyntaxKind.SlashToken,
    "%": SyntaxKind.PercentToken,
    "&": SyntaxKind.AmpersandToken,
    "|": SyntaxKind.BarToken,
    "^": SyntaxKind.CaretToken,
    "<<": SyntaxKind.LessThanLessThanToken,
    ">>": SyntaxKind.GreaterThanGreaterThanToken,
    ">>>": SyntaxKind.GreaterThanGreaterThanGreaterThanToken,
    "=": SyntaxKind.EqualsToken,
    "+=": SyntaxKind.PlusEqualsToken,
    "-=": SyntaxKind.MinusEqualsToken,
    "*=": SyntaxKind.AsteriskEqualsToken,
    "/=": SyntaxKind.SlashEqualsToken,
    "%=": SyntaxKind.PercentEqualsToken,
    "**=": SyntaxKind.AsteriskAsteriskEqualsToken,
  };

  const unaryBuilders = {
    "!": factory.createLogicalNot,
    void: factory.createVoidExpression,
    typeof: factory.createTypeOfExpression,
    "-": factory.createPrefixMinus,
    "+": factory.createPrefixPlus,
    "~": factory.createBitwiseNot,
  };

  function member(object: TS.Expression, key: string | number | Expression): TS.Expression {
    if (typeof key !== "string") {
      return factory.createElementAccessExpression(object, typeof key === "number" ? key : expression(key));
    }
    return factory.createPropertyAccessExpression(
      object,
      key.startsWith("#") ? factory.createPrivateIdentifier(key) : key,
    );
  }

  function literal(value: string | number | boolean | null): TS.Expression {
    if (typeof value === "string") {
      const node = factory.createStringLiteral(value, value.includes('"'));
      // Half of a surrogate pair has to be escaped, because it cannot be written to a UTF-8 file.
      return /\p{Cs}/u.test(value) ? node : ts.setEmitFlags(node, ts.EmitFlags.NoAsciiEscaping);
    }
    if (typeof value === "number") return factory.createNumericLiteral(value);
    return value === null ? factory.createNull() : value ? factory.createTrue() : factory.createFalse();
  }

  /** Maps a new call to the user's code. V8 reports a method call at the method's name, so the name is mapped too. */
  function withSourceMapRange(call: TS.CallExpression, origin: Target): TS.Expression {
    const { pos, end } = ts.getSourceMapRange(originals.parsed(origin));
    if (ts.isPropertyAccessExpression(call.expression)) ts.setSourceMapRange(call.expression.name, { pos, end });
    return ts.setSourceMapRange(call, { pos, end });
  }

  function expression(code: Expression): TS.Expression {
    switch (code.kind) {
      case "original":
        return originals.edited(code) as TS.Expression;
      case "name":
        // TypeScript may rename an import or a block-scoped variable. It finds the references through their original
        // nodes.
        return ts.setOriginalNode(factory.createIdentifier(code.name), code.origin && originals.parsed(code.origin));
      case "this":
        return factory.createThis();
      case "literal":
        return literal(code.value);
      case "array":
        return factory.createArrayLiteralExpression(code.items.map(expression));
      case "member":
        // TypeScript inlines a member of a `const enum` by the node that it has resolved.
        return ts.setOriginalNode(
          member(expression(code.object), code.key),
          code.origin && originals.parsed(code.origin),
        );
      case "call": {
        const [callee, args] = [expression(code.callee), code.args.map(expression)];
        const call = code.optional
          ? factory.createCallChain(callee, factory.createToken(SyntaxKind.QuestionDotToken), undefined, args)
          : factory.createCallExpression(callee, undefined, args);
        if (code.isPure) ts.addSyntheticLeadingComment(call, SyntaxKind.MultiLineCommentTrivia, " @__PURE__ ");
        return code.origin ? withSourceMapRange(call, code.origin) : call;
      }
      case "spread":
        return factory.createSpreadElement(expression(code.value));
      case "unary":
        return unaryBuilders[code.operator](expression(code.operand));
      case "binary":
        return factory.createBinaryExpression(expression(code.left), operators[code.operator]!, expression(code.right));
      case "assign":
        return factory.createBinaryExpression(
          factory.createIdentifier(code.name),
          operators[code.operator ?? "="]!,
          expression(code.value),
        );
      case "store":
        return factory.createAssignment(expression(code.target), expression(code.value));
      case "update": {
        const operator = code.operator === "++" ? SyntaxKind.PlusPlusToken : SyntaxKind.MinusMinusToken;
        const variable = factory.createIdentifier(code.name);
        return code.isPrefix
          ? factory.createPrefixUnaryExpression(operator, variable)
          : factory.createPostfixUnaryExpression(variable, operator);
      }
      case "assignIfSet": {
        const operator = contextsWithSubstitution.has(context)
          ? operators["&&"]!
          : SyntaxKind.AmpersandAmpersandEqualsToken;
        const built = factory.createBinaryExpression(
          factory.createIdentifier(code.name),
          operator,
          expression(code.value),
        );
        placeholders.add(built);
        return built;
      }
      case "conditional":
        return factory.createConditionalExpression(
          expression(code.test),
          undefined,
          expression(code.consequent),
          undefined,
          expression(code.alternate),
        );
      case "sequence":
        return factory.createParenthesizedExpression(
          code.items.map(expression).reduce((left, right) => factory.createComma(left, right)),
        );
      case "function": {
        const params = code.params.map((name) => factory.createParameterDeclaration(undefined, undefined, name));
        return factory.createFunctionExpression(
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
        const dots = code.rest ? factory.createToken(SyntaxKind.DotDotDotToken) : undefined;
        const params = (code.rest ? [code.rest] : (code.params ?? [])).map((name) =>
          factory.createParameterDeclaration(undefined, dots, name),
        );
        return factory.createArrowFunction(undefined, undefined, params, undefined, undefined, block(code.body));
      }
    }
  }

  const block = ({ body }: Block): TS.Block => factory.createBlock(body.map(statement), true);

  function statement(code: Statement): TS.Statement {
    switch (code.kind) {
      case "original":
        return originals.edited(code) as TS.Statement;
      case "block":
        return block(code);
      case "declare": {
        const variables = code.variables.map(({ name, value }) =>
          factory.createVariableDeclaration(name, undefined, undefined, value && expression(value)),
        );
        const flags = code.keyword === "let" ? ts.NodeFlags.Let : ts.NodeFlags.None;
        return factory.createVariableStatement(undefined, factory.createVariableDeclarationList(variables, flags));
      }
      case "evaluate":
        return factory.createExpressionStatement(expression(code.value));
      case "return":
        // Without parentheses, a line break in a comment before the value would end the `return` statement.
        return factory.createReturnStatement(factory.createParenthesizedExpression(expression(code.value)));
      case "throw":
        return factory.createThrowStatement(expression(code.value));
      case "if":
        return ts.setEmitFlags(
          factory.createIfStatement(expression(code.test), statement(code.consequent)),
          ts.EmitFlags.SingleLine,
        );
      case "try":
        return factory.createTryStatement(
          block(code.body),
          factory.createCatchClause(code.handler.name, block(code.handler.body)),
          undefined,
        );
      case "debugger":
        return factory.createDebuggerStatement();
      case "empty":
        return factory.createEmptyStatement();
      case "exportNothing":
        return factory.createExportDeclaration(undefined, false, factory.createNamedExports([]));
      case "importEquals":
        return factory.createImportEqualsDeclaration(
          undefined,
          false,
          code.name,
          factory.createExternalModuleReference(factory.createStringLiteral(code.module)),
        );
      case "import": {
        const clause = factory.createImportClause(
          false,
          undefined,
          factory.createNamespaceImport(factory.createIdentifier(code.name)),
        );
        return factory.createImportDeclaration(undefined, clause, factory.createStringLiteral(code.module));
      }
    }
  }

  return (code) => {
    if (code.kind === "statements") return code.body.map(statement);
    if (code.kind === "property") return [factory.createPropertyAssignment(code.key, expression(code.value))];
    return [isStatement(code) ? statement(code) : expression(code)];
  };
}
