// The object through which one observed check runs, counts its runs and reports its failures. The examples call it `s`.
//
// Nothing here may import the report code, which would then be part of every production bundle that uses `observe`.
import { currentSubscribers, watch, type SiteCounter } from "../observers/watch.ts";
import { parseSite } from "./read-site.ts";
import { reportException, reportValues } from "./observed.ts";

/** Evaluates a check. It returns the values to report if the check failed, and otherwise `undefined`. */
type CheckFunction = (...args: unknown[]) => unknown[] | undefined;

class ObservedSite implements SiteCounter {
  failures = 0;
  /** Runs that were counted by `passed`. For the first site of a group, these are runs of the whole group. */
  passes = 0;
  /** Runs that were counted one at a time, by `run` and `explain`. */
  private evaluations = 0;
  declare firstOfGroup: ObservedSite;
  /** This site's number in its group, from 1. */
  declare position: number;

  constructor(readonly siteString: string) {}

  get id(): string {
    return parseSite(this.siteString).site.id;
  }

  get runs(): number {
    return this.evaluations + this.firstOfGroup.passes;
  }

  /**
   * Counts a run in which emitted code has tested the condition itself. Keep this small, so that V8 inlines it.
   *
   *     // verify(queue.shift());
   *     a = queue.shift(), watch.on && (!a ? s.run(…) : s.passed()), a;
   */
  passed(): void {
    this.passes++;
  }

  /**
   * Makes the check, and reports a failure or an exception.
   *
   *     // assert(item?.qty > 0);
   *     watch.on && s.run((item, a) => { if (!((a = item?.qty) > 0)) return [a, item]; }, undefined, item);
   */
  run(check: CheckFunction, self: unknown, ...args: unknown[]): void {
    this.evaluations++;
    evaluate(this, check, self, args, this.run);
  }

  /**
   * Is called for each site of a group after the group's quick test has stopped at the site with the number `failed`.
   * From that site on, the checks are made again, and this time they collect their values.
   *
   *     // assert(row >= 0); assert(row < size);
   *     a = 0; try { watch.on && (a = 1, row >= 0) && (a = 2, row < size) && (a = 0, s1.passed()); } catch {}
   *     a && s1.explain(a, (row) => { if (!(row >= 0)) return [row]; }, undefined, row);
   *     a && s2.explain(a, (row, size) => { if (!(row < size)) return [row, size]; }, undefined, row, size);
   */
  explain(failed: number, check: CheckFunction, self: unknown, ...args: unknown[]): void {
    this.evaluations++;
    if (this.position >= failed) evaluate(this, check, self, args, this.explain, this.position === failed);
  }

  /**
   * Returns the result of a call that only the observed build makes. If that is a promise, its rejection is reported as
   * a failure. Left alone, it would be an unhandled rejection, which ends a Node process.
   *
   *     // assert(isKnown(id));
   *     … if (!s.track(isKnown(id))) …
   */
  track<Value>(value: Value): Value {
    if (typeof value === "object" && value !== null) reportRejectionOf(this, value);
    return value;
  }

  /**
   * The same for the results of a callback that is passed by its name.
   *
   *     // assert(ids.every(isKnown));
   *     … if (!ids.every(s.trackCalls(isKnown))) …
   */
  trackCalls(callback: unknown): unknown {
    if (typeof callback !== "function") return callback;
    const track = (result: unknown): unknown => this.track(result);
    return function (this: unknown, ...args: unknown[]): unknown {
      return track(Reflect.apply(callback, this, args));
    };
  }
}

/** An observer's stack starts at the caller of `entryPoint`. `hasFailed` says that this is the second evaluation. */
function evaluate(
  site: ObservedSite,
  check: CheckFunction,
  self: unknown,
  args: unknown[],
  entryPoint: Function,
  hasFailed?: boolean,
): void {
  let values: unknown[] | undefined;
  // The condition may call a function that has checks of its own, which ran during the first evaluation. If they ran
  // again, they would be counted twice, and a recursive condition would take exponential time.
  if (hasFailed) watch.on = false;
  try {
    values = check.apply(self, args);
  } catch (exception) {
    site.failures++;
    return reportException(site.siteString, "(thrown)", exception, entryPoint);
  } finally {
    watch.on = currentSubscribers().length > 0;
  }
  // A condition that reads the clock or a getter may pass the second time. The first result is the one that counts.
  if (!values && !hasFailed) return;
  site.failures++;
  reportValues(site.siteString, values, entryPoint);
}

function reportRejectionOf(site: ObservedSite, value: object): void {
  const onRejected = (reason: unknown): void => {
    site.failures++;
    reportException(site.siteString, "(rejected)", reason, onRejected);
  };
  try {
    // The object's own `then` is not called, since a query builder would take that as the order to run its query.
    // The native method accepts a promise from any realm, and throws for anything else.
    if ("then" in value) Promise.prototype.then.call(value, undefined, onRejected);
  } catch {
    // It is not a native promise, so it cannot cause an unhandled rejection.
  }
}

/**
 * Returns the object for a site. `previous` is the site before it in a group of adjacent checks. A file that is loaded
 * again gets the same objects, so the counts continue and nothing accumulates.
 *
 *     var s1 = observedSite(SITE), s2 = observedSite(SITE, s1);
 */
export function observedSite(siteString: string, previous?: ObservedSite): ObservedSite {
  const sites = (watch.sites ??= new Map());
  let site = sites.get(siteString) as ObservedSite | undefined;
  if (!site) sites.set(siteString, (site = new ObservedSite(siteString)));
  // After an edit and a reload, the same site may have another place in its group.
  site.firstOfGroup = previous?.firstOfGroup ?? site;
  site.position = (previous?.position ?? 0) + 1;
  return site;
}
