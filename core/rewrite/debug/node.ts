// The rules of node:assert's `ok` and `equal` families are known, so the original is called only once they have
// failed. It still makes the error.
//
//   assert.strictEqual(list.length, size);
//   if (!same(a = list.length, size)) if (b = trippedAdopted("site", a, size, list, assert.strictEqual)) { debugger; b(); }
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

/** Rewrites the call if it is of those families, and returns whether it was. */
export function rewriteKnown(check: Check): boolean {
  const { call, record, build } = check;
  const { args, subjects } = call;
  const { name = "", isStrict } = call.check as AdoptedCheck;
  const quickTest = QUICK_TESTS.get((isStrict && STRICT_TWINS.get(name)) || name);
  const callee = calleeAgain(child(call.path, "callee"));
  // An audit switches a site off by skipping its callee.
  if ((name !== "ok" && !quickTest) || !callee || build.settings.audit || args.length < subjects) return false;
  if (args.some(({ node }) => node.type === "SpreadElement")) return false;

  const [first, second] = args as [Path, Path];
  // Every argument is evaluated, as it would be for the original, unless nobody could tell.
  const evaluated = args
    .slice(subjects)
    .filter((arg) => !record.withoutStoring(arg))
    .map(original);
  if (!quickTest && evaluated.length === 0 && isBoolean(first)) record.deduce(first, false);
  const held = args.map((arg) => record.hold(arg));
  const slots = [callee, ...held].map((value) => record.slotOf(value));
  const details = { call: slots, message: slots[subjects + 1], compares: quickTest ? true : undefined };
  check.keepOnly(args, true);

  let before: Expression[] = [];
  let hasFailed: Expression;
  if ((quickTest === "same" || quickTest === "differ") && evaluated.length === 0 && held.slice(0, 2).some(isPlain)) {
    hasFailed = code.binary(original(first), quickTest === "same" ? "!==" : "===", original(second));
  } else if (quickTest) {
    hasFailed = not(code.call(member(check.runtime!(), quickTest), [original(first), original(second), ...evaluated]));
  } else if (evaluated.length > 0) {
    before = [original(first), ...evaluated].map(code.discard);
    hasFailed = not(held[0]!);
  } else hasFailed = not(original(first));
  emitGuarded(check, { kind: "node", before, hasFailed, details });
  return true;
}
