// The functions that code built with version 0.1 calls. The compiler no longer emits these calls, but published
// libraries contain them. In the examples, `site` is an object literal such as
// `{ id, file, line, column, expression }`.
import { throwFailure } from "../api/error.ts";
import { createFailure, createTrace, notifyAndMaybeThrow, type Findings } from "../failure.ts";
import { hub } from "../listeners/hub.ts";
import { report } from "../report/report.ts";
import type { Operand } from "../types.ts";
import { attachFailure } from "./adopted-error.ts";

type LegacySite = Findings["site"];

/** An entry is `false` if short-circuiting skipped that part of the condition. */
type LegacyValues = ([expression: string, value: unknown] | false)[];

const toOperands = (values: LegacyValues): Operand[] =>
  values.flatMap((entry) => (entry ? [{ expression: entry[0], value: entry[1] }] : []));

/**
 * Reports a failed check. Throws if the listeners ask for that, and otherwise returns whether to pause in the debugger.
 *
 *     b = !(a = order.paid) && failed(site, [["order.paid", a]], "not paid"); if (b) debugger;
 */
export function failed(site: LegacySite, values: LegacyValues, message?: unknown, detail?: unknown): boolean {
  return notifyAndMaybeThrow(createFailure({ site, values: toOperands(values), message, detail }), failed);
}

/**
 * Reports a failed check that always throws. Throwing is a separate step, so that the caller can first read `pause`.
 *
 *     try { !(a = order.paid) && (b = fatal(site, [["order.paid", a]]), pause = b.pause, b.raise()); }
 *     finally { if (pause) debugger; }
 */
export function fatal(
  site: LegacySite,
  values: LegacyValues,
  message?: unknown,
  detail?: unknown,
): { pause: boolean; raise(): never } {
  const failure = createFailure({ site, values: toOperands(values), message, detail, fatal: true });
  const pending = {
    pause: hub.tell(failure) === "break",
    raise: (): never => throwFailure(failure, report(failure), pending.raise),
  };
  return pending;
}

/**
 * Passes a trace to the listeners.
 *
 *     traced(site, "loaded");
 */
export function traced(site: LegacySite, message?: unknown, detail?: unknown): void {
  hub.write(createTrace({ site, message, detail }));
}

/**
 * Reports that an adopted function threw `error`. Returns whether to pause in the debugger before rethrowing it.
 *
 *     try { assert.equal(a = order.lines, 1); }
 *     catch (e) { if (adopted(e, site, [["order.lines", a]], undefined, true)) debugger; throw e; }
 */
export function adopted(
  error: unknown,
  site: LegacySite,
  values: LegacyValues,
  message: unknown,
  isNodeAssert = false,
): boolean {
  const failure = attachFailure(error, { site, values: toOperands(values), message }, isNodeAssert, true);
  return failure !== undefined && hub.tell(failure, true) === "break";
}
