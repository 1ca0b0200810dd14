import type { Call } from "../analysis/sites.ts";
import type { Expression } from "../plan.ts";
import { block, callOnTheSpot, member, name, original, returning, storable, UNDEFINED } from "./code.ts";
import type { Draft } from "./draft.ts";

export const isSpread = (call: Call, index: number): boolean => call.args[index]?.node.type === "SpreadElement";

/**
 * Builds the code for one of our own checks from its first argument and those after it.
 * In `assert(...pair)` they are not known before it runs, so an arrow takes them apart.
 */
export function withOperands(
  call: Call,
  draft: Draft,
  build: (subject: Expression, rest: Expression[]) => Expression,
): Expression {
  const [first, ...rest] = call.args;
  if (!isSpread(call, 0)) return build(first ? storable(first) : UNDEFINED, rest.map(original));
  const list = draft.freshName();
  const at = (index: number): Expression => member(name(list), index);
  return callOnTheSpot(block(returning(build(at(0), [at(1), at(2)]))), list, call.args.map(original));
}
