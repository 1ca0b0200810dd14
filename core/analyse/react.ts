// Finds the code that React Compiler may compile, because the code that is emitted there must avoid some syntax.
//
// React Compiler 1.0 silently skips a whole component that contains `var`, `&&=` or `finally`. It also skips one that
// has a `throw`, `&&`, `?:`, `?.` or a comma operator inside a `try`.
import type { Node } from "@babel/types";
import type { SourceFile } from "../syntax/source-file.ts";
import { child, isCall, isFunction, lastName, withWrappers, type Path } from "../syntax/tree.ts";

const COMPONENT_WRAPPERS = new Set(["memo", "forwardRef"]);

const OPT_IN_DIRECTIVES = new Set(["use memo", "use forget"]);

const COMPONENT_OR_HOOK_NAME = /^([A-Z]|use[A-Z\d])/;

const JSX_OR_HOOK_CALL = /<\/|\/>|\buse[A-Z\d]/;

/** This is close to the compiler's own test. A false positive only makes the emitted code a little slower. */
function isComponentOrHook(functionPath: Path, file: SourceFile): boolean {
  const { directives = [] } = child(functionPath, "body").node as { directives?: { value: { value: string } }[] };
  if (directives.some(({ value }) => OPT_IN_DIRECTIVES.has(value.value))) return true;
  const { node } = functionPath;
  const parent = withWrappers(functionPath).parent!.node;
  const { id, left, key } = parent as { id?: Node; left?: Node; key?: Node };
  const nameNode = (node as { id?: Node }).id ?? id ?? left ?? key;
  const hasMatchingName = COMPONENT_OR_HOOK_NAME.test((nameNode && lastName(nameNode)) ?? "");
  const isWrapped = isCall(parent) && COMPONENT_WRAPPERS.has(lastName(parent.callee) ?? "");
  return (hasMatchingName || isWrapped) && JSX_OR_HOOK_CALL.test(file.text.slice(node.start!, node.end!));
}

/** Where a node is inside a component or a hook. */
export interface ReactPlace {
  /** Whether it is in a `try` block of its own function. */
  isInTry: boolean;
  /** Whether it is in a function inside the component, whose dependencies the compiler works out. */
  isInCallback: boolean;
}

export class ReactComponents {
  private readonly isComponentByFunction = new Map<Node, boolean>();

  constructor(private readonly file: SourceFile) {}

  /** The result is `undefined` outside components and hooks. */
  placeOf(path: Path): ReactPlace | undefined {
    let isInTry = false;
    let isInCallback = false;
    for (let current = path; current.parent; current = current.parent) {
      const { node } = current.parent;
      if (!isInCallback && node.type === "TryStatement" && current.key === "block") isInTry = true;
      if (!isFunction(node)) continue;
      if (this.isComponent(current.parent)) return { isInTry, isInCallback };
      isInCallback = true;
    }
    return undefined;
  }

  private isComponent(functionPath: Path): boolean {
    const { node } = functionPath;
    if (!this.isComponentByFunction.has(node)) {
      this.isComponentByFunction.set(node, isComponentOrHook(functionPath, this.file));
    }
    return this.isComponentByFunction.get(node)!;
  }
}
