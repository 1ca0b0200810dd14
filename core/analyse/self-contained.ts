// A function that loads its own assert may be meant to stand alone: to be sent to a worker as text, or hoisted above the
// imports. It must not come to depend on a variable of its file.
import { child, unwrap, isMember, type Path } from "../syntax/tree.ts";
import type { Analysis } from "./analyse.ts";
import { enclosingFunctionOf } from "./stable-variables.ts";
import type { CallSite } from "./call-sites.ts";

/** The `require(…)` or `await import(…)` inside a function that a callee comes from, through any variables. */
function localOrigin(wrapped: Path, analysis: Analysis): Path | undefined {
  const path = unwrap(wrapped);
  const { node } = path;
  if (analysis.origins.has(node)) return enclosingFunctionOf(path) && path;
  if (isMember(node)) return localOrigin(child(path, "object"), analysis);
  if (node.type === "SequenceExpression") return localOrigin(child(path, "expressions", 1), analysis);
  if (node.type === "CallExpression") return node.arguments[0] && localOrigin(child(path, "arguments", 0), analysis);
  if (node.type !== "Identifier") return undefined;
  let declarator: Path | undefined = analysis.scopes.variableOf(path).writes[0];
  while (
    declarator &&
    declarator.node.type !== "VariableDeclarator" &&
    !/(Statement|Declaration)$/.test(declarator.node.type)
  ) {
    declarator = declarator.parent;
  }
  const isSet =
    declarator?.node.type === "VariableDeclarator" && declarator.node.init && declarator.node.end! <= node.start!;
  return isSet ? localOrigin(child(declarator!, "init"), analysis) : undefined;
}

/** Where the function of a check loads it, if it does. */
export function localModuleLoadOf({ callee }: CallSite, analysis: Analysis): Path | undefined {
  return analysis.hasLocalOrigins && callee ? localOrigin(callee, analysis) : undefined;
}
