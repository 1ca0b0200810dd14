// Where an adopted function's rule is not known, it still decides, and the runtime hears of it only when it throws:
//
//   check(size > 3, text());
//   a = size > 3; b = text();
//   try { check(a, b); } catch (e) { c = threw(e, "site", size, b); debugger; c(); }
//
// The arguments come first, since an error that is thrown while they are evaluated is no failure of the check.
import { RUNTIME_GLOBAL, type SiteDetails } from "../../../runtime/emitted/site-code.ts";
import { isResultUsed } from "../../analysis/position.ts";
import { isPlainTest, messageIndex } from "../../analysis/sites.ts";
import type { Expression, Statement } from "../../plan.ts";
import type { AdoptedCheck } from "../../settings/checks.ts";
import { child, inner, isMember, lastName, suspends } from "../../syntax/tree.ts";
import * as code from "../code.ts";
import { isSpread } from "../operands.ts";
import type { Check } from "./check.ts";
import { pauseThen } from "./endings.ts";
import { rewriteKnown } from "./known.ts";
import { calleeAgain } from "./operands.ts";

const { array, assign, block, evaluate, literal, member, name, original, returning, zeroed } = code;

const GLOBAL = name("globalThis");

/** The call's arguments, taken apart from the call. */
interface Arguments {
  /** Evaluates them in order, as the items of a list. */
  evaluation: Expression[];
  /** Gives them again. */
  again: Expression[];
  details: SiteDetails;
}

function isEquality({ call }: Check): boolean {
  const { node } = inner(child(call.path, "callee"));
  const called = (call.check as AdoptedCheck).name ?? lastName(node) ?? "";
  return /equal|eq$/i.test(called) && !/not|less|greater/i.test(called);
}

export function captureOperands(check: Check): void {
  const { call, capture } = check;
  const [first, second] = call.args.slice(call.first, call.first + call.subjects);
  if (!first || !capture) return;
  // A helper may well throw for a value that is truthy.
  const isCertain = isPlainTest(call);
  if (call.shape === "condition" && !isSpread(call, call.first))
    return capture.condition(first, { isTruthy: false, isCertain });
  capture.value(first);
  if (!second) return;
  capture.value(second);
  if (isEquality(check) && !isSpread(call, 0) && !isSpread(call, 1)) capture.pair(first, second);
}

function argumentsOf(check: Check, holdsAll: boolean): Arguments {
  const { call, record } = check;
  const { args } = call;
  const at = messageIndex(call);
  const compares = call.shape === "condition" && args.length > 0 ? undefined : true;
  if (args.some((_, index) => isSpread(call, index))) {
    const list = check.temporaries.take();
    const spread = (value: Expression): Expression[] => [{ kind: "spread", value }];
    const message = record.slotOf(member(name(list), at));
    return {
      evaluation: spread(assign(list, array(args.map(original)))),
      again: spread(name(list)),
      details: { message, compares },
    };
  }
  const message = args[at] && record.slotOf(record.hold(args[at]));
  // Given no message, Node would walk the stack and read the file, and find generated code to quote.
  const isBare = (call.check as AdoptedCheck).isNode && !compares && args.length === 1;
  const placeholder = isBare ? [literal(check.runtime ? "" : call.site.expression)] : [];
  const again = holdsAll ? [...args.map((arg) => record.hold(arg)), ...placeholder] : [];
  return { evaluation: [...args.map(original), ...placeholder], again, details: { message, compares } };
}

const isOptional = ({ call }: Check): boolean => call.path.node.type === "OptionalCallExpression";

/** A function that is sent elsewhere as text finds no runtime there, and its error goes on as it is. */
function sharedRuntime({ build }: Check): Expression {
  build.draft.announcements.set("share", []);
  return member(GLOBAL, RUNTIME_GLOBAL);
}

const kindOf = ({ call }: Check): "node" | "helper" => ((call.check as AdoptedCheck).isNode ? "node" : "helper");

function catching(
  check: Check,
  body: Statement,
  evidence: Expression[],
  use: (answer: Expression) => Statement[],
): Statement {
  const error = check.build.draft.freshName();
  const runtime = check.runtime?.() ?? sharedRuntime(check);
  const guard = check.runtime ? [] : [code.onlyIf(code.not(runtime), { kind: "throw", value: name(error) })];
  const answer = code.call(member(runtime, "threw"), [name(error), ...evidence]);
  return { kind: "try", body: block(body), handler: { name: error, body: block(...guard, ...use(answer)) } };
}

