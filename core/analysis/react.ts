// React Compiler gives up on a whole component, without a word, if it meets `var`, `&&=` or `finally`, or inside a
// `try` a `throw`, `&&`, `?:`, `?.` or a comma. What we write into a component has to do without them.
import type { Node } from "@babel/types";
import { child, isCall, isFunction, isMember, keyName, outer, type Path } from "../syntax/tree.ts";

const WRAPPERS = new Set(["memo", "forwardRef"]);

function nameIn(node: Node | null | undefined): string {
  return (node && (isMember(node) ? keyName(node.property, node.computed) : keyName(node))) ?? "";
}

/** The compiler's own test also looks for JSX and hooks. To take too much for a component costs only a little speed. */
function isComponentOrHook(fn: Path): boolean {
  const { directives = [] } = child(fn, "body").node as { directives?: { value: { value: string } }[] };
  if (directives.some(({ value }) => value.value === "use memo" || value.value === "use forget")) return true;
  const holder = outer(fn).parent!.node;
  if (isCall(holder) && WRAPPERS.has(nameIn(holder.callee))) return true;
  const { id, left, key } = holder as { id?: Node; left?: Node; key?: Node };
  return /^([A-Z]|use[A-Z\d])/.test(nameIn((fn.node as { id?: Node }).id ?? id ?? left ?? key));
}

/** Whether React Compiler may compile the code at `path`, and if so, whether that is inside a `try`. */
export function placeInReact(path: Path): "try" | "component" | undefined {
  let isInTry = false;
  let isInOwnFunction = true;
  for (let at = path; at.parent; at = at.parent) {
    const { node } = at.parent;
    isInTry ||= isInOwnFunction && node.type === "TryStatement" && at.key === "block";
    if (!isFunction(node)) continue;
    if (isComponentOrHook(at.parent)) return isInTry ? "try" : "component";
    isInOwnFunction = false;
  }
  return undefined;
}
