// Records values that are not operands of the condition, but explain one:
//
//   assert(response.ok)              `response`, if the property is what failed the check
//   assert(user.age > 17)            `user`, if `user.age` is null or undefined
//   assert(roles.includes(role))     `roles`, if the result says little by itself, such as `false` or `-1`
//   assert(isEqual(saved, draft))    where `saved` and `draft` first differ, if the result is falsy
import type { GateTest } from "../../../runtime/emitted/site-code.ts";
import type { Expression } from "../../plan.ts";
import { continuesChain } from "../../syntax/position.ts";
import { child, isCall, isMember, keyName, unwrap, type Path } from "../../syntax/tree.ts";
import type { EmitContext } from "../context.ts";
import type { Blame } from "./blame.ts";
import { operandsOfEqualityCall } from "./equality-calls.ts";
import { isReadByBundlers } from "./operands.ts";
import type { RecordedValues, Region } from "./recorded-values.ts";

/** A method call in a condition, whose receiver can be recorded. */
export interface MethodCall {
  call: Path;
  receiver: Path;
  values: RecordedValues;
  region: Region;
  blame?: Blame;
}

export type MethodCallListener = (methodCall: MethodCall) => void;

/** What this file needs of a `ValueCapture`. */
export interface Capturing {
  values: RecordedValues;
  context: EmitContext;
  onMethodCall?: MethodCallListener;
  isRecordable(path: Path): boolean;
  pair(left: Path, right: Path, region: Region, isStructural: boolean): void;
}

/** `value` is the code that gives the recorded value of `path`. */
export function captureRelatedValues(
  capture: Capturing,
  path: Path,
  value: Expression,
  region: Region,
  blame?: Blame,
): void {
  const { node } = path;
  if (capture.context.rewritten.has(node) || isReadByBundlers(node)) return;
  if (isMember(node)) captureObjectOfProperty(capture, path, value, region, blame);
  else if (isCall(node)) {
    captureReceiverOfCall(capture, path, value, region, blame);
    captureComparedValues(capture, path, value, region);
  }
}

const objectOf = (member: Path): Path => unwrap(child(member, "object"));

/** For which values of a property its object is shown. With a blame, the condition tests the property itself. */
function whenObjectIsShown(blame?: Blame): GateTest {
  if (!blame) return "nullish";
  return blame.failsIfTruthy ? "truthy" : "falsy";
}

function captureObjectOfProperty(
  capture: Capturing,
  property: Path,
  value: Expression,
  region: Region,
  blame?: Blame,
): void {
  const { values, context } = capture;
  // Storing `a?.b` would cut the chain `a?.b.c` in two, so there the object that is shown is `a`.
  let access = property;
  while (isMember(access.node) && continuesChain(objectOf(access))) access = objectOf(access);
  if (!isMember(access.node)) return;
  const object = objectOf(access);
  if (!capture.isRecordable(object) || !context.receivers.isShownForRead(object)) return;

  const heldObject = values.hold(object, region);
  const ifUnexpected = values.regionWhere(() => value, whenObjectIsShown(blame), region);
  values.addRelated(object, heldObject, ifUnexpected);
  // In `order.buyer?.name` the object may be missing too, and then `order` explains that.
  if (access.node.optional && isMember(object.node)) captureRelatedValues(capture, object, heldObject, region);
}

function captureComparedValues(capture: Capturing, call: Path, result: Expression, region: Region): void {
  const operands = operandsOfEqualityCall(call, capture.context);
  if (!operands) return;
  const ifUnequal = capture.values.regionWhere(() => result, "falsy", region);
  capture.pair(...operands, ifUnequal, true);
}

/** The receiver of these methods is a function, which is of no interest. */
const FUNCTION_METHODS = new Set(["call", "apply", "bind"]);

function captureReceiverOfCall(
  capture: Capturing,
  call: Path,
  result: Expression,
  region: Region,
  blame?: Blame,
): void {
  const { values, context } = capture;
  const callee = unwrap(child(call, "callee"));
  if (!isMember(callee.node) || FUNCTION_METHODS.has(keyName(callee.node.property, callee.node.computed) ?? "")) return;
  const receiver = objectOf(callee);
  if (continuesChain(receiver) || context.rewritten.get(receiver.node) === "flag") return;
  if (!context.receivers.isShownForCall(receiver)) return;

  if (capture.isRecordable(receiver)) {
    const ifResultSaysLittle = values.regionWhere(() => result, "vague", region);
    values.addRelated(receiver, values.hold(receiver, region), ifResultSaysLittle);
  }
  capture.onMethodCall?.({ call, receiver, values, region, blame });
}
