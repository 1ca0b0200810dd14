// The `observed` form: a check that a release build drops, made only while there is an observer. `s` is the runtime's
// object for the site, and `w.on` says whether there is an observer.
//
//   assert(item?.qty > 0);
//   w.on && s.run((item, a) => { if (!((a = item?.qty) > 0)) return [a, item]; }, void 0, item);
//
// The arguments that the release build evaluates stay outside that function, and are evaluated as before:
//
//   verify(queue.shift())
//   a = queue.shift(), w.on && (!a ? s.run((a) => { return [a]; }, void 0, a) : s.passed()), a
//
// A simple condition in a statement of its own gets a faster test as well: see `observing/quick-tests.ts`.
import type { CallSite } from "../../analyse/call-sites.ts";
import type { ObservedForm } from "../../decide/form.ts";
import type { Expression, Statement } from "../../plan.ts";
import { isNameChain } from "../../syntax/expressions.ts";
import { isResultUsed, statementConsistingOf } from "../../syntax/position.ts";
import { isListedStatement, type Path } from "../../syntax/tree.ts";
import * as code from "../code.ts";
import type { EmitContext } from "../context.ts";
import { isNullish } from "../failure-branch.ts";
import { failureArguments, prepareNotes, type Notes } from "../notes.ts";
import { checkFunctionArguments, SplitTemporaries } from "../observing/check-function.ts";
import { copyExpression } from "../observing/copy-expression.ts";
import { trackCallsIn, trackCopy } from "../observing/promises.ts";
import { hasObserver, SiteObject } from "../observing/site-object.ts";
import { SiteWriter } from "../site-writer.ts";
import { useCheckedValue } from "./non-null.ts";

const { and, array, assign, evaluate, member, name, onlyIf, original, returning } = code;

/** One observed site while it is being written. */
interface ObservedCheck {
  site: SiteWriter;
  form: ObservedForm;
  siteObject: SiteObject;
  temporaries: SplitTemporaries;
  /** What runs before the check function, in order. */
  before: Expression[];
  /** Temporaries that are set only if there was an observer at the time. All must be set for the check to go on. */
  guards: Expression[];
  /** For each argument that is dealt with in `before`, the code that gives its value inside the check function. */
  earlyValues: Map<Path, Expression>;
}

export function emitObserved(call: CallSite, form: ObservedForm, context: EmitContext): void {
  const temporaries = new SplitTemporaries(call.path, context);
  const site = new SiteWriter(call, form.instrumentation, context, temporaries);
  const quickTest = prepareQuickTest(site, form);
  const siteObject = quickTest?.siteObject ?? new SiteObject(context.draft);
  const observed: ObservedCheck = {
    site,
    form,
    siteObject,
    temporaries,
    before: [],
    guards: [],
    earlyValues: new Map(),
  };
  for (const argument of form.needed) {
    if (!form.insteadOf.evaluated.includes(argument)) trackCallsIn(argument, siteObject, context);
  }

  const callee = form.method === "call" ? prepareCallee(observed) : undefined;
  evaluateEarlyArguments(observed);
  const result = resultOf(observed);
  const reset = code.resetToZero(site.values.skippable);

  temporaries.enterFunction();
  const body = callee ? callAndCatch(observed, callee) : testCondition(observed);
  const args = checkFunctionArguments(site, temporaries, body);
  if (quickTest) {
    const failed = name(quickTest.failed);
    return site.replaceCall(and(failed, site.mappedCall(siteObject.method("explain"), [failed, ...args])));
  }

  const run = site.mappedCall(siteObject.method("run"), args);
  const hasFailed = failureTestOutside(observed);
  const check = hasFailed ? code.conditional(hasFailed, run, siteObject.call("passed")) : run;
  const gatedCheck = [...observed.guards, hasObserver(site.draft), check].reduce(and);
  const value = site.inOrder(...reset, ...observed.before, gatedCheck, ...(result ? [result] : []));
  site.replaceCall(!result && isResultUsed(call.path) ? code.discard(value) : value);
}

