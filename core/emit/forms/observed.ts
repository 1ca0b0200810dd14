// The `observed` form: a check that a release build drops, made only while there is an observer.
//
//   assert(qty <= stock.get(sku));
//   watch.on && saw(((qty, sku, a) => { try { if (!(qty <= (a = stock.get(sku)))) return ["site", qty, a]; } … })(qty, sku));
//
// The arguments that the release build evaluates stay outside that function, and are evaluated as before:
//
//   verify(queue.shift(), name)
//   a = queue.shift(), !a && watch.on && saw(((name, a) => { try { return ["site", a, name]; } … })(name, a)), a
import type { CallSite } from "../../analyse/call-sites.ts";
import type { ObservedForm } from "../../decide/form.ts";
import type { Expression, Statement } from "../../plan.ts";
import { isNameChain } from "../../syntax/expressions.ts";
import { isResultUsed } from "../../syntax/position.ts";
import type { Path } from "../../syntax/tree.ts";
import * as code from "../code.ts";
import type { EmitContext } from "../context.ts";
import { isNullish } from "../failure-branch.ts";
import { failureArguments, prepareNotes, type Notes } from "../notes.ts";
import { inObserverFunction, SplitTemporaries } from "../observer-function.ts";
import { SiteWriter } from "../site-writer.ts";
import { useCheckedValue } from "./non-null.ts";

const { and, array, assign, evaluate, member, name, onlyIf, original, returning } = code;

/** One observed site while it is being written. */
interface ObservedSite {
  site: SiteWriter;
  form: ObservedForm;
  temporaries: SplitTemporaries;
  /** What runs before the observer's function, in order. */
  before: Expression[];
  /** Temporaries that are set only if there was an observer at the time. All must be set for the check to go on. */
  guards: Expression[];
  /** For each argument that is dealt with in `before`, the code that gives its value inside the observer's function. */
  earlyValues: Map<Path, Expression>;
}

export function emitObserved(call: CallSite, form: ObservedForm, context: EmitContext): void {
  const temporaries = new SplitTemporaries(call.path, context);
  const site = new SiteWriter(call, form.instrumentation, context, temporaries);
  const observed: ObservedSite = { site, form, temporaries, before: [], guards: [], earlyValues: new Map() };

  const callee = form.method === "call" ? prepareCallee(observed) : undefined;
  evaluateEarlyArguments(observed);
  const result = resultOf(observed);
  const reset = code.resetToZero(site.values.skippable);

  temporaries.enterFunction();
  const tests = callee ? callAndCatch(observed, callee) : testCondition(observed);
  const check = [...observed.guards, ...tests].reduce(and);
  const value = site.inOrder(...reset, ...observed.before, check, ...(result ? [result] : []));
  site.replaceCall(!result && isResultUsed(call.path) ? code.discard(value) : value);
}

const hasObserver = (site: SiteWriter): Expression => member(site.runtimeExport("watch"), "on");

const valueOf = ({ earlyValues }: ObservedSite, argument: Path): Expression =>
  earlyValues.get(argument) ?? original(argument);

/** Evaluates `value` before the observer's function, but only if there is an observer. Returns the variable that holds it. */
function holdIfObserved({ site, temporaries, before, guards }: ObservedSite, value: () => Expression): Expression {
  const variable = temporaries.take();
  before.push(assign(variable, and(hasObserver(site), value())));
  guards.push(name(variable));
  return name(variable);
}

/**
 * The callee is written before the arguments, but is called after those that the release build evaluates. A chain of
 * names is simply written again. Any other callee stays in its place, in a function that forwards the arguments later:
 *
 *     f = watch.on && ((...args) => assert?.equal(...args))
 */
