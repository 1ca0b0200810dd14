// Values that are no operand, and are recorded because they explain one.
import type { Node } from "@babel/types";
import { continuesChain } from "../../analysis/position.ts";
import type { Receivers } from "../../analysis/receivers.ts";
import type { Expression } from "../../plan.ts";
import { child, inner, isCall, isMember, keyName, type Path } from "../../syntax/tree.ts";
import { isReadByBundlers } from "./operands.ts";
import type { Record, Region } from "./record.ts";

const OF_FUNCTIONS = new Set(["call", "apply", "bind"]);

/** Whether a part makes the check fail by being truthy or by being falsy, and whether a failure proves that it was. */
export interface Blame {
  isTruthy: boolean;
  isCertain: boolean;
}

export interface Surroundings {
  text(path: Path): string;
  receivers: Receivers;
  /** Other checks and `DEBUG`, which get edits of their own. */
  rewritten: ReadonlyMap<Node, "call" | "flag">;
  /** Is told of each method call whose receiver can be recorded. */
  onMethodCall(call: Path, receiver: Path, record: Record, region: Region, blame?: Blame): void;
}

interface Capturing {
  record: Record;
  around: Surroundings;
  isRecordable(path: Path): boolean;
}

/** Adds the object that lacked a property, or the receiver of a call whose result says little. */
export function explain(capture: Capturing, path: Path, value: Expression, region: Region, blame?: Blame): void {
  const { record, around } = capture;
  const { node } = path;
  if (around.rewritten.has(node) || isReadByBundlers(node)) return;
  if (isMember(node)) {
    let link = path;
    // `a?.b.c` cannot be cut after `b`, so there it is `a` that is shown.
    while (isMember(link.node) && continuesChain(inner(child(link, "object")))) link = inner(child(link, "object"));
    const object = isMember(link.node) && inner(child(link, "object"));
    if (!object || !capture.isRecordable(object) || !around.receivers.isShownForRead(object)) return;
    const held = record.hold(object, region);
    record.addLaterRow(
      object,
      held,
      record.regionWhere(() => value, "nullish", region),
    );
    if ((link.node as { optional?: boolean }).optional && isMember(object.node)) explain(capture, object, held, region);
  } else if (isCall(node)) {
    const callee = inner(child(path, "callee"));
    if (!isMember(callee.node) || OF_FUNCTIONS.has(keyName(callee.node.property, callee.node.computed) ?? "")) return;
    const receiver = inner(child(callee, "object"));
    if (continuesChain(receiver) || around.rewritten.get(receiver.node) === "flag") return;
    if (!around.receivers.isShownForCall(receiver)) return;
    if (capture.isRecordable(receiver)) {
      record.addLaterRow(
        receiver,
        record.hold(receiver, region),
        record.regionWhere(() => value, "vague", region),
      );
    }
    around.onMethodCall(path, receiver, record, region, blame);
  }
}
