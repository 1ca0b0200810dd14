// Writes "if the test has failed, tell the runtime" for the forms whose test is inline. Everything but the test is
// evaluated only on failure. There are three ways to write it, for `assert(qty > this.min, format(sku))`:
//
//   As a statement:        if (!(qty > (a = this.min))) if (tripped("site", qty, a, format(sku))) debugger;
//   Inside an expression:  !(qty > (a = this.min)) && tripped("site", qty, a, format(sku)) && (() => { debugger; })()
//   Without a branch:      b = !(qty > (a = this.min)), b &&= check(true, "site", qty, a, format(sku))
import type { Expression, Statement } from "../plan.ts";
import { isResultUsed } from "../syntax/position.ts";
import { hasAwaitOrYield } from "../syntax/tree.ts";
import * as code from "./code.ts";
import { failureArguments, type Notes } from "./notes.ts";
import { pauseThen, type EndingStatement } from "./pauses.ts";
import type { SiteWriter } from "./site-writer.ts";

const { and, assign, evaluate, literal, name, onlyIf, resetToZero } = code;

export interface InlineTest extends Notes {
  /** Evaluated before the test. */
  before?: Expression[];
  /** Absent for a check that always fails. */
  hasFailed?: Expression;
  /** The value of the whole check, if that is not `undefined`. */
  result?: Expression;
}

export function emitFailureBranch(site: SiteWriter, test: InlineTest): void {
  const { ending } = site;
  if (ending?.isWhole) return site.replaceEnding(ending, asStatements(site, test, ending));

  const { before = [], result } = test;
  const steps = site.isBranchless ? withoutBranches(site, test) : [asExpression(site, test)];
  const value = site.inOrder(...resetToZero(site.values.skippable), ...before, ...steps, ...(result ? [result] : []));
  const needsVoid = !result && isResultUsed(site.call.path);
  site.replaceCall(needsVoid ? code.discard(value) : value, { isClearedLater: ending !== undefined });
}

/** `value === null || value === undefined`. `== null` would also be true for `document.all`. */
export function isNullish(evaluation: Expression, sameValue: Expression, isBranchless: boolean): Expression {
  if (isBranchless)
    return code.call(code.member(code.array([literal(null), code.UNDEFINED]), "includes"), [evaluation]);
  return code.or(code.binary(evaluation, "===", literal(null)), code.binary(sameValue, "===", code.UNDEFINED));
}

/** Whether the check throws even after a pause. The runtime then returns a function, which the emitted code calls. */
const mustResume = ({ call }: SiteWriter): boolean => ["fatal", "node", "helper"].includes(call.check.failure);

/** The runtime has a second version of each entry point, for calls of adopted functions. */
const entryPoint = ({ call }: SiteWriter, base: "tripped" | "check"): string =>
  call.check.isWrittenToRun ? `${base}Adopted` : base;

const reportFailure = (site: SiteWriter, test: InlineTest): Expression =>
  site.callRuntime(entryPoint(site, "tripped"), failureArguments(site, site.call.check.failure, test));

function asStatements(site: SiteWriter, test: InlineTest, { returns }: EndingStatement): Statement[] {
  const { before = [], hasFailed, result = code.UNDEFINED } = test;
  const toClear = site.temporaries.toClear();
  const resume = mustResume(site) ? site.temporaries.take() : undefined;
  const report = reportFailure(site, test);
  const onFailure = onlyIf(resume ? assign(resume, report) : report, pauseThen(resume));
  return [
    ...[...resetToZero(site.values.skippable), ...before].map(evaluate),
    hasFailed ? onlyIf(hasFailed, onFailure) : onFailure,
    ...(returns ? [code.returning(result)] : resetToZero(toClear).map(evaluate)),
  ];
}

function asExpression(site: SiteWriter, test: InlineTest): Expression {
  const onFailure = withPause(site, reportFailure(site, test));
  return test.hasFailed ? and(test.hasFailed, onFailure) : onFailure;
}

/** Pauses after the statement if the check ends one. Otherwise it pauses in an arrow function, one frame deeper. */
function withPause(site: SiteWriter, report: Expression): Expression {
  const { ending, temporaries, context } = site;
  if (ending) return assign(context.pauses.addAfter(ending, temporaries, mustResume(site)), report);
  const pause = code.iife(code.block(code.DEBUGGER));
  if (!mustResume(site)) return and(report, pause);
  const resume = temporaries.take();
  return and(assign(resume, report), code.call(name(resume), [pause]));
}

function withoutBranches(site: SiteWriter, test: InlineTest): Expression[] {
  const { hasFailed, lazy = [] } = test;
  const argumentsFor = (isDeferred?: true): Expression[] =>
    failureArguments(site, site.call.check.failure, test, isDeferred);
  const checkCall = (failed: Expression, isDeferred?: true): Expression =>
    site.callRuntime(entryPoint(site, "check"), [failed, ...argumentsFor(isDeferred)]);
  if (!hasFailed || lazy.length === 0) return [checkCall(hasFailed ?? literal(true))];

  // The message must still run only on failure. React Compiler and the coverage tools each object to some ways of
  // writing that, so there are three.
  if (site.react?.isInTry && !lazy.some(hasAwaitOrYield)) {
    // check(failed, "site", () => [message])
    return [checkCall(hasFailed, true)];
  }
  if (site.react) {
    // when(failed)?.(true, "site", message)
    const checkIfFailed = code.call(site.runtimeExport("when"), [hasFailed]);
    return [{ ...site.mappedCall(checkIfFailed, [literal(true), ...argumentsFor()]), optional: true }];
  }
  // a = failed, a &&= check(true, "site", message)
  const variable = site.temporaries.take();
  return [assign(variable, hasFailed), { kind: "assignIfSet", name: variable, value: checkCall(literal(true)) }];
}
