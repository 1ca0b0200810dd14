// Turns the code in a plan into Babel nodes.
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

export type BabelTypes = typeof Babel;

/**
 * Gives a new node the location of the user's node that it replaces, for source maps. Other new nodes have no location,
 * so coverage tools skip them.
 */
export function withLocationOf<Built extends Babel.Node>(built: Built, { loc }: Babel.Node): Built {
  built.loc ??= loc;
  return built;
}

// The most common nodes are written as object literals. The builders of @babel/types 7.29 validate every node, which
// would take longer than making the plan.
const identifier = (name: string): Babel.Identifier => ({ type: "Identifier", name });

const memberName = (name: string): Babel.Identifier | Babel.PrivateName =>
  name.startsWith("#") ? { type: "PrivateName", id: identifier(name.slice(1)) } : identifier(name);

function literal(value: string | number | boolean | null): Babel.Expression {
  if (typeof value === "string") return { type: "StringLiteral", value, extra: { rawValue: value, raw: quote(value) } };
  if (typeof value === "number") return { type: "NumericLiteral", value };
  return value === null ? { type: "NullLiteral" } : { type: "BooleanLiteral", value };
}

function property(key: string, value: Babel.Expression): Babel.ObjectProperty {
  return { type: "ObjectProperty", key: identifier(key), value, computed: false, shorthand: false };
}

/**
 * Returns a function that builds nodes. It adds to `deferredActions` whatever must wait until the other plugins have
 * run.
 */
export function createBuilder(
  t: BabelTypes,
  findOriginal: (target: Target) => Babel.Node,
  deferredActions: (() => void)[],
): (code: Code) => Babel.Node[] {
  function expression(code: Expression): Babel.Expression {
    switch (code.kind) {
      case "original":
        return findOriginal(code) as Babel.Expression;
      case "name":
        // `updateBindings` counts an identifier that has a range as a reference to the user's variable.
        return code.origin
          ? { ...identifier(code.name), start: code.origin.start, end: code.origin.end }
          : identifier(code.name);
      case "this":
        return { type: "ThisExpression" };
      case "literal":
        return literal(code.value);
      case "array":
        return { type: "ArrayExpression", elements: code.items.map(expression) };
      case "member": {
        const { key } = code;
        const computed = typeof key !== "string";
        const property = computed ? (typeof key === "number" ? literal(key) : expression(key)) : memberName(key);
        return { type: "MemberExpression", object: expression(code.object), property, computed };
      }
      case "call": {
        const parts = { callee: expression(code.callee), arguments: code.args.map(expression) };
        const call: Babel.Expression = code.optional
          ? { type: "OptionalCallExpression", ...parts, optional: true }
          : { type: "CallExpression", ...parts };
        if (code.isPure) t.addComment(call, "leading", " @__PURE__ ");
        return code.origin ? withLocationOf(call, findOriginal(code.origin)) : call;
      }
      case "spread":
        return t.spreadElement(expression(code.value)) as never;
      case "unary":
        return { type: "UnaryExpression", operator: code.operator, argument: expression(code.operand), prefix: true };
      case "binary": {
        const { operator } = code;
        const parts = { left: expression(code.left), right: expression(code.right) };
        return operator === "&&" || operator === "||"
          ? { type: "LogicalExpression", operator, ...parts }
          : { type: "BinaryExpression", operator, ...parts };
      }
      case "conditional":
        return t.conditionalExpression(expression(code.test), expression(code.consequent), expression(code.alternate));
      case "assign":
        return {
          type: "AssignmentExpression",
          operator: code.operator ?? "=",
          left: identifier(code.name),
          right: expression(code.value),
        };
      case "store":
        return t.assignmentExpression("=", expression(code.target) as Babel.LVal, expression(code.value));
      case "update":
        return t.updateExpression(code.operator, identifier(code.name), code.isPrefix);
      case "assignIfSet": {
        // For an older target, a preset would turn `a &&= b` into a branch that coverage tools count. So the node is
        // `a && b` until the other plugins have run.
        const placeholder = t.logicalExpression("&&", identifier(code.name), expression(code.value));
        deferredActions.push(() => Object.assign(placeholder, { type: "AssignmentExpression", operator: "&&=" }));
        return placeholder;
      }
      case "sequence":
        return t.sequenceExpression(code.items.map(expression));
      case "function":
        return t.functionExpression(null, code.params.map(identifier), block(code.body));
      case "arrow": {
        const params = code.rest ? [t.restElement(identifier(code.rest))] : (code.params ?? []).map(identifier);
        return t.arrowFunctionExpression(params, block(code.body));
      }
    }
  }

  const block = ({ body }: Block): Babel.BlockStatement => ({
    type: "BlockStatement",
    body: body.map(statement),
    directives: [],
  });

  function statement(code: Statement): Babel.Statement {
    switch (code.kind) {
      case "original":
        return findOriginal(code) as Babel.Statement;
      case "block":
        return block(code);
      case "declare":
        return t.variableDeclaration(
          code.keyword,
          code.variables.map(({ name, value }) => t.variableDeclarator(identifier(name), value && expression(value))),
        );
      case "evaluate":
        return { type: "ExpressionStatement", expression: expression(code.value) };
      case "return": {
        const built = t.returnStatement(expression(code.value));
        return code.origin ? withLocationOf(built, findOriginal(code.origin)) : built;
      }
      case "throw":
        return t.throwStatement(expression(code.value));
      case "if":
        return { type: "IfStatement", test: expression(code.test), consequent: statement(code.consequent) };
      case "try":
        return t.tryStatement(block(code.body), t.catchClause(identifier(code.handler.name), block(code.handler.body)));
      case "debugger":
        return { type: "DebuggerStatement" };
      case "empty":
        return t.emptyStatement();
      case "exportNothing":
        return t.exportNamedDeclaration();
      case "import":
        return t.importDeclaration([t.importNamespaceSpecifier(identifier(code.name))], t.stringLiteral(code.module));
      case "importEquals":
        return t.tsImportEqualsDeclaration(
          identifier(code.name),
          t.tsExternalModuleReference(t.stringLiteral(code.module)),
        );
    }
  }

  return (code) => {
    if (code.kind === "statements") return code.body.map(statement);
    if (code.kind === "property") return [property(code.key, expression(code.value))];
    return [isStatement(code) ? statement(code) : expression(code)];
  };
}
