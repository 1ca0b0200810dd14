// An `x!` is checked as `defined(x)` is. Where it stands for a reference, what is done with that is spelt out:
//
//   job.run!(1)        check(m = job.run), Reflect.apply(m, job, [1])
//   counts[key]! += 2  check(v = counts[key]), counts[key] = v += 2
//
// While it passes it needs no runtime, since its function may be sent to a browser or a worker as text.
import { isResultUsed } from "../../analysis/position.ts";
import type { Expression } from "../../plan.ts";
import { callArguments, child, inner, isMember, keyName, type CallNode, type Path } from "../../syntax/tree.ts";
import * as code from "../code.ts";
import type { Check } from "./check.ts";
import { emitGuarded } from "./guarded.ts";
import { isNullish } from "./own.ts";
import { ALWAYS } from "./record.ts";

const { array, assign, member, name, original } = code;

function receiverOf({ record }: Check, reference: Path): Expression {
  const object = child(reference, "object");
  return object.node.type === "Super" ? { kind: "this" } : record.hold(object);
}

/** The reference once more, with nothing evaluated again. */
function targetOf(check: Check, reference: Path): Expression {
  const { node } = reference;
  if (!isMember(node)) return { kind: "name", name: keyName(node)!, origin: code.targetOf(node) };
  const key = node.computed ? check.record.hold(child(reference, "property")) : keyName(node.property)!;
  return member(receiverOf(check, reference), key);
}

/** What the user's code does with the value. */
export function useOf(check: Check, reference: Path, value: Expression): Expression {
  const { path } = check.call;
  const { node } = path;
  if (node.type === "CallExpression") {
    // Not `value.call`, which a proxy or a class may have given another meaning.
    const apply = member(member(name("globalThis"), "Reflect"), "apply");
    const args = [value, receiverOf(check, reference), array(callArguments(path as Path<CallNode>).map(original))];
    return { kind: "call", callee: apply, args, origin: code.targetOf(node) };
  }
  if (node.type !== "AssignmentExpression" && node.type !== "UpdateExpression") return value;

  const { name: variable } = value as { name: string };
  const store = (stored: Expression): Expression => ({
    kind: "store",
    target: targetOf(check, reference),
    value: stored,
  });
  if (node.type === "AssignmentExpression") {
    return store({ kind: "assign", name: variable, operator: node.operator, value: original(child(path, "right")) });
  }
  const update = (isPrefix: boolean): Expression => ({
    kind: "update",
    name: variable,
    operator: node.operator,
    isPrefix,
  });
  if (node.prefix || !isResultUsed(path)) return store(update(true));
  const before = check.temporaries.take();
  return check.inOrder(assign(before, update(false)), store(value), name(before));
}

export function rewriteNonNull(check: Check): void {
  const { call, capture, record, style } = check;
  const operand = call.args[0]!;
  capture?.value(operand);
  const value = record.hold(operand);
  const result = useOf(check, inner(operand), value);
  const hasFailed = isNullish(original(operand), value, style.isFlat);
  emitGuarded(check, { kind: "check", hasFailed, result, lazy: [operand] });
}

/** `nonNull(x, "site")`, which needs no temporary. */
export function rewriteNonNullAsCall(check: Check): void {
  const operand = check.call.args[0]!;
  // The runtime passes the operand's value on as the first recorded value.
  if (check.capture) check.record.addRow(operand, code.UNDEFINED, ALWAYS);
  const [site] = check.evidence("check", {});
  check.build.draft.replace(check.call.path, check.tell("nonNull", [original(operand), site!]));
}
