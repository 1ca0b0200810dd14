// The code for a check whose test is inline. All else is evaluated only when it fails:
//
//   assert(qty > this.min, `bad ${sku}`);
//   if (!(qty > (a = this.min))) if (tripped("site", qty, a, `bad ${sku}`)) debugger;
//
// Inside an expression:   !(…) && tripped(…) && (() => { debugger; })()
// With no branch:         check(!(…), "site", qty, a)
import { isResultUsed } from "../../analysis/position.ts";
import type { SiteDetails, SiteKind } from "../../../runtime/emitted/site-code.ts";
import type { Expression, Statement } from "../../plan.ts";
import { suspends, type Path } from "../../syntax/tree.ts";
import * as code from "../code.ts";
import type { Check } from "./check.ts";
import { pauseThen, type Ending } from "./endings.ts";

const { and, assign, block, evaluate, literal, name, onlyIf, zeroed } = code;

export interface Guarded {
  kind: SiteKind;
  /** Evaluated first. */
  before?: Expression[];
  /** Absent for a check that always fails. */
  hasFailed?: Expression;
  /** The message and what follows it, evaluated only on failure. */
  notes?: Expression[];
  /** The user's code in `notes`, if evaluating it could be noticed. */
  lazy?: Path[];
  /** What the check gives, if not `undefined`. */
  result?: Expression;
  details?: SiteDetails;
}

const isFatal = ({ kind }: Guarded): boolean => kind === "fatal" || kind === "node" || kind === "helper";

const entry = (base: "tripped" | "check", { kind }: Guarded): string =>
  kind === "node" || kind === "helper" || kind === "console" ? `${base}Adopted` : base;

/** The arguments for `tripped`. A plain string for a message goes into the site. */
export function argumentsOf(check: Check, { kind, notes = [], details }: Guarded, isDeferred?: true): Expression[] {
  const [first] = notes;
  const isConstant = kind !== "console" && notes.length === 1 && first!.kind === "literal";
  const message = isConstant
    ? check.record.slotOf(first!)
    : notes.length > 0 || kind === "console"
      ? check.record.args.length
      : undefined;
  const evidence = check.evidence(kind, { message, isDeferred, ...details });
  if (isDeferred) return [...evidence, { kind: "arrow", body: block(code.returning(code.array(notes))) }];
  return isConstant ? evidence : [...evidence, ...notes];
}

function asStatements(check: Check, guarded: Guarded, { returns }: Ending): Statement[] {
  const { before = [], hasFailed, result = code.UNDEFINED } = guarded;
  const lingering = check.temporaries.lingering();
  const resume = isFatal(guarded) ? check.temporaries.take() : undefined;
  const answer = check.tell(entry("tripped", guarded), argumentsOf(check, guarded));
  const failure = onlyIf(resume ? assign(resume, answer) : answer, pauseThen(resume));
  return [
    ...[...zeroed(check.record.skippable), ...before].map(evaluate),
    hasFailed ? onlyIf(hasFailed, failure) : failure,
    ...(returns ? [code.returning(result)] : zeroed(lingering).map(evaluate)),
  ];
}

function withBranches(check: Check, guarded: Guarded): Expression {
  const { ending, temporaries, build } = check;
  let failure = check.tell(entry("tripped", guarded), argumentsOf(check, guarded));
  const pause = code.callOnTheSpot(block(code.DEBUGGER));
  if (ending) failure = assign(build.endings.pauseAfter(ending, temporaries, isFatal(guarded)), failure);
  else if (!isFatal(guarded)) failure = and(failure, pause);
  else {
    const resume = temporaries.take();
    failure = and(assign(resume, failure), code.call(name(resume), [pause]));
  }
  return guarded.hasFailed ? and(guarded.hasFailed, failure) : failure;
}

function withoutBranches(check: Check, guarded: Guarded): Expression[] {
  const { hasFailed = literal(true), lazy = [] } = guarded;
  const { react } = check.style;
  const call = (test: Expression, isDeferred?: true): Expression =>
    check.tell(entry("check", guarded), [test, ...argumentsOf(check, guarded, isDeferred)]);
  if (lazy.length === 0 || !guarded.hasFailed) return [call(hasFailed)];
  // Three ways to put off the message, since each of React Compiler and the coverage tools notices some.
  if (react?.isInTry && !lazy.some(suspends)) return [call(hasFailed, true)];
  if (react) {
    const callee = code.call(code.member(check.runtime!(), "when"), [hasFailed]);
    return [{ ...(call(literal(true)) as Extract<Expression, { kind: "call" }>), callee, optional: true }];
  }
  const variable = check.temporaries.take();
  return [assign(variable, hasFailed), { kind: "assignIfSet", name: variable, value: call(literal(true)) }];
}

export function emitGuarded(check: Check, guarded: Guarded): void {
  const { ending, style, record, call } = check;
  if (ending?.isWhole) return check.build.endings.replace(ending, asStatements(check, guarded, ending));
  const steps = style.isFlat ? withoutBranches(check, guarded) : [withBranches(check, guarded)];
  const result = guarded.result ? [guarded.result] : [];
  const value = check.inOrder(...zeroed(record.skippable), ...(guarded.before ?? []), ...steps, ...result);
  const needsVoid = !guarded.result && isResultUsed(call.path);
  check.replaceWith(needsVoid ? code.discard(value) : value, ending !== undefined);
}
