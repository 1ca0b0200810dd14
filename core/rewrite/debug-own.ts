// The check is inline, and all else is built only when it fails:
//
//   assert(qty > 0, `bad ${sku}`)
//   pause = !((a = qty) > 0) && failed({ id, file, line, … }, [["qty", a]], `bad ${sku}`)
import { isResultUsed } from "../analysis/position.ts";
import type { Call } from "../analysis/sites.ts";
import type { Expression } from "../plan.ts";
import type { Capture } from "./capture.ts";
import * as code from "./code.ts";
import type { Draft } from "./draft.ts";
import type { Placement } from "./frames.ts";
import { withOperands } from "./operands.ts";

const { and, assign, discard, literal, member, name, not, original, sequence } = code;

export const siteOf = ({ id, site }: Call): Expression => ({ kind: "object", fields: { id, ...site } });

/** Not `== null`, which is also true of `document.all`. */
function isNullish(value: Expression): Expression {
  const equals = (right: Expression): Expression => ({ kind: "binary", operator: "===", left: value, right });
  return { kind: "binary", operator: "||", left: equals(literal(null)), right: equals(code.UNDEFINED) };
}

export function rewriteTrace(call: Call, draft: Draft): void {
  draft.replaceCall(call, draft.callRuntime(call, "traced", [siteOf(call), ...call.args.map(original)]), call.args);
}

export function rewriteOwn(call: Call, draft: Draft, { frame, isLast }: Placement, capture: Capture): void {
  const { kind } = call.check;
  const tell = (method: string, rest: Expression[]): Expression =>
    draft.callRuntime(call, method, [siteOf(call), capture.values, ...rest]);

  // In the middle of an expression only a function can hold a `debugger` statement.
  const pause = (verdict: Expression): Expression =>
    isLast ? frame.pauseLater(verdict) : discard(and(verdict, code.callOnTheSpot(code.block({ kind: "debugger" }))));

  function raise(rest: Expression[]): Expression {
    frame.mayThrow ||= isLast;
    const pending = frame.temporary();
    const throwIt: Expression = {
      kind: "call",
      callee: member(name(pending), "raise"),
      args: [],
      origin: code.targetOf(call.path.node),
    };
    return sequence(assign(pending, tell("fatal", rest)), pause(member(name(pending), "pause")), throwIt);
  }

  function check(subject: Expression, rest: Expression[]): Expression {
    if (kind === "unreachable") return call.args.length > 0 ? sequence(subject, raise(rest.slice(0, 1))) : raise([]);
    if (kind === "invariant") return discard(and(not(subject), raise(rest)));
    if (kind === "assert") return voided(pause(and(not(subject), tell("failed", rest))));
    const value = frame.temporary();
    const isBad = kind === "verify" ? not(name(value)) : isNullish(name(value));
    return sequence(assign(value, subject), pause(and(isBad, tell("failed", rest))), name(value));
  }

  function voided(value: Expression): Expression {
    return isLast && isResultUsed(call.path) ? discard(value) : value;
  }

  const replacement =
    kind === "fail" ? voided(pause(tell("failed", call.args.map(original)))) : withOperands(call, draft, check);
  const kept =
    kind === "unreachable" && call.args[0]?.node.type !== "SpreadElement" ? call.args.slice(0, 2) : call.args;
  draft.replaceCall(call, sequence(...capture.resets, replacement), kept);
}
