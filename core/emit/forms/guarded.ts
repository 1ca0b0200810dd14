// The `guarded` form: an adopted call whose test is not known, in a debug build. The function is always called, and the
// runtime is notified only if it throws.
//
//   check(size > 3, text());
//   a = size > 3; b = text(); try { check(a, b); } catch (e) { c = threw(e, "site", size, b); debugger; c(); }
//
// The arguments are evaluated outside the `try`, because an error that they throw is not a failure of the check.
import { RUNTIME_GLOBAL, type SiteDetails } from "../../../runtime/emitted/site-code.ts";
import type { Expression, Statement } from "../../plan.ts";
import { isNameChain, isSpread } from "../../syntax/expressions.ts";
import { isResultUsed } from "../../syntax/position.ts";
import { child, hasAwaitOrYield, isMember, unwrap } from "../../syntax/tree.ts";
import * as code from "../code.ts";
import { pauseThen, type EndingStatement } from "../pauses.ts";
import type { SiteWriter } from "../site-writer.ts";
import { captureAdoptedArguments, captureConditionCallback } from "../values/adopted-arguments.ts";

const { array, assign, evaluate, GLOBAL_THIS, member, name, original, resetToZero, returning, spread } = code;

export function emitGuarded(site: SiteWriter): void {
  const { call, ending, react, values } = site;
  captureAdoptedArguments(site);
  captureConditionCallback(site);

  const canBeStatements = ending?.isWhole === true && !isOptionalCall(site) && isNameChain(call.callee!);
  // React Compiler 1.0 refuses a `try` in a new arrow function, and miscompiles some that are in a callback.
  const reactRefusesTry = react !== undefined && (!canBeStatements || react.isInCallback);
  const mayUseTry = !site.isBranchless && !reactRefusesTry && !hasAwaitOrYield(call.callee!);
  if (mayUseTry && canBeStatements) return site.replaceEnding(ending, asStatements(site, ending));

  const pausesAfterStatement = mayUseTry && ending !== undefined && !isResultUsed(call.path);
  let value = mayUseTry ? inArrowFunction(site, pausesAfterStatement) : throughRuntime(site);
  if (pausesAfterStatement) value = assign(site.context.pauses.addAfter(ending, site.temporaries, true), value);
  site.replaceCall(site.inOrder(...resetToZero(values.skippable), value), { isClearedLater: pausesAfterStatement });
}

const isOptionalCall = ({ call }: SiteWriter): boolean => call.path.node.type === "OptionalCallExpression";

/** The form at the top of this file. */
function asStatements(site: SiteWriter, { returns }: EndingStatement): Statement[] {
  const { call, values, temporaries } = site;
  const { evaluation, heldValues, details } = prepareArguments(site);
  const args = heldValues();
  const steps = evaluation.flatMap((item, index) => {
    if (item.kind === "spread") return item.value;
    const argument = call.args[index];
    return argument && !values.readAgain(argument) ? item : [];
  });
  const toClear = temporaries.toClear();
  const resume = temporaries.take();
  const invocation = (returns ? returning : evaluate)(site.mappedCall(code.repeatNameChain(call.callee!), args));
  const siteArguments = site.siteArguments(call.check.failure, details);
  return [
    ...[...resetToZero(values.skippable), ...steps].map(evaluate),
    reportingErrors(site, invocation, siteArguments, (answer) => pauseAndResume(resume, answer)),
    ...(returns ? [] : resetToZero(toClear).map(evaluate)),
  ];
}

/**
 * `((x, y) => { try { return check(x); } catch (e) { … threw(e, "site", y) … } })(size > 3, size)`
 *
 * The arrow takes everything as parameters, because V8 allocates a variable that a closure captures on every call.
 */
function inArrowFunction(site: SiteWriter, pausesAfterStatement: boolean): Expression {
  const { call, draft } = site;
  const { evaluation, details } = prepareArguments(site);
  const [siteString, ...recorded] = site.siteArguments(call.check.failure, details);
  const passed = [...evaluation.map((item) => (item.kind === "spread" ? item.value : item)), ...recorded];
  const params = passed.map(() => draft.freshName());
  const args = evaluation.map(({ kind }, index) =>
    kind === "spread" ? spread(name(params[index]!)) : name(params[index]!),
  );
  const siteArguments = [siteString, ...params.slice(evaluation.length).map(name)];
  const resume = draft.freshName();

  const invocation = code.callLike(call.path, original(call.callee!), args);
  const body = pausesAfterStatement
    ? reportingErrors(site, evaluate(invocation), siteArguments, (answer) => [returning(answer)])
    : reportingErrors(site, returning(invocation), siteArguments, (answer) => pauseAndResume(resume, answer));
  const allParams = pausesAfterStatement ? params : [...params, resume];
  return code.call({ kind: "arrow", params: allParams, body: code.block(body) }, passed);
}

