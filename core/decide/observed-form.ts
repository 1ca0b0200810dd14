// What the `observe` option adds to the form that a release build has chosen. An observed build must do what the release
// build does, whatever its checks find. So a check is observed only if making it cannot change the program.
import type { CallSite } from "../analyse/call-sites.ts";
import { localModuleLoadOf } from "../analyse/self-contained.ts";
import { isSpread, isText } from "../syntax/expressions.ts";
import { statementConsistingOf } from "../syntax/position.ts";
import { hasAwaitOrYield, lastName, unwrap, type Path } from "../syntax/tree.ts";
import type { DecisionContext } from "./context.ts";
import type { Form, Instrumentation, ObservingObstacle, ReleaseForm, RemovedForm, UncheckedForm } from "./form.ts";

export function chooseObservedForm(call: CallSite, form: ReleaseForm, context: DecisionContext): Form {
  const instrumentation = observedInstrumentation(context);
  switch (form.kind) {
    case "removed":
    case "unchecked":
      return isRunnableCheck(call, context) ? observeDropped(call, form, instrumentation, context) : form;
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

/** False for a `trace`, which checks nothing, and for a check under `if (DEBUG)`, which a release build never reaches. */
function isRunnableCheck({ check, path }: CallSite, { analysis }: DecisionContext): boolean {
  return check.test !== "none" && !analysis.debugOnly.contains(path);
}

/** Why the site cannot reach the runtime, if it cannot. */
function runtimeObstacle(call: CallSite, { analysis }: DecisionContext): ObservingObstacle | undefined {
  if (!analysis.moduleSystem) return { reason: "classic-script" };
  return localModuleLoadOf(call, analysis) ? { reason: "self-contained-function" } : undefined;
}

function canObserveKept(call: CallSite, context: DecisionContext): boolean {
  if (!isRunnableCheck(call, context) || runtimeObstacle(call, context)) return false;
  // Checks inside an adopted helper are not observed separately. The failure is reported at the call to the helper.
  if (context.analysis.callsInAdoptedHelpers.has(call.path.node)) return false;
  // An adopted call gets a `try` around it. Inside an expression, the `try` needs a new arrow function, where `await`
  // is not allowed.
  const needsArrow = call.check.family !== "built-in" && !statementConsistingOf(call.path);
  return !needsArrow || !hasAwaitOrYield(call.path);
}

function observeDropped(
  call: CallSite,
  insteadOf: RemovedForm | UncheckedForm,
  instrumentation: Instrumentation,
  context: DecisionContext,
): Form {
  const { check, args, checked, shape } = call;
  // With a spread, it is not known which argument is the condition.
  const obstacle =
    runtimeObstacle(call, context) ?? (args.some(isSpread) ? ({ reason: "spread" } as const) : undefined);
  if (obstacle) return { ...insteadOf, notObserved: obstacle };

  // The arguments that a release build drops are moved into a function, which cannot `await` or `yield` for its caller.
  const canEvaluate = (argument: Path): boolean =>
    insteadOf.evaluated.includes(argument) || (!hasAwaitOrYield(argument) && context.effects().isPure(call, argument));
  const method = check.hasKnownShape && shape !== "comparison" ? "test" : "call";
  const notes = wantedNotes(call, instrumentation);
  const essential = check.hasKnownShape || isConditionThenMessage(call) ? checked : args;
  const argument = essential.find((each) => !canEvaluate(each));
  if (argument) {
    const purity = checked.includes(argument) ? "not-pure" : "not-pure-and-maybe-message";
    return { ...insteadOf, notObserved: { reason: hasAwaitOrYield(argument) ? "await-or-yield" : purity, argument } };
  }

  // Without the message, a detail would be taken for the message. So the notes end at the first that cannot be evaluated.
  const firstUnsafe = notes.findIndex((note) => !canEvaluate(note));
  const safeNotes = firstUnsafe === -1 ? notes : notes.slice(0, firstUnsafe);
  const needed = args.filter((each) => essential.includes(each) || safeNotes.includes(each));
  return { kind: "observed", insteadOf, method, needed, instrumentation };
}

/** The message, and for a built-in check the detail. A helper whose shape is not known gets all its arguments. */
function wantedNotes({ check, args, messageIndex }: CallSite, { isIdOnly }: Instrumentation): Path[] {
  if (!check.hasKnownShape) return args.slice(messageIndex);
  return isIdOnly ? [] : args.slice(messageIndex, messageIndex + (check.family === "built-in" ? 2 : 1));
}

/** By convention, a helper with such a name takes a condition and then a message, unless it is given text first. */
function isConditionThenMessage({ callee, args }: CallSite): boolean {
  const name = lastName(unwrap(callee!).node) ?? "";
  return /(assert|invariant)$/i.test(name) && args.length === 2 && !isText(args[0]!);
}
