import { hide, isError, raise } from "./error.ts";
import { hub } from "./hub.ts";
import { isString } from "./reflect.ts";
import { report } from "./report.ts";
import { withSecrets } from "./secrets.ts";
import { show } from "./show.ts";
import type { Failure, Hints, Site, TraceEntry } from "./types.ts";

/** A site as emitted code spells it. Code that was not transformed has none. */
export type EmittedSite = (Site & { id: string }) | undefined;

export type EmittedValues = [expression: string, value: unknown][];

/** Values as code from 0.1 spells them. A part that was short-circuited away is falsy. */
export type ValuesWithGaps = (EmittedValues[number] | false)[];

export const withoutGaps = (values: ValuesWithGaps): EmittedValues => values.filter((entry) => !!entry);

export function createFailure(
  emitted: EmittedSite,
  captured: EmittedValues,
  message: unknown,
  detail: unknown,
  fatal: boolean,
  hints?: Hints,
): Failure {
  const failure: Failure = { values: [], fatal };
  hide(failure, "hints", hints);
  if (emitted) {
    const { id, ...site } = emitted;
    failure.id = id;
    failure.site = site;
  }
  try {
    if (typeof message == "function") message = message();
    if (isError(message)) message = (failure.error = message).message;
  } catch (error) {
    // The failure is still the news, and the listeners must hear of it.
    message = error;
  }
  if (message != null) failure.message = isString(message) ? message : withSecrets(hints, () => show(message));
  if (detail !== undefined) failure.detail = detail;
  for (const [expression, value] of captured) {
    const isRepeat = failure.values.some((seen) => seen.expression == expression && Object.is(seen.value, value));
    if (!isRepeat) failure.values.push({ expression, value });
  }
  return failure;
}

export function createTrace(site: EmittedSite, message: unknown, detail: unknown, hints?: Hints): TraceEntry {
  const { id: _id, values: _values, fatal: _fatal, ...entry } = createFailure(site, [], message, detail, false, hints);
  return hide({ message: "", ...entry }, "hints", hints) as TraceEntry;
}

/** Tells the listeners and throws if they say so, from the caller of `entry`. Returns whether to pause. */
export function settle(failure: Failure, entry: Function): boolean {
  const verdict = hub.tell(failure);
  if (verdict == "throw") raise(failure, report(failure), entry);
  return verdict == "break";
}
