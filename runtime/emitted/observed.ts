// What an observed build calls. None of it makes a report, so a bundle of that build holds none of that code.
import { cloneableFailure, isAlwaysCloneable } from "../api/cloneable-failure.ts";
import { AssertionError, hide } from "../api/error.ts";
import { createFailure, type Findings } from "../findings.ts";
import { HUB, type WithHub } from "../listeners/hub-key.ts";
import { watch } from "../observers/watch.ts";
import { attempt } from "../platform/attempt.ts";
import { own } from "../report/reflect.ts";
import type { Failure } from "../types.ts";
import { parseSite, readSite } from "./sites.ts";

/** What a check gives when it has failed: its site and its values, or the exception that it met. */
type Outcome = [code: string, ...args: unknown[]] | [hasThrown: true, code: string, exception: unknown];

function findingsOf(outcome: Outcome): Findings {
  const [code, ...args] = outcome;
  if (code !== true) return readSite(code, args);
  const { site, details } = parseSite(args[0] as string);
  const message = Array.isArray(details.message) ? details.message[0] : undefined;
  return { site, message, values: [{ expression: "(thrown)", value: args[1] }] };
}

/** The listeners' verdicts and errors count for nothing. */
function tell(failure: Failure, isAdopted: boolean, entry: Function): void {
  attempt(() => (globalThis as WithHub)[HUB]?.tell(failure, isAdopted, entry));
}

/** An observed check has run. This is so small that V8 always inlines it. */
export function saw(outcome: Outcome | undefined): void {
  if (outcome) sawFailure(outcome);
}

function sawFailure(outcome: Outcome): void {
  // The runtime may join a message's parts, and that can throw as it would have in the check.
  let findings: Findings;
  try {
    findings = findingsOf(outcome);
  } catch (exception) {
    findings = findingsOf([true, outcome[0] as string, exception]);
  }
  tell(createFailure(findings), false, saw);
}

/** Evaluates an argument that stands before one which release keeps. The result gives its value, or throws its exception. */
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

/** An adopted call that release keeps has thrown `error`, which the caller throws on. */
export function keptThrew(error: unknown, code: string, ...args: unknown[]): unknown {
  // The error may come from a check further in, or from an argument.
  const isOthers = own(error, "failure") || (parseSite(code).kind === "node" && own(error, "code") !== "ERR_ASSERTION");
  if (isOthers) return error;
  const failure = createFailure({ ...readSite(code, args), fatal: true });
  attempt(() => hide(error as object, "failure", cloneableFailure(failure)));
  if (watch.on) tell(failure, true, keptThrew);
  return error;
}

/** The site and the values, for the failure of an `invariant`. */
export function where(code: string, ...args: unknown[]): Partial<Failure> {
  const { id, site, values } = createFailure(readSite(code, args));
  // `violated` puts these rows on its error as they are, so the error can be cloned only if they can.
  for (const row of values) Object.defineProperty(row, "value", { enumerable: isAlwaysCloneable(row.value) });
  return { id, site, values };
}

/** One of our own checks that release keeps is an untransformed call, and knows no site. This gives it one. */
export function sited(check: Function, code: string, ...args: unknown[]): Function {
  return function entry(...given: unknown[]): unknown {
    const before = watch.kept;
    watch.kept = { findings: () => where(code, ...args), entry };
    try {
      return check(...given);
    } catch (error) {
      if (error instanceof AssertionError && !error.failure.id) {
        const { id, site } = where(code, ...args);
        Object.assign(error.failure, { id, site });
        Error.captureStackTrace?.(error, entry);
      }
      throw error;
    } finally {
      watch.kept = before;
    }
  };
}
