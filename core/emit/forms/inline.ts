// The `inline` form: a built-in check in a debug build. The test is written out, and the call disappears.
//
//   assert(qty <= stock.get(sku), format(sku));
//   if (!(qty <= (a = stock.get(sku)))) if (tripped("site", qty, a, sku, format(sku))) debugger;
import type { Expression } from "../../plan.ts";
import { isSpread } from "../../syntax/expressions.ts";
import { array, assign, discard, member, name, not, original, UNDEFINED } from "../code.ts";
import { emitFailureBranch, isNullish } from "../failure-branch.ts";
import { prepareNotes, type Notes } from "../notes.ts";
import type { SiteWriter } from "../site-writer.ts";
import { MUST_BE_TRUTHY } from "../values/blame.ts";

export function emitInline(site: SiteWriter): void {
  const { check, args, checked, shape } = site.call;
  site.dropCallee();
  // fail(message)
  if (shape === "message") return emitFailureBranch(site, prepareNotes(site, args));

  const [first] = checked;
  if (first && check.test === "truthy" && !isSpread(first)) site.capture?.condition(first, MUST_BE_TRUTHY);
  else if (first) site.capture?.value(first);

  // unreachable(value, message)
  if (check.test === "always-fails") {
    const { evaluation, notes } = splitArguments(site, 1);
    return emitFailureBranch(site, { before: first ? [discard(evaluation)] : [], ...notes });
  }

  const { evaluation, sameValue, notes } = splitArguments(site, Infinity);
  const result = check.result === "checked-value" ? sameValue() : undefined;
  const hasFailed = check.test === "truthy" ? not(evaluation) : isNullish(evaluation, result!, site.isBranchless);
  emitFailureBranch(site, { hasFailed, result, ...notes });
}

interface SplitArguments {
  /** Evaluates the first argument. */
  evaluation: Expression;
  /** Gives the value of the first argument again, after `evaluation`. */
  sameValue(): Expression;
  notes: Notes;
}

function splitArguments(site: SiteWriter, maxNotes: number): SplitArguments {
  const { args } = site.call;
  const [first, ...rest] = args;
  if (!isSpread(first)) {
    return {
      evaluation: first ? original(first) : UNDEFINED,
      sameValue: () => (first ? site.values.hold(first) : UNDEFINED),
      notes: prepareNotes(site, rest.slice(0, maxNotes)),
    };
  }
  // In `assert(...pair)` the arguments are only known at run time, so they are collected: `(list = [...pair])[0]`.
  const list = site.temporaries.take();
  const item = (index: number): Expression => member(name(list), index);
  return {
    evaluation: member(assign(list, array(args.map(original))), 0),
    sameValue: () => item(0),
    notes: { notes: [item(1), item(2)].slice(0, maxNotes) },
  };
}
