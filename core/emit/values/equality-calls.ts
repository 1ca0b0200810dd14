// Recognises calls that compare two values, so that a report can show where the values first differ.
//
//   assert(saved.equals(draft))        compares `saved` and `draft`
//   assert(isEqual(saved, draft))      the same
//
// This goes by the function's name alone. A wrong guess only adds a line to a report.
import { isSpread } from "../../syntax/expressions.ts";
import { callArguments, child, isMember, lastName, unwrap, type CallNode, type Path } from "../../syntax/tree.ts";
import type { EmitContext } from "../context.ts";

/** True for `equals`, `isDeepStrictEqual` and `assertEq`. False for `notEqual`, `lessOrEqual` and `isValidReq`. */
export const namesEqualityTest = (name: string): boolean =>
  (/equal|(^|_)eq$/i.test(name) || /E[qQ]$/.test(name)) && !/not|unequal|less|greater|ignor/i.test(name);

/** The two values that `call` compares, if it is an equality test. */
export function operandsOfEqualityCall(call: Path, { receivers }: EmitContext): [Path, Path] | undefined {
  // An optional call may skip its arguments, and then there is nothing to compare.
  if (call.node.type !== "CallExpression") return undefined;
  const callee = unwrap(child(call, "callee"));
  const args = callArguments(call as Path<CallNode>);
  const [first, second] = args;
  if (!first || args.some(isSpread) || !namesEqualityTest(lastName(callee.node) ?? "")) return undefined;
  if (second) return [first, second];
  const receiver = isMember(callee.node) ? unwrap(child(callee, "object")) : undefined;
  return receiver && receivers.isShownForCall(receiver) ? [receiver, first] : undefined;
}