const pauseAt = (resume: string, answer: Expression): Statement[] => [
  evaluate(assign(resume, answer)),
  pauseThen(resume),
];

function asStatements(check: Check, callee: Expression, returns: boolean): Statement[] {
  const { call, record, temporaries } = check;
  const { evaluation, again, details } = argumentsOf(check, true);
  const steps = evaluation.flatMap((item, index) => {
    if (item.kind === "spread") return item.value;
    return call.args[index] && !record.withoutStoring(call.args[index]) ? item : [];
  });
  const lingering = temporaries.lingering();
  const resume = temporaries.take();
  const body = (returns ? returning : evaluate)({
    kind: "call",
    callee,
    args: again,
    origin: code.targetOf(call.path.node),
  });
  return [
    ...[...zeroed(record.skippable), ...steps].map(evaluate),
    catching(check, body, check.evidence(kindOf(check), details), (answer) => pauseAt(resume, answer)),
    ...(returns ? [] : zeroed(lingering).map(evaluate)),
  ];
}

/** In an arrow that takes all it needs as parameters: what a closure captures is allocated on every call. */
function inArrow(check: Check, isPausedLater: boolean): Expression {
  const { draft } = check.build;
  const { evaluation, details } = argumentsOf(check, false);
  const [site, ...values] = check.evidence(kindOf(check), details) as [Expression, ...Expression[]];
  const given = evaluation.map((item) => (item.kind === "spread" ? item.value : item));
  const params = [...given, ...values].map(() => draft.freshName());
  const args = evaluation.map(({ kind }, index): Expression =>
    kind === "spread" ? { kind, value: name(params[index]!) } : name(params[index]!),
  );
  const evidence = [site, ...params.slice(given.length).map(name)];
  const resume = draft.freshName();
  const callee = original(child(check.call.path, "callee"));
  const invocation: Expression = { kind: "call", callee, args, optional: isOptional(check) };
  const body = isPausedLater
    ? catching(check, evaluate(invocation), evidence, (answer) => [returning(answer)])
    : catching(check, returning(invocation), evidence, (answer) => pauseAt(resume, answer));
  return code.call({ kind: "arrow", params: isPausedLater ? params : [...params, resume], body: block(body) }, [
    ...given,
    ...values,
  ]);
}

/** `apply(callee, receiver, [arguments], "site", …)`, which has no branch. */
function throughRuntime(check: Check): Expression {
  const callee = child(check.call.path, "callee");
  const receiver =
    isMember(inner(callee).node) && !check.build.settings.audit
      ? check.record.hold(child(inner(callee), "object"))
      : code.UNDEFINED;
  const { evaluation, details } = argumentsOf(check, false);
  const orReflect = (): Expression =>
    code.call(member(array([sharedRuntime(check), member(GLOBAL, "Reflect")]), "find"), [member(GLOBAL, "Boolean")]);
  const args = [
    original(callee),
    receiver,
    array(evaluation),
    ...check.evidence(kindOf(check), { ...details, isOptional: isOptional(check) || undefined }),
  ];
  return check.tell("apply", args, check.runtime?.() ?? orReflect());
}

export function rewriteAdopted(check: Check): void {
  const { call, ending, style, record, build } = check;
  captureOperands(check);
  if (check.runtime && rewriteKnown(check)) return;
  const callee = ending?.isWhole && !isOptional(check) && calleeAgain(child(call.path, "callee"));
  // React Compiler refuses a `try` inside another, and miscompiles some in a callback.
  const refusesTry = style.react !== undefined && (!callee || style.react.isInCallback);
  const isApplied = style.isFlat || refusesTry || suspends(child(call.path, "callee"));
  if (callee && !isApplied) return build.endings.replace(ending, asStatements(check, callee, ending.returns));

  const isPausedLater = !isApplied && ending !== undefined && !isResultUsed(call.path);
  let value = isApplied ? throughRuntime(check) : inArrow(check, isPausedLater);
  if (isPausedLater) value = assign(build.endings.pauseAfter(ending, check.temporaries, true), value);
  check.replaceWith(check.inOrder(...zeroed(record.skippable), value), isPausedLater);
}
