// An adopted helper may return something, as in `const user = assertDefined(find(id))`. Removing such a call would break
// the program, so this file works out whether the result of a call matters.
import type { Node } from "@babel/types";
import type { CallSite } from "../analyse/call-sites.ts";
import { isResultUsed } from "../syntax/position.ts";
import { child, isCall, isFunction, isMember, keyName, unwrap, withWrappers, type Path } from "../syntax/tree.ts";

/** Whether the result is stored, passed on or read from. Returning it counts, unless the function clearly has no result. */
export function isHelperResultUsed(call: CallSite): boolean {
  const fn = functionThatReturns(call.path);
  return fn ? !isTypedVoid(fn) && !isShorthandForBlock(fn, call) : isResultUsed(call.path);
}

function functionThatReturns(expression: Path): Path | undefined {
  const { parent } = withWrappers(expression);
  if (parent!.node.type !== "ArrowFunctionExpression" && parent!.node.type !== "ReturnStatement") return undefined;
  let ancestor = parent;
  while (ancestor && !isFunction(ancestor.node)) ancestor = ancestor.parent;
  return ancestor;
}

const annotationOf = (node: unknown): Node | undefined =>
  (node as { typeAnnotation?: Node } | undefined)?.typeAnnotation;

/** Whether a function, or the variable that it is assigned to, has the return type `void` or `asserts …`. */
function isTypedVoid(fn: Path): boolean {
  const { node: parent } = withWrappers(fn).parent!;
  const functionType = parent.type === "VariableDeclarator" ? annotationOf(annotationOf(parent.id)) : undefined;
  // The return type of a function type is `typeAnnotation` in Babel 7, and `returnType` in Babel 8.
  const { returnType } = (functionType ?? fn.node) as { returnType?: Node };
  const type = annotationOf(returnType ?? annotationOf(functionType));
  return type?.type === "TSVoidKeyword" || (type?.type === "TSTypePredicate" && type.asserts === true);
}

/**
 * In `later(() => check(a > b))` the arrow only saves a pair of braces, and nobody wants its result. That does not hold
 * for methods such as `every` and `map`, nor for `check(user)`, which may return the user.
 */
function isShorthandForBlock(fn: Path, { shape, checked: [condition] }: CallSite): boolean {
  const { parent, key } = withWrappers(fn);
  const hasBraces = (fn.node as { body: Node }).body.type === "BlockStatement";
  if (key !== "arguments" || !isCall(parent!.node) || hasBraces) return false;
  const { callee } = parent!.node;
  if (isMember(callee) && keyName(callee.property, callee.computed) !== "forEach") return false;
  return shape !== "condition" || (condition !== undefined && endsInBoolean(condition));
}

const BOOLEAN_OPERATOR = /^([!=]==?|[<>]=?|in|instanceof|!)$/;

function endsInBoolean(wrapped: Path): boolean {
  const path = unwrap(wrapped);
  const { node } = path;
  if (node.type === "LogicalExpression") return endsInBoolean(child(path, "right"));
  return node.type === "BooleanLiteral" || ("operator" in node && BOOLEAN_OPERATOR.test(node.operator));
}
