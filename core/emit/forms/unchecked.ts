// The `unchecked` form: a release build leaves only the value of a `verify` or a `defined`.
//
//   const job = verify(queue.shift(), "empty");    const job = queue.shift();
//   defined(hooks.onClose)();                      (0, hooks.onClose)();
import type { CallSite } from "../../analyse/call-sites.ts";
import { isFunctionOrClassExpression, isSpread } from "../../syntax/expressions.ts";
import { isCall, isMember, unwrap, withWrappers, type Path } from "../../syntax/tree.ts";
import { detached, original } from "../code.ts";
import type { EmitContext } from "../context.ts";
import { withArguments } from "../spread-arguments.ts";

export function emitUnchecked(call: CallSite, context: EmitContext): void {
  const { draft } = context;
  // An `x!` has no callee to remove, and the TypeScript compiler takes away the `!`.
  if (!call.callee) return;
  draft.markGone(call.callee);

  const [value] = call.args;
  if (!value || isSpread(value)) {
    const firstArgument = withArguments(call, draft, (first) => first);
    return draft.replace(call.path, firstArgument);
  }
  const place = finalPlaceOf(call.path, context);
  draft.replace(call.path, changesMeaning(value, place) ? detached(original(value)) : original(value));
}

/** Where the value ends up. In `verify(defined(x))` both calls go, so `x` takes the place of the outer call. */
function finalPlaceOf(call: Path, context: EmitContext): Path {
  const { parent, key, index } = withWrappers(call);
  const isFirstArgument = key === "arguments" && index === 0 && isCall(parent!.node);
  return isFirstArgument && context.uncheckedCalls.has(parent!.node) ? finalPlaceOf(parent!, context) : call;
}

/** Whether an argument would mean something else if it were written where the call is. */
function changesMeaning(argument: Path, call: Path): boolean {
  const { node } = unwrap(argument);
  const { parent, key } = withWrappers(call);
  // A method would get a `this`, and `eval` would become a direct one.
  if (key === "callee" || key === "tag") return isMember(node) || (node.type === "Identifier" && node.name === "eval");
  // `delete` would remove a property, and `typeof` would accept an undeclared name.
  if (parent!.node.type === "UnaryExpression") {
    return (isMember(node) || node.type === "Identifier") && /^(typeof|delete)$/.test(parent!.node.operator);
  }
  // A function would take a variable's name, and a string would become a directive.
  return (
    isFunctionOrClassExpression(argument) ||
    (parent!.node.type === "ExpressionStatement" && node.type === "StringLiteral")
  );
}
