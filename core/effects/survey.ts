// What the rest of a file does that bears on a check, though the check does not lead to it.
import type { Node } from "@babel/types";
import { children, isCall, isFunction, isMember, isTypeOnly, lastName, type Path } from "../syntax/tree.ts";
import { memberName, childValue } from "../syntax/expressions.ts";

export interface Survey {
  functions: Map<Node, Path>;
  /** Each call and `new`, by the last name in its callee. */
  calls: Map<string, Path[]>;
  /** Assignments to a member whose name is computed. */
  computedWrites: Path[];
  regExpLiterals: Path[];
}

export function surveyOf(root: Path): Survey {
  const survey: Survey = { functions: new Map(), calls: new Map(), computedWrites: [], regExpLiterals: [] };
  const pending = [root];
  for (let path; (path = pending.pop());) {
    const { node } = path;
    if (isTypeOnly(node)) continue;
    if (isFunction(node)) survey.functions.set(node, path);
    else if (node.type === "RegExpLiteral") survey.regExpLiterals.push(path);
    else if (node.type === "AssignmentExpression") {
      const target = childValue(path, "left").node;
      if (isMember(target) && memberName(target) === undefined) survey.computedWrites.push(path);
    } else if (isCall(node) || node.type === "NewExpression") {
      const name = lastName(childValue(path, "callee").node);
      if (name !== undefined && !survey.calls.get(name)?.push(path)) survey.calls.set(name, [path]);
    }
    for (const part of children(path).reverse()) pending.push(part);
  }
  return survey;
}