/** Adds the check to a quick test, if it is a statement in a function and its condition is simple enough to copy. */
function prepareQuickTest(
  { call, context, draft, temporaries }: SiteWriter,
  { method, insteadOf }: ObservedForm,
): { siteObject: SiteObject; failed: string } | undefined {
  const [condition] = call.checked;
  const statement = statementConsistingOf(call.path);
  if (method !== "test" || !condition || insteadOf.evaluated.length > 0) return undefined;
  if (!statement || !isListedStatement(statement) || temporaries.placement !== "function-body") return undefined;
  // React Compiler 1.0 skips a component that has `&&` inside a `try`.
  if (draft.file.isComponent || context.react.placeOf(call.path)) return undefined;
  if (!copyExpression(condition, context.rewritten, (_, copy) => copy)) return undefined;

  const siteObject = new SiteObject(draft, context.quickTests.siteBefore(statement));
  const copy = copyExpression(condition, context.rewritten, (path, part) =>
    trackCopy(path, part, siteObject, context),
  )!;
  return { siteObject, failed: context.quickTests.add(statement, call.path, siteObject, copy) };
}

const valueOf = ({ earlyValues }: ObservedCheck, argument: Path): Expression =>
  earlyValues.get(argument) ?? original(argument);

/** Evaluates `value` before the check function, but only if there is an observer. Returns the variable that holds it. */
function holdIfObserved({ site, temporaries, before, guards }: ObservedCheck, value: Expression): Expression {
  const variable = temporaries.take();
  before.push(assign(variable, and(hasObserver(site.draft), value)));
  guards.push(name(variable));
  return name(variable);
}

/**
 * The callee is written before the arguments, but is called after those that the release build evaluates. A chain of
 * names is simply written again. Any other callee stays in its place, in a function that forwards the arguments later:
 *
 *     f = w.on && ((...args) => assert?.equal(...args))
 */
function prepareCallee(observed: ObservedCheck): Expression {
  const { path, callee } = observed.site.call;
  if (observed.form.insteadOf.evaluated.length === 0) return original(callee!);
  if (isNameChain(callee!)) return code.repeatNameChain(callee!);
  const rest = observed.site.draft.freshName();
  const forwarded = code.callLike(path, original(callee!), [code.spread(name(rest))]);
  return holdIfObserved(observed, { kind: "arrow", rest, body: code.block(returning(forwarded)) });
}

/** Deals with the arguments up to the last one that the release build evaluates, so that their order is kept. */
function evaluateEarlyArguments(observed: ObservedCheck): void {
  const { site, form, before, earlyValues } = observed;
  const { evaluated } = form.insteadOf;
  const { args } = site.call;
  for (const argument of args.slice(0, args.indexOf(evaluated.at(-1)!) + 1)) {
    const isEvaluated = evaluated.includes(argument);
    if (!isEvaluated && !form.needed.includes(argument)) continue;
    if (isEvaluated || site.values.readAgain(argument)) {
      captureArgument(site, argument);
      if (isEvaluated) before.push(original(argument));
      earlyValues.set(argument, site.values.hold(argument));
    } else {
      // `early(fn)` calls `fn` now, and returns a function that gives its result, or throws its error, later.
      const later = holdIfObserved(observed, site.callRuntime("early", [code.thunk(original(argument))]));
      earlyValues.set(argument, code.call(later, []));
    }
  }
}

function captureArgument({ call, capture }: SiteWriter, argument: Path): void {
  if (!call.checked.includes(argument)) return;
  const isCondition = call.shape === "condition" && call.check.test !== "not-nullish";
  if (isCondition) capture?.condition(argument, { failsIfTruthy: false, isCertain: call.hasKnownCondition });
  else capture?.value(argument);
}

/** The value of a `verify`, a `defined` or an `x!`. */
function resultOf(observed: ObservedCheck): Expression | undefined {
  const { site } = observed;
  const { check, checked } = site.call;
  if (check.result !== "checked-value" || !checked[0]) return undefined;
  const value = valueOf(observed, checked[0]);
  return check.family === "non-null" ? useCheckedValue(site, value) : value;
}

