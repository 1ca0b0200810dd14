// What the `observe` option adds to the form that a release build has chosen. An observed build must do what the release
// build does, whatever its checks find. So a check is observed only if making it cannot change the program.
import type { CallSite } from "../analyse/call-sites.ts";
import { localModuleLoadOf } from "../analyse/self-contained.ts";
import { isSpread } from "../syntax/expressions.ts";
import { statementConsistingOf } from "../syntax/position.ts";
import { hasAwaitOrYield, type Path } from "../syntax/tree.ts";
import type { DecisionContext } from "./context.ts";
import type { Form, Instrumentation, ObservedForm, ReleaseForm, RemovedForm, UncheckedForm } from "./form.ts";

export function chooseObservedForm(call: CallSite, form: ReleaseForm, context: DecisionContext): Form {
  const instrumentation = observedInstrumentation(context);
  switch (form.kind) {
    case "removed":
    case "unchecked":
      return canObserveDropped(call, form, context) ? observedForm(call, form, instrumentation) : form;
    case "kept":
      return canObserveKept(call, context) ? { ...form, instrumentation } : form;
    case "fatal":
      // The error has the id already, and with `messages: "drop"` there is nothing more to add.
      return instrumentation.isIdOnly ? form : { ...form, instrumentation };
  }
}

function observedInstrumentation({ settings }: DecisionContext): Instrumentation {
  const isIdOnly = settings.messages === "drop";
  return {
    runtime: { kind: "import" },
    recordsValues: settings.values && !isIdOnly,
    watchesSearches: false,
    isIdOnly,
    isObserved: true,
    redact: settings.redact,
    mayAddStatements: false,
    mayAddBranches: true,
    hasAuditSwitch: false,
  };
}

/** Whether the site checks something, runs in a release build, and can reach the runtime. */
function canReport(call: CallSite, { analysis }: DecisionContext): boolean {
  if (call.check.test === "none" || analysis.debugOnly.contains(call.path)) return false;
  return analysis.moduleSystem !== undefined && !localModuleLoadOf(call, analysis);
}

function canObserveDropped(call: CallSite, form: RemovedForm | UncheckedForm, context: DecisionContext): boolean {
  // With a spread, it is not known which argument is the condition.
  if (!canReport(call, context) || call.args.some(isSpread)) return false;
  // The arguments that release drops are moved into a function, which cannot `await` or `yield` for its caller.
  const canBeAdded = (argument: Path): boolean =>
    !hasAwaitOrYield(argument) && context.effects().isPure(call, argument);
  return call.args.every((argument) => form.evaluated.includes(argument) || canBeAdded(argument));
}

function canObserveKept(call: CallSite, context: DecisionContext): boolean {
  // Checks inside an adopted helper are not observed separately. The failure is reported at the call to the helper.
  if (!canReport(call, context) || context.analysis.callsInAdoptedHelpers.has(call.path.node)) return false;
  // An adopted call gets a `try` around it. Inside an expression that takes an arrow function, which cannot `await`.
  const needsArrow = call.check.family !== "built-in" && !statementConsistingOf(call.path);
  return !needsArrow || !hasAwaitOrYield(call.path);
}

function observedForm(
  call: CallSite,
  insteadOf: RemovedForm | UncheckedForm,
  instrumentation: Instrumentation,
): ObservedForm {
  const { check, args, checked, messageIndex } = call;
  const common = { kind: "observed", insteadOf, instrumentation } as const;
  if (check.hasKnownShape && call.shape !== "comparison") {
    // Only a built-in check takes a detail after its message.
    const noteCount = instrumentation.isIdOnly ? 0 : check.family === "built-in" ? 2 : 1;
    return { ...common, method: "test", needed: [...checked, ...args.slice(messageIndex, messageIndex + noteCount)] };
  }
  // A helper may need all its arguments. What follows the two values of a node:assert comparison is only a message.
  return { ...common, method: "call", needed: check.hasKnownShape && instrumentation.isIdOnly ? checked : args };
}
