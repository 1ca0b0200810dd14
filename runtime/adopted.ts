import { hide } from "./error.ts";
import { createFailure, type EmittedSite, type EmittedValues } from "./failure.ts";
import { hub } from "./hub.ts";
import { evidence, report } from "./report.ts";
import { own } from "./show.ts";
import type { Failure } from "./types.ts";

/** Stacks without their report. An error object that is thrown again gets the new report in place of the old. */
const plainStacks = /* @__PURE__ */ new WeakMap<Error, string>();

/** The report goes into `stack`, which is what Node and test runners print, so that `message` can stay. */
function annotate(error: Error, failure: Failure, isBare: boolean): void {
  hide(error, "failure", failure);
  const stack = plainStacks.get(error) ?? error.stack!;
  const message = own(error, "message");
  if (typeof message != "string") return;
  const start = stack.indexOf(": " + message);
  const end = start < 0 ? stack.search(/\n|$/) : start + 2 + message.length;
  if (isBare) {
    // Node's own text holds the diff of a comparison, in colour on a terminal.
    // oxlint-disable-next-line no-control-regex
    error.message = report(failure, message.replace(/\x1b\[\d+m/g, "").trim());
    error.stack = `${stack.slice(0, start < 0 ? end : start)}: ${error.message}${stack.slice(end)}`;
    // Jest leaves out a message that Node generated.
    Object.assign(error, { generatedMessage: false });
  } else {
    plainStacks.set(error, stack);
    error.stack = stack.slice(0, end) + evidence(failure) + stack.slice(end);
  }
}

/** An adopted function threw `error`, and the caller is about to throw it on. Returns whether to pause first. */
export function adopted(
  error: unknown,
  site: EmittedSite,
  values: EmittedValues,
  message: unknown,
  isNodeAssert?: boolean,
): boolean {
  // A wrong argument, or a getter that throws inside deepEqual, is not a failed check.
  const isOwnError = own(error, "code") == "ERR_ASSERTION";
  if (isNodeAssert && !isOwnError && error !== message) return false;
  const failure = createFailure(site, values, typeof message == "string" ? message : undefined, undefined, true);
  try {
    annotate(error as Error, failure, !!isNodeAssert && message == null);
  } catch {
    // A thrown string or a frozen error takes no report. The listeners still hear of it.
  }
  return hub.tell(failure, true) == "break";
}