function failureTest(observed: ObservedCheck, condition: Path): Expression {
  const value = valueOf(observed, condition);
  return observed.site.call.check.test === "not-nullish" ? isNullish(value, value, false) : code.not(value);
}

/** A value that the release build computes anyway is tested outside the check function, which then runs only on failure. */
function failureTestOutside(observed: ObservedCheck): Expression | undefined {
  const { site, form } = observed;
  const [condition] = site.call.checked;
  const isOutside = form.method === "test" && condition && form.insteadOf.evaluated.includes(condition);
  return isOutside ? failureTest(observed, condition) : undefined;
}

/** Creates the site's object, and returns the statement with which the check function reports a failure. */
function returnValues({ site, siteObject }: ObservedCheck, notes: Notes): Statement {
  const [siteString, ...values] = failureArguments(site, "check", notes);
  siteObject.create(siteString);
  return returning(array(values));
}

/** The check function of the method `test`. It tests the condition directly, and calls no adopted function. */
function testCondition(observed: ObservedCheck): Statement[] {
  const { site, earlyValues } = observed;
  const [condition] = site.call.checked;
  site.dropCallee();
  if (condition && !earlyValues.has(condition)) captureArgument(site, condition);

  const { steps, notes } = prepareObservedNotes(observed);
  const report = returnValues(observed, notes);
  const isKnownToHaveFailed = !condition || failureTestOutside(observed) !== undefined;
  return [...steps, isKnownToHaveFailed ? report : onlyIf(failureTest(observed, condition), report)];
}

/** The notes, and the statements that have to run before the test for them. */
function prepareObservedNotes(observed: ObservedCheck): { steps: Statement[]; notes: Notes } {
  const { site, form, earlyValues } = observed;
  const paths = form.needed.filter((argument) => !site.call.checked.includes(argument));
  if (paths.some((path) => earlyValues.has(path))) {
    return { steps: [], notes: { notes: paths.map((path) => valueOf(observed, path)) } };
  }
  const [message] = paths;
  if (!message || site.call.check.firstChecked === 0) return { steps: [], notes: prepareNotes(site, paths) };

  // A message that is written before the condition is evaluated before it, as it would be for the helper.
  const steps = site.values.readAgain(message) ? [] : [evaluate(original(message))];
  return { steps, notes: { notes: [site.values.hold(message)] } };
}

/**
 * The check function of the method `call`. The adopted function decides, and fails by throwing. An exception counts as
 * its failure only once `list` is set. Before that, the exception came from an argument.
 *
 *     try { s.track(check(...(list = [size > 3, text]))); } catch (e) { if (list) return [size, list[1]]; throw e; }
 */
function callAndCatch(observed: ObservedCheck, callee: Expression): Statement[] {
  const { site, form, siteObject, temporaries, earlyValues } = observed;
  const { path, args, messageIndex } = site.call;
  for (const argument of form.needed) if (!earlyValues.has(argument)) captureArgument(site, argument);

  const list = temporaries.take();
  const message = args[messageIndex];
  const hasMessage = message && form.needed.includes(message) && !site.instrumentation.isIdOnly;
  const notes = hasMessage ? [site.values.readAgain(message) ?? member(name(list), messageIndex)] : [];
  const report = returnValues(observed, { notes });

  // A message that cannot be evaluated is replaced with an empty one.
  const values = args.map((argument) =>
    form.needed.includes(argument) ? valueOf(observed, argument) : code.literal(""),
  );
  const invocation = code.callLike(path, callee, [code.spread(assign(list, array(values)))]);
  const error = site.draft.freshName();
  const onThrow: Statement[] = [onlyIf(name(list), report), { kind: "throw", value: name(error) }];
  return [code.tryCatch([evaluate(siteObject.call("track", invocation))], error, onThrow)];
}
