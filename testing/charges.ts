import { own } from "../runtime/report/reflect.ts";
import { partsOf } from "../runtime/report/report.ts";
import { REDACTED } from "../runtime/report/secret-names.ts";
import { printable } from "../runtime/report/text.ts";
import type { Failure } from "../runtime/types.ts";
import { matchFor } from "./match.ts";

const MAX_REPORTS = 10;

export interface Charge {
  failure: Failure;
  adopted: boolean;
  /** When it happened, if that was not in a running test. */
  place?: string;
  /** Made at once, since the values may change. */
  headline: string;
  evidence: string;
}

/** An error that a runner is going to report, and the text that it will print of it. */
export interface Reported {
  error: unknown;
  text: unknown;
}

/** Failures that nobody allowed. It keeps the first few, and counts the rest. */
export class Charges {
  private kept: Charge[] = [];
  private more = 0;

  add(failure: Failure, adopted: boolean, place?: string): void {
    if (this.kept.length >= MAX_REPORTS) return void this.more++;
    const { headline, evidence } = partsOf(failure);
    this.kept.push({ failure, adopted, place, headline, evidence });
  }

  dismiss(test: (charge: Charge) => boolean): void {
    this.kept = this.kept.filter((charge) => !test(charge));
  }

  /** Drops a failure that was thrown all the way to the runner, so that it is not reported twice. */
  dismissReported({ error, text }: Reported): void {
    if (error) this.dismiss(({ failure }) => failure.error === error);
    if (typeof text !== "string" || typeof error !== "object" || !own(error, "failure")) return;
    this.dismiss((charge) => text.includes(charge.evidence || charge.headline));
  }

  moveTo(other: Charges, place: string): void {
    other.kept.push(
      ...this.kept.splice(0, Math.max(0, MAX_REPORTS - other.kept.length)).map((charge) => ({ ...charge, place })),
    );
    other.more += this.more + this.kept.splice(0).length;
    this.more = 0;
  }

  /** Empties the list into one error, if it holds anything. */
  takeError(cause?: unknown): Error | undefined {
    const parts = this.kept.splice(0).map(({ failure, place, headline, evidence }) => {
      const text = headline + evidence;
      // A message with a secret in it must not be spelt out here.
      const match = matchFor(headline.includes(REDACTED) ? { ...failure, message: undefined } : failure);
      const hint = `If this failure is expected, call allow(${match}) from "assertsite/testing" in the test.`;
      return place ? `An assertion failed ${printable(place)}:\n${text}` : `${text}\n\n${printable(hint)}`;
    });
    if (this.more > 0) parts.push(`And ${this.more} more.`);
    this.more = 0;
    if (parts.length === 0) return undefined;
    const error = new Error(parts.join("\n\n"), cause ? { cause } : undefined);
    // The stack would show only the guard.
    Object.defineProperty(error, "name", { value: "UnexpectedFailure", writable: true, configurable: true });
    error.stack = `${error.name}: ${error.message}`;
    return error;
  }
}
