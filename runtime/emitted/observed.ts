// The functions that an observed build calls. An observed build is a release build that evaluates its checks while an
// observer is attached. It must behave like the release build, whatever the checks find.
//
// Nothing here may import the report code, which would then be part of every production bundle that uses `observe`.
import { cloneableFailure, isAlwaysCloneable } from "../api/cloneable-failure.ts";
import { AssertionError, defineHidden } from "../api/error.ts";
import { createFailure, type Findings } from "../findings.ts";
import { HUB_KEY, type GlobalWithHub } from "../listeners/hub-key.ts";
import { watch } from "../observers/watch.ts";
import { attempt } from "../platform/attempt.ts";
import { ownValue } from "../report/reflect.ts";
import type { Failure, FailureWithHints } from "../types.ts";
import { parseSite, readSite } from "./read-site.ts";

/**
 * Notifies the observers and listeners. Their verdicts and exceptions are ignored, so they cannot affect the program.
 */
function notifyIgnoringVerdict(failure: Failure, isAdopted: boolean, entryPoint: Function): void {
  attempt(() => (globalThis as GlobalWithHub)[HUB_KEY]?.tell(failure, isAdopted, entryPoint));
}

/** What is known of a failure without its recorded values: the site, and the message if that is a constant. */
function findingsWithoutValues(siteString: string): Findings {
  const { site, details } = parseSite(siteString);
  return { site, message: Array.isArray(details.message) ? details.message[0] : undefined };
}

/** Reports a check whose condition was false. `values` are the recorded values, if there are any. */
export function reportValues(siteString: string, values: unknown[] | undefined, entryPoint: Function): void {
  let findings: Findings;
  try {
    findings = values ? readSite(siteString, values) : findingsWithoutValues(siteString);
  } catch (exception) {
    // Joining the parts of a template message converts values to strings, which can throw.
    return reportException(siteString, "(thrown)", exception, entryPoint);
  }
  notifyIgnoringVerdict(createFailure(findings), false, entryPoint);
}

/** Reports a check that threw, or whose promise was rejected. The exception is the only value, under `label`. */
export function reportException(siteString: string, label: string, exception: unknown, entryPoint: Function): void {
  const findings = { ...findingsWithoutValues(siteString), values: [{ expression: label, value: exception }] };
  notifyIgnoringVerdict(createFailure(findings), false, entryPoint);
}

/**
 * Receives the result of a check in code that version 0.3 emitted. Later versions emit calls of `observedSite`.
 *
 *     // assert(qty > 0);
 *     watch.on && saw(((qty) => {
 *       try { if (!(qty > 0)) return [SITE, qty]; } catch (e) { return [true, SITE, e]; }
 *     })(qty));
 */
export function saw(result: [string, ...unknown[]] | [true, string, unknown] | undefined): void {
  if (!result) return;
  if (result[0] === true) reportException(result[1], "(thrown)", result[2], saw);
  else reportValues(result[0], result.slice(1), saw);
}

/**
 * Evaluates an argument now, and returns a function that later gives its value or throws its exception. This keeps the
 * order of evaluation when a later argument has a side effect, and so runs outside the check's `try`.
 *
 *     // assert.equal(item.qty, queue.shift());
 *     a = watch.on && early(() => item.qty), b = queue.shift(), a && watch.on && s.run(… a() … b …);
 */
export function early(evaluate: () => unknown): () => unknown {
  try {
    const value = evaluate();
    return () => value;
  } catch (exception) {
    return () => {
      throw exception;
    };
  }
}

/**
 * Reports the error of an adopted call that the release build keeps, and returns that error.
 *
 *     // assert.ok(item);
 *     try { assert.ok(item); } catch (e) { throw keptThrew(e, SITE, item); }
 */
export function keptThrew(error: unknown, siteString: string, ...args: unknown[]): unknown {
  // The error may come from another check that ran during this call, or from evaluating an argument.
  const isFromElsewhere =
    ownValue(error, "failure") ||
    (parseSite(siteString).kind === "node" && ownValue(error, "code") !== "ERR_ASSERTION");
  if (isFromElsewhere) return error;
  const failure = createFailure({ ...readSite(siteString, args), fatal: true });
  attempt(() => defineHidden(error as object, "failure", cloneableFailure(failure)));
  if (watch.on) notifyIgnoringVerdict(failure, true, keptThrew);
  return error;
}

/**
 * Returns the site and the values of a failed `invariant`, which `violated` adds to its failure.
 *
 *     // invariant(qty > 0, "empty");
 *     if (!(qty > 0)) violated("k3f9x2ab", "empty", undefined, where(SITE, qty));
 */
export function where(siteString: string, ...args: unknown[]): Partial<FailureWithHints> {
  const findings = readSite(siteString, args);
  const { id, site, values } = createFailure(findings);
  // `violated` puts these rows on its error as they are, so the error can be cloned only if they can.
  // `toJSON` keeps the hidden values in `JSON.stringify(error.failure)`.
  for (const row of values.filter(({ value }) => !isAlwaysCloneable(value))) {
    Object.defineProperty(row, "value", { enumerable: false });
    defineHidden(row, "toJSON", () => ({ ...row, value: row.value }));
  }
  // The observers need the file's `redact` option, to know which of these values to hide.
  const redact = findings.hints?.redact;
  return { id, site, values, ...(redact !== undefined && { hints: { redact } }) };
}

/**
 * Wraps a built-in check that the release build keeps as an ordinary call. Such a call does not know its site, so the
 * wrapper supplies the site to the observers and to the error.
 *
 *     // assert(item);
 *     sited(assert, SITE, item)(item);
 */
export function sited(check: Function, siteString: string, ...args: unknown[]): Function {
  return function checkWithSite(...callArguments: unknown[]): unknown {
    const enclosingCheck = watch.kept;
    watch.kept = { findings: () => where(siteString, ...args), entry: checkWithSite };
    try {
      return check(...callArguments);
    } catch (error) {
      if (error instanceof AssertionError && !error.failure.id) {
        const { id, site } = where(siteString, ...args);
        Object.assign(error.failure, { id, site });
        Error.captureStackTrace?.(error, checkWithSite);
      }
      throw error;
    } finally {
      watch.kept = enclosingCheck;
    }
  };
}
