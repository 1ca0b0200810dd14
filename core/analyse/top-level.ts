import type { SourceFile } from "../syntax/source-file.ts";
import { child, children, unwrap, isCall, isFunction, isMember, type Path } from "../syntax/tree.ts";

/** A file's top-level statements. Where all of it is one call, as in UMD, those of the functions that wrap its code. */
export function topLevelOf({ root }: SourceFile): Path[] {
  const statements = children(root).filter(
    ({ node }) => !/^(Directive|InterpreterDirective|EmptyStatement)$/.test(node.type),
  );
  if (statements.length !== 1 || statements[0]!.node.type !== "ExpressionStatement") return statements;
  let call = unwrap(child(statements[0]!, "expression"));
  if (call.node.type === "UnaryExpression") call = unwrap(child(call, "argument"));
  if (!isCall(call.node)) return [];
  const callee = unwrap(child(call, "callee"));
  // `(function () {}).call(this)`
  const wrapper = isMember(callee.node) ? unwrap(child(callee, "object")) : callee;
  if (!isFunction(wrapper.node)) return [];
  const args = children(call).filter(({ key }) => key === "arguments");
  const wrappers = [wrapper, ...args.map(unwrap)].filter(({ node }) => isFunction(node));
  return wrappers.flatMap((fn) => children(child(fn, "body")));
}
