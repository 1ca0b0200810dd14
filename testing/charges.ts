import { evidence, report } from "../runtime/report.ts";
import { own } from "../runtime/show.ts";
import { printable } from "../runtime/text.ts";
import type { Failure } from "../runtime/types.ts";
import { matchFor } from "./match.ts";

const MAX_REPORTS = 10;

export interface Charge {
  failure: Failure;
  adopted: boolean;
  /** When it happened, if that was not in a running test. */
  place?: string;
  /** Made at once, since the values may change. */
  report: string;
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
    if (this.kept.length >= MAX_REPORTS) this.more++;
    else this.kept.push({ failure, adopted, place, report: report(failure), evidence: evidence(failure) });
  }

  dismiss(test: (charge: Charge) => boolean): void {
    this.kept = this.kept.filter((charge) => !test(charge));
  }

  /** Drops a failure that was thrown all the way to the runner, so that it is not reported twice. */
  dismissReported({ error, text }: Reported): void {
    if (typeof text !== "string" || typeof error !== "object" || !own(error, "failure")) return;
    this.dismiss((charge) => text.includes(charge.evidence || charge.report));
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
    const parts = this.kept.splice(0).map(({ failure, place, report: text }) => {
      const hint = `If this failure is expected, call allow(${matchFor(failure)}) from "assertsite/testing" in the test.`;
      return place ? `An assertion failed ${printable(place)}:\n${text}` : `${text}\n\n${printable(hint)}`;
    });
    if (this.more > 0) parts.push(`And ${this.more} more.`);
    this.more = 0;
    if (parts.length === 0) return undefined;
    const error = new Error(parts.join("\n\n"), cause ? { cause } : undefined);
    // The stack would show only the guard.
    error.name = "UnexpectedFailure";
    error.stack = `${error.name}: ${error.message}`;
    return error;
  }
}