function prepareCallee(observed: ObservedSite): Expression {
  const { path, callee } = observed.site.call;
  if (observed.form.insteadOf.evaluated.length === 0) return original(callee!);
  if (isNameChain(callee!)) return code.repeatNameChain(callee!);
  return holdIfObserved(observed, () => {
    const rest = observed.site.draft.freshName();
    const forwarded = code.callLike(path, original(callee!), [code.spread(name(rest))]);
    return { kind: "arrow", rest, body: code.block(returning(forwarded)) };
  });
}

/** Deals with every argument up to the last one that the release build evaluates, so that their order is kept. */
function evaluateEarlyArguments(observed: ObservedSite): void {
  const { site, form, before, earlyValues } = observed;
  const { evaluated } = form.insteadOf;
  const { args } = site.call;
  for (const argument of args.slice(0, args.indexOf(evaluated.at(-1)!) + 1)) {
    if (evaluated.includes(argument) || site.values.readAgain(argument)) {
      captureArgument(site, argument);
      if (evaluated.includes(argument)) before.push(original(argument));
      earlyValues.set(argument, site.values.hold(argument));
    } else {
      // `early(fn)` calls `fn` now, and returns a function that gives its result, or throws its error, later.
      const later = holdIfObserved(observed, () => site.callRuntime("early", [code.thunk(original(argument))]));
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
function resultOf(observed: ObservedSite): Expression | undefined {
  const { site } = observed;
  const { check, checked } = site.call;
  if (check.result !== "checked-value" || !checked[0]) return undefined;
  const value = valueOf(observed, checked[0]);
  return check.family === "non-null" ? useCheckedValue(site, value) : value;
}

/** The method `test`: the condition is tested directly, and no function is called. */
function testCondition(observed: ObservedSite): Expression[] {
  const { site, form, temporaries, earlyValues } = observed;
  const [condition] = site.call.checked;
  site.dropCallee();
  if (condition && !earlyValues.has(condition)) captureArgument(site, condition);

  const { steps, notes } = prepareObservedNotes(observed);
  const siteArguments = failureArguments(site, "check", notes);
  const reportFailure = returning(array(siteArguments));
  const run = (last: Statement): Expression =>
    inObserverFunction(site, temporaries, siteArguments[0], [...steps, last]);
  if (!condition) return [hasObserver(site), run(reportFailure)];

  const value = valueOf(observed, condition);
  const hasFailed = site.call.check.test === "not-nullish" ? isNullish(value, value, false) : code.not(value);
  // A value that the release build computes anyway is tested first, which is quicker than asking for an observer.
  if (form.insteadOf.evaluated.includes(condition)) return [hasFailed, hasObserver(site), run(reportFailure)];
  return [hasObserver(site), run(onlyIf(hasFailed, reportFailure))];
}

/** The notes, and the statements that have to run before the test for them. */
function prepareObservedNotes(observed: ObservedSite): { steps: Statement[]; notes: Notes } {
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
 * The method `call`: the adopted function decides, and fails by throwing. An exception counts as its failure only once
 * `list` is set. Before that, the exception came from an argument.
 *
 *     try { check(...(list = [size > 3, text])); } catch (e) { if (list) return ["site", size, list[1]]; … }
 */
function callAndCatch(observed: ObservedSite, callee: Expression): Expression[] {
  const { site, form, temporaries, earlyValues } = observed;
  const { path, messageIndex } = site.call;
  for (const argument of form.needed) if (!earlyValues.has(argument)) captureArgument(site, argument);

  const list = temporaries.take();
  const message = site.instrumentation.isIdOnly ? undefined : form.needed[messageIndex];
  const notes = message ? [site.values.readAgain(message) ?? member(name(list), messageIndex)] : [];
  const siteArguments = failureArguments(site, "check", { notes });
  const args = assign(list, array(form.needed.map((argument) => valueOf(observed, argument))));
  const invocation = evaluate(code.callLike(path, callee, [code.spread(args)]));
  const onThrow = onlyIf(name(list), returning(array(siteArguments)));
  return [hasObserver(site), inObserverFunction(site, temporaries, siteArguments[0], [invocation], [onThrow])];
}
