// Lets the release emitters treat `invariant(...list)` like a call whose arguments are written out.
import type { CallSite } from "../analyse/call-sites.ts";
import type { Expression } from "../plan.ts";
import { isSpread } from "../syntax/expressions.ts";
import { block, iife, member, name, original, returning, storable, UNDEFINED } from "./code.ts";
import type { Draft } from "./draft.ts";

/**
 * Gives `build` the first argument of a built-in check, and the others. After a spread they are only known at run
 * time, so an arrow function takes them apart: `((...all) => build(all[0], [all[1], all[2]]))(...list)`.
 */
export function withArguments(
  { args }: CallSite,
  draft: Draft,
  build: (first: Expression, rest: Expression[]) => Expression,
): Expression {
  const [first, ...rest] = args;
  if (!isSpread(first)) return build(first ? storable(first) : UNDEFINED, rest.map(original));
  const list = draft.freshName();
  const item = (index: number): Expression => member(name(list), index);
  return iife(block(returning(build(item(0), [item(1), item(2)]))), list, args.map(original));
}
