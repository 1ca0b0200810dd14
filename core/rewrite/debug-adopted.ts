// The original function still decides, and the runtime hears of it only when it throws:
//
//   assert(size > 3, text);
//   try { assert((a = size) > 3, (m = text, entered = true, m)); }
//   catch (e) { if (entered && adopted(e, { id, … }, [["size", a]], m)) debugger; throw e; }
//
// The flag tells the function's own error from one thrown while its arguments were evaluated.
import type { Call } from "../analysis/sites.ts";
import type { AdoptedCheck } from "../settings/checks.ts";
import type { Expression } from "../plan.ts";
import { child } from "../syntax/tree.ts";
import type { Capture } from "./capture.ts";
import * as code from "./code.ts";
import { siteOf } from "./debug-own.ts";
import type { Draft } from "./draft.ts";
import type { Placement } from "./frames.ts";
import { isSpread } from "./operands.ts";

const { and, assign, block, literal, name, original, pauseIf, sequence, storable } = code;

export function rewriteAdopted(call: Call, draft: Draft, { frame, isLast }: Placement, capture: Capture): void {
  const { path, args, subjects } = call;
  const { isNode } = call.check as AdoptedCheck;
  const hasSpread = args.some((_, index) => isSpread(call, index));

  // Given no message, Node would walk the stack and read the file to make one. The report replaces it anyway.
  const placeholder = isNode && call.shape === "condition" && args.length === 1 && !hasSpread ? [literal("")] : [];

  const invoke = (values: Expression[]): Expression => ({
    kind: "call",
    callee: original(child(path, "callee")),
    args: values,
    optional: path.node.type === "OptionalCallExpression",
  });
  const tell = (error: Expression, message: Expression): Expression =>
    draft.callRuntime(call, "adopted", [
      error,
      siteOf(call),
      capture.values,
      message,
      ...(isNode ? [literal(true)] : []),
    ]);

  function inFrame(): Expression {
    const entered = frame.temporary(literal(false));
    const enter = assign(entered, literal(true));
    let message = code.UNDEFINED;
    const values = args.map((argument, index) => {
      const isFinal = index === args.length - 1 && placeholder.length === 0;
      if (!isFinal && index !== subjects) return original(argument);
      const temporary = frame.temporary();
      if (index === subjects) message = name(temporary);
      const stored = assign(temporary, storable(argument));
      return isFinal ? sequence(stored, enter, name(temporary)) : stored;
    });
    frame.onError((error) => pauseIf(and(name(entered), tell(error, message))));
    const invocation = invoke([...values, ...placeholder.map((empty) => sequence(enter, empty))]);
    return args.length === 0 ? sequence(enter, invocation) : invocation;
  }

  /** The arguments are evaluated outside the arrow, where `await` and `yield` still work. */
  function inArrow(): Expression {
    const list = draft.freshName();
    const error = draft.freshName();
    const onError = pauseIf(tell(name(error), code.member(name(list), subjects)));
    const body = block({
      kind: "try",
      body: block(code.returning(invoke([{ kind: "spread", value: name(list) }, ...placeholder]))),
      handler: { name: error, body: block(onError, { kind: "throw", value: name(error) }) },
    });
    return code.callOnTheSpot(body, list, args.map(original));
  }

  draft.replaceCall(call, sequence(...capture.resets, isLast && !hasSpread ? inFrame() : inArrow()), args, true);
}
