// A user's check may return its argument, so removing a call whose result is wanted would break the program.
import type { Node } from "@babel/types";
import { child, inner, isCall, isFunction, isMember, keyName, outer, type Path } from "../syntax/tree.ts";
import { isResultUsed } from "./position.ts";
import type { Call } from "./sites.ts";

/** The function that returns this expression. */
function returnerOf(expression: Path): Path | undefined {
  const { parent } = outer(expression);
  if (parent!.node.type !== "ArrowFunctionExpression" && parent!.node.type !== "ReturnStatement") return undefined;
  let at = parent;
  while (at && !isFunction(at.node)) at = at.parent;
  return at;
}

const typeIn = (annotation: unknown): Node | undefined =>
  (annotation as { typeAnnotation?: Node } | undefined)?.typeAnnotation;

/** Whether a function, or the variable that it is given to, is typed as returning `void` or as `asserts`. */
function isTypedVoid(fn: Path): boolean {
  const { node: holder } = outer(fn).parent!;
  const signature = holder.type === "VariableDeclarator" ? typeIn(typeIn(holder.id)) : undefined;
  // Babel 7 and 8 have different names for the return type of a function type.
  const { returnType } = (signature ?? fn.node) as { returnType?: Node };
  const type = typeIn(returnType ?? typeIn(signature));
  return type?.type === "TSVoidKeyword" || (type?.type === "TSTypePredicate" && type.asserts === true);
}

function isTest(path: Path): boolean {
  const { node } = inner(path);
  if (node.type === "LogicalExpression") return isTest(child(inner(path), "right"));
  return (
    node.type === "BooleanLiteral" || ("operator" in node && /^([!=]==?|[<>]=?|in|instanceof|!)$/.test(node.operator))
  );
}

/** In `later(() => check(a > b))` the arrow is just short for a block. Methods such as `every` do want a result. */
function isShortCallback(fn: Path, { args, shape, first }: Call): boolean {
  const { parent, key } = outer(fn);
  if (key !== "arguments" || !isCall(parent!.node) || (fn.node as { body: Node }).body.type === "BlockStatement")
    return false;
  const { callee } = parent!.node;
  if (isMember(callee) && keyName(callee.property, callee.computed) !== "forEach") return false;
  return shape !== "condition" || (args[first] !== undefined && isTest(args[first]));
}

/** Whether the result of a call is stored, passed on or read from. Returning it counts, unless it plainly is nothing. */
export function isResultWanted(call: Call): boolean {
  const fn = returnerOf(call.path);
  return fn ? !isTypedVoid(fn) && !isShortCallback(fn, call) : isResultUsed(call.path);
}
