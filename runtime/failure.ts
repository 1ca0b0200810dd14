import { hide, raise } from "./error.ts";
import { hub } from "./hub.ts";
import { report } from "./report.ts";
import { show } from "./show.ts";
import type { Failure, Hints, Site } from "./types.ts";

/** A site as emitted code spells it. Code that was not transformed has none. */
export type EmittedSite = (Site & { id: string }) | undefined;

/** Values as emitted code spells them. A part that was short-circuited away is falsy. */
export type EmittedValues = ([expression: string, value: unknown] | false)[];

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
  if (message != null) failure.message = typeof message == "string" ? message : show(message);
  if (detail !== undefined) failure.detail = detail;
  for (const entry of captured) {
    if (!entry) continue;
    const [expression, value] = entry;
    const isRepeat = failure.values.some((seen) => seen.expression == expression && Object.is(seen.value, value));
    if (!isRepeat) failure.values.push({ expression, value });
  }
  return failure;
}

/** Tells the listeners and throws if they say so, from the caller of `entry`. Returns whether to pause. */
export function settle(failure: Failure, entry: Function): boolean {
  const verdict = hub.tell(failure);
  if (verdict == "throw") raise(failure, report(failure), entry);
  return verdict == "break";
}