/** `apply(check, receiver, [size > 3], "site", size)`. The `try` is in the runtime, so the user's code has no branch. */
function throughRuntime(site: SiteWriter): Expression {
  const { call, values } = site;
  const callee = unwrap(call.callee!);
  // The audit's switch wraps the callee in an arrow function, which supplies the receiver itself.
  const needsReceiver = isMember(callee.node) && !site.instrumentation.hasAuditSwitch;
  const receiver = needsReceiver ? values.hold(child(callee, "object")) : code.UNDEFINED;
  const { evaluation, details } = prepareArguments(site);
  const siteArguments = site.siteArguments(call.check.failure, {
    ...details,
    isOptional: isOptionalCall(site) || undefined,
  });
  const args = [original(call.callee!), receiver, array(evaluation), ...siteArguments];
  if (site.hasRuntime) return site.callRuntime("apply", args);

  // `[globalThis.__assertsite, Reflect].find(Boolean).apply(…)` falls back on `Reflect.apply`, still without a branch.
  const candidates = array([sharedRuntime(site), member(GLOBAL_THIS, "Reflect")]);
  return site.mappedCall(
    member(code.call(member(candidates, "find"), [member(GLOBAL_THIS, "Boolean")]), "apply"),
    args,
  );
}

interface PreparedArguments {
  /** Evaluates the arguments in order, as the items of a list. */
  evaluation: Expression[];
  /** Stores the arguments, and returns code that gives them again. */
  heldValues(): Expression[];
  details: SiteDetails;
}

function prepareArguments(site: SiteWriter): PreparedArguments {
  const { call, values } = site;
  const { args, messageIndex } = call;
  // The function's own error says more than the report does, unless all that it was given is a condition.
  const compares = call.shape === "condition" && args.length > 0 ? undefined : true;
  if (args.some(isSpread)) {
    const list = site.temporaries.take();
    return {
      evaluation: [spread(assign(list, array(args.map(original))))],
      heldValues: () => [spread(name(list))],
      details: { message: values.slotOf(member(name(list), messageIndex)), compares },
    };
  }
  const message = args[messageIndex] && values.slotOf(values.hold(args[messageIndex]));
  // Without a message, Node's `ok` reads the calling file to quote the call, and would find generated code there.
  const needsMessage = call.check.family === "node" && !compares && args.length === 1;
  const addedMessage = needsMessage ? [code.literal(site.hasRuntime ? "" : call.site.expression)] : [];
  return {
    evaluation: [...args.map(original), ...addedMessage],
    heldValues: () => [...args.map((argument) => values.hold(argument)), ...addedMessage],
    details: { message, compares },
  };
}

/** The runtime as a self-contained function finds it. The file puts it on `globalThis` when it loads. */
function sharedRuntime({ draft }: SiteWriter): Expression {
  draft.setupCalls.set("share", []);
  return member(GLOBAL_THIS, RUNTIME_GLOBAL);
}

/** `try { invocation } catch (e) { … threw(e, …siteArguments) … }`. `useAnswer` writes what is done with that result. */
function reportingErrors(
  site: SiteWriter,
  invocation: Statement,
  siteArguments: Expression[],
  useAnswer: (answer: Expression) => Statement[],
): Statement {
  const error = site.draft.freshName();
  const answerFrom = (threw: Expression): Statement[] => useAnswer(code.call(threw, [name(error), ...siteArguments]));
  if (site.hasRuntime) return code.tryCatch([invocation], error, answerFrom(site.runtimeExport("threw")));

  // A function that was sent to a worker as text finds no runtime there, and rethrows the error as it is.
  const runtime = sharedRuntime(site);
  const rethrow = code.onlyIf(code.not(runtime), { kind: "throw", value: name(error) });
  return code.tryCatch([invocation], error, [rethrow, ...answerFrom(member(runtime, "threw"))]);
}

const pauseAndResume = (resume: string, answer: Expression): Statement[] => [
  evaluate(assign(resume, answer)),
  pauseThen(resume),
];
