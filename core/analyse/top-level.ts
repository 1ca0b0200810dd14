// Finds the statements that make up a file's top level, even if the whole file is wrapped in a function.
import type { SourceFile } from "../syntax/source-file.ts";
import { child, children, isCall, isFunction, isMember, unwrap, type Path } from "../syntax/tree.ts";

const WITHOUT_CODE = new Set(["Directive", "InterpreterDirective", "EmptyStatement"]);

/**
 * If the file is one call of a function expression, as in UMD, this returns the statements of that function and of
 * the functions that are passed to it.
 */
export function topLevelStatements({ root }: SourceFile): Path[] {
  const statements = children(root).filter(({ node }) => !WITHOUT_CODE.has(node.type));
  if (statements.length !== 1 || statements[0]!.node.type !== "ExpressionStatement") return statements;
  const expression = unwrap(child(statements[0]!, "expression"));
  // `!function () {}()`
  const call = expression.node.type === "UnaryExpression" ? unwrap(child(expression, "argument")) : expression;
  if (!isCall(call.node)) return [];
  const callee = unwrap(child(call, "callee"));
  // `(function () {}).call(this)`
  const wrapper = isMember(callee.node) ? unwrap(child(callee, "object")) : callee;
  if (!isFunction(wrapper.node)) return [];
  const args = children(call).filter(({ key }) => key === "arguments");
  const functions = [wrapper, ...args.map(unwrap)].filter(({ node }) => isFunction(node));
  return functions.flatMap((functionPath) => children(child(functionPath, "body")));
}
