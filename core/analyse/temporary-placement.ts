// Finds where the temporary variables of a check can be declared. They belong to the nearest function: at module level,
// a recursive call or another task that runs during an `await` would overwrite them.
import type { Node } from "@babel/types";
import { roleOf } from "../plan.ts";
import { isArrowBody } from "../syntax/position.ts";
import type { SourceFile } from "../syntax/source-file.ts";
import {
  hasAwaitOrYield,
  isFunction,
  isListedStatement,
  isMember,
  runsInside,
  withWrappers,
  type Path,
} from "../syntax/tree.ts";

export interface TemporaryPlacement {
  /**
   * - `function-body`: in the function's body, before the first statement that needs one.
   * - `arrow-body`: in an arrow function that had no braces, and now gets them.
   * - `iife`: in an arrow function that is called at once. Class fields and default values have no statement to use.
   * - `block`: outside any function, in a new block around an expression statement.
   * - `before-statement`: outside any function, in a `var` before a statement whose declarations a block would hide.
   */
  kind: "function-body" | "arrow-body" | "iife" | "block" | "before-statement";
  /** The node that the declaration goes before, or around. */
  anchor: Path;
  /** Checks in different statements can use the same temporaries. */
  statement: Path;
  /** The function that will own them. */
  fn?: Node;
}

const SVELTE_FILE = /\.svelte(\.[^/]+)?$/;

/** A call of one of Svelte's runes, such as `$derived(…)` or `$inspect.trace(…)`. */
function isRune(node: Node): boolean {
  if (node.type !== "CallExpression") return false;
  const root = isMember(node.callee) ? node.callee.object : node.callee;
  return root.type === "Identifier" ? root.name.startsWith("$") : isRune(root);
}

export function placeTemporaries(check: Path, file: SourceFile): TemporaryPlacement {
  const inIife = { kind: "iife", anchor: check, statement: check } as const;
  const hasRunes = SVELTE_FILE.test(file.name);
  let nearestStatement: Path | undefined;
  let nearestListedStatement: Path | undefined;
  let isInDecorator = false;

  for (let current = check; current.parent; current = current.parent) {
    const { node, parent } = current.parent;
    if (roleOf(current.node) === "statement") nearestStatement ??= current;
    if (isListedStatement(current)) nearestListedStatement ??= current;
    if (isArrowBody(current)) return { kind: "arrow-body", anchor: current, statement: current, fn: node };
    if (node.type === "BlockStatement" && isFunction(parent!.node)) {
      return { kind: "function-body", anchor: current, statement: nearestStatement!, fn: parent!.node };
    }
    if (node.type === "StaticBlock" || node.type === "TSModuleBlock") break;
    // A parameter's decorator runs where the class is defined, and not inside the method.
    isInDecorator = current.key === "decorators" || (isInDecorator && current.node.type !== "ClassExpression");
    if (runsInside(current) && !isInDecorator) return inIife;
    // Svelte 5 may run a rune's argument later, in the middle of another check, and wants `$inspect.trace` to come first.
    if (hasRunes && isRune(node) && !hasAwaitOrYield(check)) return inIife;
  }

  const statement = nearestStatement!;
  const inBlock = { kind: "block", anchor: statement, statement } as const;
  const before = {
    kind: "before-statement",
    anchor: nearestListedStatement!,
    statement: nearestListedStatement!,
  } as const;
  const isExpressionStatement = statement.node.type === "ExpressionStatement";
  if (!file.isComponent) return isExpressionStatement ? inBlock : before;

  // Vue 3 and Svelte recognise `defineExpose(…)` and `$: x = …` only at the top level, and make state of a `var` there.
  const isWholeStatement = isExpressionStatement && withWrappers(check).parent!.node === statement.node;
  if (isWholeStatement && statement.parent!.node.type !== "LabeledStatement") return inBlock;
  return hasAwaitOrYield(check) ? before : inIife;
}
