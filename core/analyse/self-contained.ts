// Finds the checks whose function loads the assert module for itself:
//
//     function work() { const assert = require("node:assert"); assert(ready); }
//
// Such a function may be meant to be self-contained. It may be sent to a worker as text, or be hoisted above the
// imports. So the code that is emitted in it must not use any variable of the file.
import { child, isMember, unwrap, type Path } from "../syntax/tree.ts";
import type { Analysis } from "./analyse.ts";
import type { CallSite } from "./call-sites.ts";

/** Traces a callee backwards, through properties, interop helpers and variables. */
function traceToLocalLoad(wrapped: Path, analysis: Analysis): Path | undefined {
  const path = unwrap(wrapped);
  const { node } = path;
  if (analysis.localModuleLoads.has(node)) return path;
  if (isMember(node)) return traceToLocalLoad(child(path, "object"), analysis);
  if (node.type === "SequenceExpression") return traceToLocalLoad(child(path, "expressions", 1), analysis);
  if (node.type === "CallExpression")
    return node.arguments[0] && traceToLocalLoad(child(path, "arguments", 0), analysis);
  const declarator = node.type === "Identifier" ? analysis.resolver.earlierDeclaratorOf(path) : undefined;
  return declarator && traceToLocalLoad(child(declarator, "init"), analysis);
}

/** The `require(…)` or `await import(…)` that a check comes from, if that is inside a function. */
export function localModuleLoadOf({ callee }: CallSite, analysis: Analysis): Path | undefined {
  return callee && analysis.localModuleLoads.size > 0 ? traceToLocalLoad(callee, analysis) : undefined;
}
