// What transformed code calls. It is not for users, but published libraries hold these calls:
// a name or a parameter here can be added, and never changed or removed.
import { raise } from "./error.ts";
import { createFailure, createTrace, settle, type EmittedSite, type ValuesWithGaps, withoutGaps } from "./failure.ts";
import { hub } from "./hub.ts";
import { report } from "./report.ts";

export { adopted } from "./adopted.ts";
export { audit } from "./audit.ts";
export { differ, differLoosely, same, sameLoosely } from "./equality.ts";
export { canWatch, decided, noted, search, watchEvery, watchSome } from "./searches.ts";
export { redacting } from "./sites.ts";
export { apply, checkAdopted, share, threw, trippedAdopted } from "./tripped-adopted.ts";
export { check, tracedAt, tripped, when } from "./tripped.ts";
export { violated } from "./violated.ts";

// What code from 0.1 calls, beside `adopted` and `violated`.

/** A check failed. Throws if the listeners say so, and otherwise returns whether to pause. */
export function failed(site: EmittedSite, values: ValuesWithGaps, message?: unknown, detail?: unknown): boolean {
  return settle(createFailure(site, withoutGaps(values), message, detail, false), failed);
}

/** A check that always throws failed. It takes two steps, so that the caller can pause between them. */
export function fatal(
  site: EmittedSite,
  values: ValuesWithGaps,
  message?: unknown,
  detail?: unknown,
): { pause: boolean; raise(): never } {
  const failure = createFailure(site, withoutGaps(values), message, detail, true);
  const pending = {
    pause: hub.tell(failure) == "break",
    raise: (): never => raise(failure, report(failure), pending.raise),
  };
  return pending;
}

/** `trace` was called. */
export function traced(site: EmittedSite, message?: unknown, detail?: unknown): void {
  hub.write(createTrace(site, message, detail));
}
