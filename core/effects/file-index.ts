// Lists the code anywhere in a file that can affect a check, even though the check does not reach that code.
import type { Node } from "@babel/types";
import { appendTo } from "../multimap.ts";
import { childValue, memberName } from "../syntax/expressions.ts";
import { descendantsOf, isCall, isFunction, isMember, lastName, type Path } from "../syntax/tree.ts";

export interface FileIndex {
  functions: Map<Node, Path>;
  /** Each call and `new`, by the last name in its callee: `rules.check(x)` is listed under "check". */
  callsByName: Map<string, Path[]>;
  /** Assignments to a member whose name is computed, such as `hooks[key] = f`. */
  computedWrites: Path[];
  regExpLiterals: Path[];
}

export function indexFile(root: Path): FileIndex {
  const index: FileIndex = { functions: new Map(), callsByName: new Map(), computedWrites: [], regExpLiterals: [] };
  for (const path of descendantsOf(root)) {
    const { node } = path;
    if (isFunction(node)) {
      index.functions.set(node, path);
    } else if (node.type === "RegExpLiteral") {
      index.regExpLiterals.push(path);
    } else if (node.type === "AssignmentExpression") {
      const target = childValue(path, "left").node;
      if (isMember(target) && memberName(target) === undefined) index.computedWrites.push(path);
    } else if (isCall(node) || node.type === "NewExpression") {
      const name = lastName(childValue(path, "callee").node);
      if (name !== undefined) appendTo(index.callsByName, name, path);
    }
  }
  return index;
}
