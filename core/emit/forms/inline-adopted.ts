// The `inline-adopted` form: an adopted call whose test is known, in a debug build. That is `ok` and the `equal` family
// of node:assert, and a helper whose `adopt` entry has `condition`. The function is called only after the test has failed,
// and still makes the error. This is half the size of the `guarded` form.
//
//   assert.strictEqual(list.length, size);
//   if (!same(a = list.length, size)) if (b = trippedAdopted("site", a, size, list, assert.strictEqual)) { debugger; b(); }
import type { Expression } from "../../plan.ts";
import type { Path } from "../../syntax/tree.ts";
import { binary, call as callOf, discard, not, original, repeatNameChain } from "../code.ts";
import { emitFailureBranch, type InlineTest } from "../failure-branch.ts";
import type { SiteWriter } from "../site-writer.ts";
import { captureAdoptedArguments } from "../values/adopted-arguments.ts";
import { isBoolean } from "../values/operands.ts";

export function emitInlineAdopted(site: SiteWriter): void {
  const { call, values } = site;
  const { check, args, checked } = call;
  captureAdoptedArguments(site);

  // Every argument is evaluated, as it would be for the function, unless skipping it makes no difference to the
  // program.
  const evaluated = args.filter((argument) => checked.includes(argument) || !values.readAgain(argument));
  const isCondition = check.test === "truthy";
  if (isCondition && evaluated.length === 1 && isBoolean(checked[0]!)) values.assume(checked[0]!, false);

  const callee = repeatNameChain(call.callee!);
  const held = args.map((argument) => values.hold(argument));
  const slots = [callee, ...held].map((value) => values.slotOf(value));
  const details = {
    call: slots,
    // A helper may be a method that uses `this`.
    receiver: check.family === "helper" && callee.kind === "member" ? values.slotOf(callee.object) : undefined,
    message: slots[call.messageIndex + 1],
    compares: isCondition ? undefined : true,
  };
  const test = isCondition ? truthinessTest(evaluated, held[check.firstChecked]!) : equalityTest(site, evaluated, held);
  emitFailureBranch(site, { ...test, details });
}

/** `!condition`, or with more arguments to evaluate: `void (a = condition), void message(), !a`. */
function truthinessTest(evaluated: Path[], heldCondition: Expression): InlineTest {
  if (evaluated.length === 1) return { hasFailed: not(original(evaluated[0]!)) };
  return { before: evaluated.map((argument) => discard(original(argument))), hasFailed: not(heldCondition) };
}

/** If one operand is a literal other than `0`, the operator `===` agrees with the `Object.is` that Node uses. */
const isNonZeroLiteral = (value: Expression): boolean => value.kind === "literal" && value.value !== 0;

/** `a !== "open"` where that is exact, and otherwise a call such as `!same(a, b)`. */
function equalityTest(site: SiteWriter, evaluated: Path[], held: Expression[]): InlineTest {
  const { test } = site.call.check;
  const operands = evaluated.map(original);
  const isStrict = test === "same" || test === "differ";
  if (isStrict && operands.length === 2 && held.slice(0, 2).some(isNonZeroLiteral)) {
    return { hasFailed: binary(operands[0]!, test === "same" ? "!==" : "===", operands[1]!) };
  }
  return { hasFailed: not(callOf(site.runtimeExport(test), operands)) };
}
