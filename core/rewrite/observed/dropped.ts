// A check that release drops, as an observed one. What release evaluates stays outside the shield, as it is:
//
//   verify(queue.shift(), `no job for ${name}`)
//   !(a = queue.shift()) && watch.on && saw(((name, a) => { try { return ["site", a, `no job for ${name}`]; } … })(name, a)), a
import { isResultUsed } from "../../analysis/position.ts";
import { isPlainTest, messageIndex, type Call } from "../../analysis/sites.ts";
import type { Expression, Statement } from "../../plan.ts";
import { NON_NULL } from "../../settings/checks.ts";
import { child, inner, type Path } from "../../syntax/tree.ts";
import * as code from "../code.ts";
import type { Build } from "../debug/build.ts";
import { Check } from "../debug/check.ts";
import { argumentsOf } from "../debug/guarded.ts";
import { useOf } from "../debug/non-null.ts";
import { calleeAgain } from "../debug/operands.ts";
import { isNullish, notesOf } from "../debug/own.ts";
import { shielded, Split } from "./shield.ts";

const { and, array, assign, block, evaluate, member, name, not, onlyIf, original, returning, UNDEFINED } = code;

/** Gives each argument's value inside the shield, and has what must come before the shield. */
interface Operands {
  before: Expression[];
  /** The temporaries that are set only if there was an observer in time. */
  guards: Expression[];
  valueOf(argument: Path): Expression;
}

const isOn = (check: Check): Expression => member(member(check.runtime!(), "watch"), "on");

function record(check: Check, argument: Path): void {
  const { call, capture } = check;
  const { kind } = call.check;
  const isCondition = call.shape === "condition" && kind !== "defined" && kind !== NON_NULL;
  const index = call.args.indexOf(argument) - call.first;
  if (index < 0 || index >= call.subjects) return;
  if (isCondition) capture?.condition(argument, { isTruthy: false, isCertain: isPlainTest(call) });
  else capture?.value(argument);
}

/** An argument that release drops, and that stands before one which it keeps, is evaluated in its turn. */
function operandsOf(check: Check, split: Split, kept: Path[]): Operands {
  const { call, record: values } = check;
  const operands: Omit<Operands, "valueOf"> = { before: [], guards: [] };
  const known = new Map<Path, Expression>();
  for (const argument of call.args.slice(0, call.args.indexOf(kept.at(-1)!) + 1)) {
    if (kept.includes(argument)) {
      record(check, argument);
      operands.before.push(original(argument));
      known.set(argument, values.hold(argument));
    } else if (!values.withoutStoring(argument)) {
      const later = split.take();
      const evaluated = check.tell("early", [{ kind: "arrow", body: block(returning(original(argument))) }]);
      operands.before.push(assign(later, and(isOn(check), evaluated)));
      operands.guards.push(name(later));
      known.set(argument, code.call(name(later), []));
    } else {
      record(check, argument);
      known.set(argument, values.hold(argument));
    }
  }
  return { ...operands, valueOf: (argument) => known.get(argument) ?? original(argument) };
}

/** The arguments that are evaluated only on failure, and passed after the values. */
function notesFor(check: Check, { valueOf }: Operands): ReturnType<typeof notesOf> & { paths: Path[] } {
  const { call } = check;
  const from = messageIndex(call);
  const paths = check.isNameless ? [] : call.args.slice(from, from + (call.check.kind === "adopted" ? 1 : 2));
  const isInPlace = paths.every((path) => valueOf(path).kind === "original");
  return { paths, ...(isInPlace ? notesOf(check, paths) : { notes: paths.map(valueOf) }) };
}

/** For our own checks, and for adopted ones that are known to test a condition. Those are not called at all. */
function testing(check: Check, split: Split, operands: Operands, kept: Path[]): Expression[] {
  const { call, record: values } = check;
  const { kind } = call.check;
  const condition = call.subjects > 0 ? call.args[call.first] : undefined;
  const isOutside = condition !== undefined && kept.includes(condition);
  const steps: Statement[] = [];
  if (condition && operands.valueOf(condition).kind === "original") record(check, condition);

  // A message that comes first is evaluated first, as it would be for the helper.
  const [message] = call.args;
  const isFirst = call.first > 0 && !check.isNameless && operands.valueOf(message!).kind === "original";
  if (isFirst && !values.withoutStoring(message!)) steps.push(evaluate(original(message!)));
  const { paths, ...notes } = isFirst
    ? { paths: [message!], notes: [values.hold(message!)] }
    : notesFor(check, operands);
  const [site, ...rest] = argumentsOf(check, { kind: "check", ...notes }) as [Expression, ...Expression[]];
  const failure = returning(array([site, ...rest]));

  const value = condition ? operands.valueOf(condition) : UNDEFINED;
  const wantsValue = kind === "defined" || kind === NON_NULL;
  const hasFailed = wantsValue ? isNullish(value, value, false) : not(value);
  steps.push(isOutside || !condition ? failure : onlyIf(hasFailed, failure));
  const used = call.args.filter(
    (argument) => argument === condition || paths.includes(argument) || operands.valueOf(argument).kind !== "original",
  );
  if (kind !== NON_NULL) check.keepOnly(used, false);
  return [...(isOutside ? [hasFailed] : []), isOn(check), shielded(check, split, site, steps, [])];
}

