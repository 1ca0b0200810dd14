// The rules of node:assert's `ok` and `equal` families are known, as is that of a helper with the option
// `condition`. So the original is called only once the check has failed. It still makes the error.
//
//   assert.strictEqual(list.length, size);
//   if (!same(a = list.length, size)) if (b = trippedAdopted("site", a, size, list, assert.strictEqual)) { debugger; b(); }
import { isResultWanted } from "../../analysis/result.ts";
import { messageIndex } from "../../analysis/sites.ts";
import type { Expression } from "../../plan.ts";
import type { AdoptedCheck } from "../../settings/checks.ts";
import { child, type Path } from "../../syntax/tree.ts";
import * as code from "../code.ts";
import type { Check } from "./check.ts";
import { emitGuarded } from "./guarded.ts";
import { calleeAgain, isBoolean } from "./operands.ts";

const { member, not, original } = code;

/** The quick test in `runtime/equality.ts` for each comparison. */
const QUICK_TESTS = new Map([
  ["equal", "sameLoosely"],
  ["strictEqual", "same"],
  ["notEqual", "differLoosely"],
  ["notStrictEqual", "differ"],
]);

const STRICT_TWINS = new Map([
  ["equal", "strictEqual"],
  ["notEqual", "notStrictEqual"],
]);

/** Beside such a literal, `===` and `Object.is` agree. */
const isPlain = (value: Expression): boolean => value.kind === "literal" && value.value !== 0;

/** Rewrites the call if its rule is known, and returns whether it was. */
export function rewriteKnown(check: Check): boolean {
  const { call, record, build } = check;
  const { args, subjects, first: index } = call;
  const { name = "", isStrict, isNode, condition } = call.check as AdoptedCheck;
  const quickTest = QUICK_TESTS.get((isStrict && STRICT_TWINS.get(name)) || name);
  // A helper may return something when it passes.
  const isKnown = name === "ok" || quickTest !== undefined || (condition !== undefined && !isResultWanted(call));
  const callee = calleeAgain(child(call.path, "callee"));
  // An audit switches a site off by skipping its callee.
  if (!isKnown || !callee || build.settings.audit || args.length < index + subjects) return false;
  if (args.some(({ node }) => node.type === "SpreadElement")) return false;

  const [first, second] = args.slice(index) as [Path, Path];
  // Every argument is evaluated, as it would be for the original, unless nobody could tell.
  const isChecked = (at: number): boolean => at >= index && at < index + subjects;
  const evaluated = args.filter((arg, at) => isChecked(at) || !record.withoutStoring(arg)).map(original);
  const hasMore = evaluated.length > subjects;
  if (!quickTest && !hasMore && isBoolean(first)) record.deduce(first, false);
  const held = args.map((arg) => record.hold(arg));
  const slots = [callee, ...held].map((value) => record.slotOf(value));
  const receiver = !isNode && callee.kind === "member" ? record.slotOf(callee.object) : undefined;
  const details = {
    call: slots,
    receiver,
    message: slots[messageIndex(call) + 1],
    compares: quickTest ? true : undefined,
  };
  check.keepOnly(args, true);

  let before: Expression[] = [];
  let hasFailed: Expression;
  if ((quickTest === "same" || quickTest === "differ") && !hasMore && held.slice(0, 2).some(isPlain)) {
    hasFailed = code.binary(original(first), quickTest === "same" ? "!==" : "===", original(second));
  } else if (quickTest) {
    hasFailed = not(code.call(member(check.runtime!(), quickTest), evaluated));
  } else if (hasMore) {
    before = evaluated.map(code.discard);
    hasFailed = not(held[index]!);
  } else hasFailed = not(original(first));
  emitGuarded(check, { kind: isNode ? "node" : "helper", before, hasFailed, details });
  return true;
}
