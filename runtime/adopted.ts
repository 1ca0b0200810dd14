// Gives the error of an adopted function its failure and its report.
import { hide } from "./error.ts";
import { createFailure, type EmittedSite, type ValuesWithGaps, withoutGaps } from "./failure.ts";
import { hub } from "./hub.ts";
import { environment } from "./node.ts";
import { partsOf } from "./report.ts";
import { isSecretName, REDACTED, withSecrets } from "./secrets.ts";
import { own } from "./show.ts";
import type { Reading } from "./sites.ts";
import type { Failure, WithHints } from "./types.ts";

/** Stacks without their report. An error object that is thrown again gets the new report in place of the old. */
const plainStacks = /* @__PURE__ */ new WeakMap<Error, string>();

/** The report goes into `stack`, which is what Node and test runners print, so that `message` can stay. */
function annotate(error: Error, failure: WithHints, isBare: boolean, compares?: boolean): void {
  hide(error, "failure", failure);
  const stack = plainStacks.get(error) ?? error.stack!;
  const message = own(error, "message");
  if (typeof message != "string") return;
  const start = stack.indexOf(": " + message);
  const end = start < 0 ? stack.search(/\n|$/) : start + 2 + message.length;
  // Node's text for a comparison holds its diff, in colour on a terminal. For a condition it may quote generated code.
  // oxlint-disable-next-line no-control-regex
  const generated = message.replace(/\x1b\[\d+m/g, "").trim();
  const [, evidence] = partsOf(failure);
  // Node quotes, cuts and splits values in its own way, so a secret cannot be picked out of its text.
  const mayHoldSecret =
    evidence.includes(REDACTED) ||
    withSecrets(failure.hints, () => isSecretName(`${failure.site?.expression} ${generated}`));
  // Node prints an uncaught error with its enumerable fields.
  if (mayHoldSecret) {
    for (const key of ["actual", "expected"])
      if (key in error) Object.defineProperty(error, key, { enumerable: false });
  }
  if (isBare) {
    const [headline] = partsOf({ message: compares && !mayHoldSecret ? generated : undefined });
    Object.assign(error, { message: headline + evidence, generatedMessage: true });
    // Jest cuts a generated message out of the stack that it prints, if it finds it there to the letter.
    const gap = environment("JEST_WORKER_ID") ? " " : "";
    error.stack = `${stack.slice(0, start < 0 ? end : start)}: ${headline}${gap}${evidence}${stack.slice(end)}`;
  } else {
    plainStacks.set(error, stack);
    error.stack = stack.slice(0, end) + evidence + stack.slice(end);
  }
}

/** The errors of npm's `assert` 1 have no code. */
const isNodeError = (error: unknown): boolean =>
  own(error, "code") == "ERR_ASSERTION" || (own(error, "name") == "AssertionError" && !!own(error, "operator"));

/** The failure that an adopted function's error stands for, if it stands for one. */
export function annotated(
  error: unknown,
  [site, values, message, , , hints]: Reading,
  isNode: boolean,
  compares?: boolean,
): Failure | undefined {
  // A wrong argument, or a getter that throws inside deepEqual, is not a failed check.
  if (isNode && !isNodeError(error) && error !== message) return undefined;
  const failure = createFailure(site, values, typeof message == "string" ? message : undefined, undefined, true, hints);
  try {
    annotate(error as Error, failure, isNode && message == null, compares);
  } catch {
    // A thrown string or a frozen error takes no report. The listeners still hear of it.
  }
  return failure;
}

/** For code from 0.1: an adopted function threw `error`, which the caller throws on. Returns whether to pause first. */
export function adopted(
  error: unknown,
  site: EmittedSite,
  values: ValuesWithGaps,
  message: unknown,
  isNodeAssert?: boolean,
): boolean {
  const failure = annotated(error, [site, withoutGaps(values), message, undefined, true], !!isNodeAssert, true);
  return !!failure && hub.tell(failure, true) == "break";
}
