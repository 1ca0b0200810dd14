// A check that release keeps, in an observed file. It throws what it would in release, and gains its site:
//
//   try { assert(qty > 0); } catch (e) { throw keptThrew(e, "site", qty); }
//   sited(assert, "site", qty)(qty > 0)
//   !(qty > 0) && violated("id", message, detail, where("site", qty))
import { messageIndex, type Call } from "../../analysis/sites.ts";
import type { Expression, Statement } from "../../plan.ts";
import { child, inner, outer, suspends } from "../../syntax/tree.ts";
import * as code from "../code.ts";
import type { Check } from "../debug/check.ts";
import { ALWAYS } from "../debug/record.ts";
import { steadyIn } from "./shield.ts";

const { block, name } = code;

/** The call's text stays as it is, since Node quotes it. So its values are those that can be read again. */
export function observeKeptCall(check: Check): void {
  const { call, record, build, capture } = check;
  const { args, first, subjects, path } = call;
  for (const variable of capture ? steadyIn(args.slice(first, first + subjects), check) : []) {
    const value = record.withoutStoring(variable);
    if (value) record.addRow(variable, value, ALWAYS);
  }
  if (call.check.kind !== "adopted") {
    const [sited, evidence] = [code.member(check.runtime!(), "sited"), check.evidence("check", {})];
    return build.draft.wrap(child(path, "callee"), (callee) => code.call(sited, [callee, ...evidence]));
  }

  const statement = outer(path).parent!;
  const isWhole = statement.node.type === "ExpressionStatement";
  if (!isWhole && suspends(path)) return;
  const message = args[messageIndex(call)];
  const text = message && inner(message).node.type !== "Identifier" ? record.withoutStoring(message) : undefined;
  const kind = call.check.isNode ? "node" : "helper";
  const error = build.draft.freshName();
  const evidence = check.evidence(kind, { message: text && record.slotOf(text) });
  const onThrow = block({ kind: "throw", value: check.tell("keptThrew", [name(error), ...evidence]) });
  const guarded = (body: Statement): Statement => ({
    kind: "try",
    body: block(body),
    handler: { name: error, body: onThrow },
  });
  if (isWhole) build.draft.wrap<Statement>(statement, guarded);
  else build.draft.wrap(path, (value) => code.callOnTheSpot(block(guarded(code.returning(value)))));
}

/** The last argument of `violated`. */
export function siteOfFatal(check: Check, { args: [condition], check: { kind } }: Call): Expression {
  const { capture, record, build } = check;
  if (kind === "invariant" && condition && condition.node.type !== "SpreadElement") {
    capture?.condition(condition, { isTruthy: false, isCertain: true });
    const reset = code.zeroed(record.skippable);
    if (reset.length > 0) build.draft.wrap(condition, (value) => check.inOrder(...reset, value));
  }
  return code.call(code.member(check.runtime!(), "where"), check.evidence("fatal", {}));
}
