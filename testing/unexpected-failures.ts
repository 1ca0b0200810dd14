// Collects the failures that no test allowed, and turns them into the error that fails a test or the whole run.
import { defineHidden } from "../runtime/api/error.ts";
import { ownValue } from "../runtime/report/reflect.ts";
import { reportParts } from "../runtime/report/report.ts";
import { REDACTED } from "../runtime/report/secret-names.ts";
import { printable } from "../runtime/report/text.ts";
import type { Failure } from "../runtime/types.ts";
import { suggestMatch } from "./match.ts";

const MAX_REPORTS = 10;

export interface UnexpectedFailure {
  failure: Failure;
  isAdopted: boolean;
  /** When it happened, such as `after the test "saves" had ended`. Absent if it happened during a running test. */
  when?: string;
  /** The two parts of the report. They are written at once, because the values may change later. */
  headline: string;
  body: string;
}

/** An error that the test runner is going to report, and the text that the runner will print for it. */
export interface RunnerError {
  error: unknown;
  printedText: unknown;
}

/** Describes `error` for a runner that prints an error's stack, as Mocha, Jest and node:test do. */
export const printedAsStack = (error: unknown): RunnerError => ({
  error,
  printedText: (error as Error | undefined)?.stack,
});

function describeFailure({ failure, when, headline, body }: UnexpectedFailure): string {
  if (when) return `An assertion failed ${printable(when)}:\n${headline}${body}`;
  // If the report hides a secret in the message, the suggested match must not reveal that message.
  const match = suggestMatch(headline.includes(REDACTED) ? { ...failure, message: undefined } : failure);
  const hint = `If this failure is expected, call allow(${match}) from "assertsite/testing" in the test.`;
  return `${headline}${body}\n\n${printable(hint)}`;
}

/** Keeps the first few failures in full, and only counts the rest. */
export class UnexpectedFailures {
  private entries: UnexpectedFailure[] = [];
  private omittedCount = 0;

  add(failure: Failure, isAdopted: boolean, when?: string): void {
    if (this.entries.length >= MAX_REPORTS) this.omittedCount++;
    else this.entries.push({ failure, isAdopted, when, ...reportParts(failure) });
  }

  removeWhere(shouldRemove: (entry: UnexpectedFailure) => boolean): void {
    this.entries = this.entries.filter((entry) => !shouldRemove(entry));
  }

  /** Removes a failure whose error reached the test runner, so that the failure is not reported twice. */
  removeAlreadyReported({ error, printedText }: RunnerError): void {
    if (error) this.removeWhere(({ failure }) => failure.error === error);
    if (typeof printedText !== "string" || typeof error !== "object" || !ownValue(error, "failure")) return;
    this.removeWhere(({ headline, body }) => printedText.includes(body || headline));
  }

  /** Moves all the failures to `target`, and labels them with `when`. */
  moveTo(target: UnexpectedFailures, when: string): void {
    const moved = this.entries.slice(0, Math.max(0, MAX_REPORTS - target.entries.length));
    target.entries.push(...moved.map((entry) => ({ ...entry, when })));
    target.omittedCount += this.omittedCount + this.entries.length - moved.length;
    this.clear();
  }

  /**
   * Returns one error that describes all the failures, or nothing if there are none. The collection is empty
   * afterwards.
   */
  takeError(cause?: unknown): Error | undefined {
    const paragraphs = this.entries.map(describeFailure);
    if (this.omittedCount > 0) paragraphs.push(`Further failures that are not shown: ${this.omittedCount}.`);
    this.clear();
    if (paragraphs.length === 0) return undefined;
    const error = new Error(paragraphs.join("\n\n"), cause ? { cause } : undefined);
    defineHidden(error, "name", "UnexpectedFailure");
    // The stack frames are dropped, because they would only show the guard's own code.
    error.stack = `${error.name}: ${error.message}`;
    return error;
  }

  private clear(): void {
    this.entries = [];
    this.omittedCount = 0;
  }
}
