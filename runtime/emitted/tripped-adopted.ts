// Where emitted code goes once an adopted check has failed. A bundle that has none leaves all of this out.
import { hide } from "../api/error.ts";
import { createFailure } from "../failure.ts";
import { hub } from "../listeners/hub.ts";
import { partsOf } from "../report/report.ts";
import { annotated, splitStack } from "./adopted-error.ts";
import { SHARED } from "./site-code.ts";
import { parseSite, readSite, valueIn } from "./sites.ts";
import { pause, type Resume } from "./tripped.ts";

function rethrow(entry: Function, error: unknown, code: string, args: unknown[]): Resume {
  const { kind, details } = parseSite(code);
  const failure = annotated(error, readSite(code, args), kind === "node", details.compares);
  if (!failure || hub.tell(failure, true, entry) !== "break") throw error;
  return () => {
    throw error;
  };
}

/** An adopted function threw `error`, which is thrown on, at once or after a pause. */
export function threw(error: unknown, code: string, ...args: unknown[]): Resume {
  return rethrow(threw, error, code, args);
}

/** Our frames stand between the user's call and an error that a function made on our behalf. */
function dropOurFrames(error: Error, entry: Function): void {
  const here = new Error();
  Error.captureStackTrace?.(here, entry);
  const start = here.stack?.indexOf("\n    at ") ?? -1;
  if (start < 0 || typeof error?.stack !== "string") return;
  const [name, message] = splitStack(error.stack, error.message);
  error.stack = name + message + here.stack!.slice(start);
}

function log(entry: Function, code: string, args: unknown[]): Resume | undefined {
  const { message, ...findings } = readSite(code, args);
  const failure = createFailure({
    ...findings,
    message: typeof message === "string" ? message : undefined,
    detail: undefined,
  });
  const given = args.slice(parseSite(code).details.message as number);
  // Not written as a call, which a build that reaches this file through a link would adopt in its turn.
  Reflect.apply(console.assert, console, [false, ...given, partsOf(failure).evidence]);
  return hub.tell(failure, true, entry) === "break" ? () => {} : undefined;
}

function settle(entry: Function, code: string, args: unknown[]): Resume | undefined {
  const { kind, details } = parseSite(code);
  const { call, receiver, compares } = details;
  if (!call) return log(entry, code, args);
  const [original, ...given] = call.map((slot) => valueIn(args, slot)) as [Function, ...unknown[]];
  // Given no message, Node would walk the stack and read the file to quote generated code.
  if (kind === "node" && !compares) given[1] ??= "";
  try {
    Reflect.apply(original, receiver === undefined ? undefined : valueIn(args, receiver), given);
    return undefined;
  } catch (error) {
    if (!given.includes(error)) dropOurFrames(error as Error, entry);
    return rethrow(entry, error, code, args);
  }
}

/** The quick test of an adopted call has failed, and the original has the last word. */
export function trippedAdopted(code: string, ...args: unknown[]): Resume | undefined {
  return settle(trippedAdopted, code, args);
}

/** The same, for code that may hold no branch. */
export function checkAdopted(hasFailed: unknown, code: string, ...args: unknown[]): void {
  if (hasFailed) pause(settle(checkAdopted, code, args));
}

/** Calls an adopted function, for code that may hold no `catch`. `Reflect.apply` can stand in for it. */
export function apply(
  original: Function,
  receiver: unknown,
  given: unknown[],
  code: string,
  ...args: unknown[]
): unknown {
  if ((original === undefined || original === null) && parseSite(code).details.isOptional) return undefined;
  try {
    return Reflect.apply(original, receiver, given);
  } catch (error) {
    return pause(rethrow(apply, error, code, args));
  }
}

/** Lets the file's functions reach the runtime without naming a variable of the file. */
export function share(): void {
  hide(globalThis, SHARED, { apply, threw });
}
