// What code from 0.1 calls, beside `violated`.
import { raise } from "../api/error.ts";
import { createFailure, createTrace, settle, type Findings } from "../failure.ts";
import { hub } from "../listeners/hub.ts";
import { report } from "../report/report.ts";
import type { Operand } from "../types.ts";
import { annotated } from "./adopted-error.ts";

type Site = Findings["site"];

/** A part that was short-circuited away is falsy. */
type Values = ([expression: string, value: unknown] | false)[];

const operandsOf = (values: Values): Operand[] =>
  values.flatMap((entry) => (entry ? [{ expression: entry[0], value: entry[1] }] : []));

/** A check failed. Throws if the listeners say so, and otherwise returns whether to pause. */
export function failed(site: Site, values: Values, message?: unknown, detail?: unknown): boolean {
  return settle(createFailure({ site, values: operandsOf(values), message, detail }), failed);
}

/** A check that always throws failed. It takes two steps, so that the caller can pause between them. */
export function fatal(
  site: Site,
  values: Values,
  message?: unknown,
  detail?: unknown,
): { pause: boolean; raise(): never } {
  const failure = createFailure({ site, values: operandsOf(values), message, detail, fatal: true });
  const pending = {
    pause: hub.tell(failure) === "break",
    raise: (): never => raise(failure, report(failure), pending.raise),
  };
  return pending;
}

/** `trace` was called. */
export function traced(site: Site, message?: unknown, detail?: unknown): void {
  hub.write(createTrace({ site, message, detail }));
}

/** An adopted function threw `error`, which the caller throws on. Returns whether to pause first. */
export function adopted(error: unknown, site: Site, values: Values, message: unknown, isNodeAssert = false): boolean {
  const failure = annotated(error, { site, values: operandsOf(values), message }, isNodeAssert, true);
  return failure !== undefined && hub.tell(failure, true) === "break";
}
