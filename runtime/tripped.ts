// Where emitted code goes once a check has failed.
import { annotated } from "./adopted.ts";
import { hide, raise } from "./error.ts";
import { createFailure, createTrace } from "./failure.ts";
import { hub } from "./hub.ts";
import { evidence, report } from "./report.ts";
import { SHARED } from "./site-code.ts";
import { detailsOf, readSite, valueIn } from "./sites.ts";

/** Returned when the debugger should pause. The caller pauses and then calls it, and it throws if the check must. */
export type Resume = () => void;

/** Our frames stand between the user's call and an error that a function made on our behalf. */
function dropOurFrames(error: Error, entry: Function): void {
  const here = new Error();
  Error.captureStackTrace?.(here, entry);
  const frames = /(\n {4}at .*)+$/;
  error.stack = error.stack!.replace(frames, () => frames.exec(here.stack!)?.[0] ?? "");
}

/** An adopted function threw `error`, which is thrown on, at once or after a pause. */
export function threw(error: unknown, code: string, ...args: unknown[]): Resume {
  const resume = (): never => {
    throw error;
  };
  const failure = annotated(error, readSite(code, args));
  return failure && hub.tell(failure, true) == "break" ? resume : resume();
}

function settleAdopted(entry: Function, code: string, args: unknown[]): Resume | undefined {
  const { call, compares } = detailsOf(code);
  const [original, ...given] = call!.map((slot) => valueIn(args, slot)) as [Function, ...unknown[]];
  // Given no message, Node would walk the stack and read the file to quote generated code.
  if (!compares) given[1] ??= "";
  try {
    original(...given);
    return undefined;
  } catch (error) {
    if (!given.includes(error)) dropOurFrames(error as Error, entry);
    return threw(error, code, ...args);
  }
}

function settle(entry: Function, code: string, args: unknown[]): Resume | undefined {
  if (detailsOf(code).call) return settleAdopted(entry, code, args);
  const { site, kind, details, values, hints, message, detail } = readSite(code, args);
  if (kind == "trace") return void hub.write(createTrace(site, message, detail, hints));
  if (kind == "console") {
    const failure = createFailure(
      site,
      values,
      typeof message == "string" ? message : undefined,
      undefined,
      false,
      hints,
    );
    console.assert(false, ...(args.slice(details.message as number) as []), evidence(failure));
    return hub.tell(failure, true) == "break" ? () => {} : undefined;
  }
  const failure = createFailure(site, values, message, detail, kind == "fatal", hints);
  const verdict = hub.tell(failure);
  const resume = (): void => (failure.fatal ? raise(failure, report(failure), resume) : undefined);
  if (verdict == "break") return resume;
  return verdict == "throw" || failure.fatal ? raise(failure, report(failure), entry) : undefined;
}

/** A check's condition has failed. It throws, or goes on, or asks the caller to pause. */
export function tripped(code: string, ...args: unknown[]): Resume | undefined {
  return settle(tripped, code, args);
}

// The rest is for code that may hold no branch of ours, and so no `debugger` statement either.

function pause(resume?: Resume): void {
  // oxlint-disable-next-line no-debugger
  if (resume) debugger;
  resume?.();
}

export function check(hasFailed: unknown, code: string, ...args: unknown[]): void {
  if (hasFailed) pause(settle(check, code, args));
}

/** For `when(hasFailed)?.(true, …)`, which evaluates a message only on failure. */
export const when = (hasFailed: unknown): typeof check | undefined => (hasFailed ? check : undefined);

/** Calls an adopted function. `Reflect.apply` can stand in for it. */
export function apply(
  original: Function,
  receiver: unknown,
  given: unknown[],
  code: string,
  ...args: unknown[]
): unknown {
  try {
    return Reflect.apply(original, receiver, given);
  } catch (error) {
    return pause(threw(error, code, ...args));
  }
}

/** Lets the file's functions reach the runtime without naming a variable of the file. */
export function share(): void {
  hide(globalThis, SHARED, { apply, threw });
}
