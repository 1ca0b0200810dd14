// The `fatal` form: `invariant` and `unreachable` in a release build. They still throw, and name their site by its id.
//
//   invariant(qty > 0, "no stock")    void (!(qty > 0) && violated("id", "no stock"))
//   unreachable(kind)                 violated("id")
//
// In an observed file the error gains the site and the values:
//
//   void (!(qty > 0) && violated("id", "no stock", void 0, where("site", qty)))
import type { CallSite } from "../../analyse/call-sites.ts";
import type { FatalForm } from "../../decide/form.ts";
import { targetOf, type Expression, type Statement } from "../../plan.ts";
import { isSpread } from "../../syntax/expressions.ts";
import { statementConsistingOf } from "../../syntax/position.ts";
import * as code from "../code.ts";
import type { EmitContext } from "../context.ts";
import { SiteWriter } from "../site-writer.ts";
import { withArguments } from "../spread-arguments.ts";
import { MUST_BE_TRUTHY } from "../values/blame.ts";

const { and, discard, evaluate, literal, not, original, UNDEFINED } = code;

export function emitFatal(call: CallSite, form: FatalForm, context: EmitContext): void {
  const { draft } = context;
  const isConditional = call.check.test === "truthy";
  const siteArgument = form.instrumentation && describeSite(new SiteWriter(call, form.instrumentation, context));
  draft.markGone(call.callee!);

  function violation(rest: Expression[]): Expression {
    const notes = rest.slice(0, form.noteCount);
    const [message = UNDEFINED, detail = UNDEFINED] = notes;
    const args = [literal(call.id), ...(siteArgument ? [message, detail, siteArgument] : notes)];
    return {
      kind: "call",
      callee: code.member(draft.useRuntime(), "violated"),
      args,
      origin: targetOf(call.path.node),
    };
  }

  function asStatements([first, ...rest]: Expression[]): Statement[] {
    const failure = evaluate(violation(rest));
    if (isConditional) return [code.onlyIf(not(first!), failure)];
    return form.evaluatesFirstArgument ? [evaluate(discard(first!)), failure] : [failure];
  }

  function asExpression(first: Expression, rest: Expression[]): Expression {
    if (isConditional) return discard(and(not(first), violation(rest)));
    return form.evaluatesFirstArgument ? code.sequence(first, violation(rest)) : violation(rest);
  }

  // Inside a `try`, React Compiler 1.0 accepts an `if`, but no `&&` and no comma operator.
  const statement = statementConsistingOf(call.path);
  const hasPlainArgument = call.args.length > 0 && !isSpread(call.args[0]);
  if (statement && hasPlainArgument && context.react.placeOf(call.path)?.isInTry) {
    draft.replace(statement, code.inPlaceOf(statement, asStatements(call.args.map(original))));
  } else draft.replace(call.path, withArguments(call, draft, asExpression));
}

/** `where("site", …values)` */
function describeSite(site: SiteWriter): Expression {
  const { call, capture, values, draft } = site;
  const [condition] = call.checked;
  if (condition && call.hasKnownCondition && call.check.test === "truthy") {
    capture?.condition(condition, MUST_BE_TRUTHY);
    const reset = code.resetToZero(values.skippable);
    if (reset.length > 0) draft.wrap(condition, (value) => site.inOrder(...reset, value));
  }
  return code.call(site.runtimeExport("where"), site.siteArguments("fatal"));
}
