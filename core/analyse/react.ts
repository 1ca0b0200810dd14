// React Compiler gives up on a whole component, without a word, if it meets `var`, `&&=` or `finally`, or inside a
// `try` a `throw`, `&&`, `?:`, `?.` or a comma. What we write into a component has to do without them.
import type { Node } from "@babel/types";
import type { SourceFile } from "../syntax/source-file.ts";
import { child, isCall, isFunction, lastName, withWrappers, type Path } from "../syntax/tree.ts";

const WRAPPERS = new Set(["memo", "forwardRef"]);

const JSX_OR_HOOK = /<\/|\/>|\buse[A-Z\d]/;

/** Close to the compiler's own test. To take too much for a component costs only a little speed. */
function isComponentOrHook(fn: Path, file: SourceFile): boolean {
  const { directives = [] } = child(fn, "body").node as { directives?: { value: { value: string } }[] };
  if (directives.some(({ value }) => value.value === "use memo" || value.value === "use forget")) return true;
  const holder = withWrappers(fn).parent!.node;
  const { id, left, key } = holder as { id?: Node; left?: Node; key?: Node };
  const named = (fn.node as { id?: Node }).id ?? id ?? left ?? key;
  const isNamedSo = /^([A-Z]|use[A-Z\d])/.test((named && lastName(named)) ?? "");
  const isWrapped = isCall(holder) && WRAPPERS.has(lastName(holder.callee) ?? "");
  return (isNamedSo || isWrapped) && JSX_OR_HOOK.test(file.text.slice(fn.node.start!, fn.node.end!));
}

const known = new WeakMap<Node, boolean>();

export interface ReactPlace {
  isInTry: boolean;
  /** Whether it is in a function inside the component, whose dependencies the compiler works out. */
  isInCallback: boolean;
}

/** Where the code at `path` is, if React Compiler may compile it. */
export function placeInReact(path: Path, file: SourceFile): ReactPlace | undefined {
  const place = { isInTry: false, isInCallback: false };
  for (let at = path; at.parent; at = at.parent) {
    const { node } = at.parent;
    place.isInTry ||= !place.isInCallback && node.type === "TryStatement" && at.key === "block";
    if (!isFunction(node)) continue;
    if (!known.has(node)) known.set(node, isComponentOrHook(at.parent, file));
    if (known.get(node)) return place;
    place.isInCallback = true;
  }
  return undefined;
}
