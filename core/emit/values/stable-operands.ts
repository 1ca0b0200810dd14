// Finds the variables in a check that can be read again, or passed to another function, without changing anything.
import { enclosingFunctionOf } from "../../analyse/stable-variables.ts";
import { accessKindOf } from "../../syntax/scopes.ts";
import { contains, descendantsOf, type Path } from "../../syntax/tree.ts";
import type { EmitContext } from "../context.ts";

/** One identifier for each variable in `parts` that is initialised before `check` starts, and keeps its value until it ends. */
export function stableVariablesIn(parts: Path[], check: Path, { scopes, stableVariables }: EmitContext): Path[] {
  const fn = enclosingFunctionOf(check);
  if (!fn) return [];
  const byName = new Map<string, Path>();
  for (const path of parts.flatMap(descendantsOf)) {
    const { node } = path;
    // Resolving a name takes longer the deeper it is nested, so the quick tests come first.
    if (node.type !== "Identifier" || byName.has(node.name) || accessKindOf(path) !== "reads") continue;
    const { scope } = scopes.variableOf(path);
    const isDeclaredOutside = scope !== undefined && !contains(check.node, scope);
    if (isDeclaredOutside && stableVariables.isStable(path, check.node, fn)) byName.set(node.name, path);
  }
  return [...byName.values()];
}