/** Any other adopted function decides for itself. Once its arguments are there, an exception is its way to fail. */
function calling(check: Check, split: Split, operands: Operands, callee: Expression): Expression[] {
  const { call, record: values } = check;
  const isNode = call.check.kind === "adopted" && call.check.isNode;
  // Only Node's last argument is known to be a message.
  const args = isNode && check.isNameless ? call.args.slice(0, call.subjects) : call.args;
  for (const argument of args) if (operands.valueOf(argument).kind === "original") record(check, argument);
  const list = split.take();
  const message = args[messageIndex(call)];
  const text = message && (values.withoutStoring(message) ?? member(name(list), messageIndex(call)));
  const notes = text && !check.isNameless ? [text] : [];
  const [site, ...rest] = argumentsOf(check, { kind: "check", notes }) as [Expression, ...Expression[]];
  const given: Expression = { kind: "spread", value: assign(list, array(args.map(operands.valueOf))) };
  const invocation: Expression = {
    kind: "call",
    callee,
    args: [given],
    optional: call.path.node.type === "OptionalCallExpression",
  };
  check.keepOnly(
    call.args.filter((argument) => args.includes(argument) || operands.valueOf(argument).kind !== "original"),
    true,
  );
  const onThrow = onlyIf(name(list), returning(array([site, ...rest])));
  return [isOn(check), shielded(check, split, site, [evaluate(invocation)], [onThrow])];
}

function isTested(call: Call): boolean {
  return call.check.kind !== "adopted" || isPlainTest(call) || (call.shape === "message" && call.check.isNode);
}

/**
 * The callee is written before the arguments, and is called after those that release evaluates. A plain chain of names
 * is written again. Any other callee stays in its place, inside an arrow that forwards the arguments later:
 *
 *     f = watch.on && ((...args) => assert?.equal(...args))
 */
function calleeOf(check: Check, split: Split, kept: Path[]): Omit<Operands, "valueOf"> & { value: Expression } {
  const path = child(check.call.path, "callee");
  const value = kept.length === 0 ? original(path) : calleeAgain(path);
  if (value) return { value, before: [], guards: [] };
  const forwarder = split.take();
  const rest = check.build.draft.freshName();
  const optional = check.call.path.node.type === "OptionalCallExpression";
  const args: Expression[] = [{ kind: "spread", value: name(rest) }];
  const body = block(returning({ kind: "call", callee: original(path), args, optional }));
  return {
    value: name(forwarder),
    before: [assign(forwarder, and(isOn(check), { kind: "arrow", rest, body }))],
    guards: [name(forwarder)],
  };
}

/** `kept` are the arguments that release evaluates. */
export function observeDropped(call: Call, kept: Path[], build: Build, runtime: () => Expression): void {
  const split = new Split(call.path, build);
  const check = new Check(call, build, runtime, split);
  const { kind } = call.check;
  const callee = isTested(call) ? undefined : calleeOf(check, split, kept);
  const operands = operandsOf(check, split, kept);
  const [first] = call.args;
  const value = first && (kind === "verify" || kind === "defined" || kind === NON_NULL) && operands.valueOf(first);
  const result = value && kind === NON_NULL ? useOf(check, inner(first), value) : value;
  const skippable = [...check.record.skippable];

  split.isInside = true;
  const tests = callee ? calling(check, split, operands, callee.value) : testing(check, split, operands, kept);
  const before = [...(callee?.before ?? []), ...operands.before];
  const guards = [...(callee?.guards ?? []), ...operands.guards];
  const steps = [...code.zeroed(skippable), ...before, [...guards, ...tests].reduce(and)];
  const whole = check.inOrder(...steps, ...(result ? [result] : []));
  check.replaceWith(!result && isResultUsed(call.path) ? code.discard(whole) : whole);
}
