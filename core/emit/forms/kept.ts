// The `kept` form: a release build leaves the call as it is. In an observed file the call throws the same error, and
// observers are notified of its site:
//
//   nodeAssert(qty > 0);    try { nodeAssert(qty > 0); } catch (e) { throw keptThrew(e, "site", qty); }
//   assert(qty > 0)         sited(assert, "site", qty)(qty > 0)
import type { CallSite } from "../../analyse/call-sites.ts";
import type { KeptForm } from "../../decide/form.ts";
import type { Statement } from "../../plan.ts";
import { statementConsistingOf } from "../../syntax/position.ts";
import { unwrap } from "../../syntax/tree.ts";
import * as code from "../code.ts";
import type { EmitContext } from "../context.ts";
import { SiteWriter } from "../site-writer.ts";
import { ALWAYS_RUNS } from "../values/recorded-values.ts";
import { stableVariablesIn } from "../values/stable-operands.ts";

export function emitKept(call: CallSite, { instrumentation }: KeptForm, context: EmitContext): void {
  if (!instrumentation) return;
  const site = new SiteWriter(call, instrumentation, context);
  if (instrumentation.recordsValues) recordStableVariables(site);
  if (call.check.family === "built-in") passSiteToCallee(site);
  else catchAndReport(site);
}

/** Node quotes the call's text in its error, so the text must not change. Only variables can be read again afterwards. */
function recordStableVariables({ call, values, context }: SiteWriter): void {
  for (const variable of stableVariablesIn(call.checked, call.path, context)) {
    const value = values.readAgain(variable);
    if (value) values.addOperand(variable, value, ALWAYS_RUNS);
  }
}

function passSiteToCallee(site: SiteWriter): void {
  const sited = site.runtimeExport("sited");
  const siteArguments = site.siteArguments("check");
  site.draft.wrap(site.call.callee!, (callee) => code.call(sited, [callee, ...siteArguments]));
}

function catchAndReport(site: SiteWriter): void {
  const { call, values, draft } = site;
  // Only a literal message is passed on. A variable could hold a string that must not reach an observer.
  const message = call.args[call.messageIndex];
  const text = message && unwrap(message).node.type !== "Identifier" ? values.readAgain(message) : undefined;
  const error = draft.freshName();
  const kind = call.check.family === "node" ? "node" : "helper";
  const siteArguments = site.siteArguments(kind, { message: text && values.slotOf(text) });
  const rethrow: Statement = {
    kind: "throw",
    value: site.callRuntime("keptThrew", [code.name(error), ...siteArguments]),
  };
  const inTry = (body: Statement): Statement => code.tryCatch([body], error, [rethrow]);

  const statement = statementConsistingOf(call.path);
  if (statement) draft.wrap<Statement>(statement, inTry);
  else draft.wrap(call.path, (value) => code.iife(code.block(inTry(code.returning(value)))));
}
