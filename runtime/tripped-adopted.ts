// Where emitted code goes once an adopted check has failed. A bundle that has none leaves all of this out.
import { annotated } from "./adopted.ts";
import { hide } from "./error.ts";
import { createFailure } from "./failure.ts";
import { hub } from "./hub.ts";
import { evidence } from "./report.ts";
import { SHARED } from "./site-code.ts";
import { detailsOf, kindOf, readSite, valueIn } from "./sites.ts";
import { pause, type Resume } from "./tripped.ts";

/** An adopted function threw `error`, which is thrown on, at once or after a pause. */
export function threw(error: unknown, code: string, ...args: unknown[]): Resume {
  const resume = (): never => {
    throw error;
  };
  const failure = annotated(error, readSite(code, args), kindOf(code) == "node", detailsOf(code).compares);
  return failure && hub.tell(failure, true) == "break" ? resume : resume();
}

/** Our frames stand between the user's call and an error that a function made on our behalf. */
function dropOurFrames(error: Error, entry: Function): void {
  const here = new Error();
  Error.captureStackTrace?.(here, entry);
  const frames = /(\n {4}at .*)+$/;
  const theirs = frames.exec(here.stack!)?.[0];
  if (theirs) error.stack = error.stack!.replace(frames, () => theirs);
}

function log(code: string, args: unknown[]): Resume | undefined {
  const [site, values, message, , , hints] = readSite(code, args);
  const text = typeof message == "string" ? message : undefined;
  const failure = createFailure(site, values, text, undefined, false, hints);
  // Not written as a call, which a build that reaches this file through a link would adopt in its turn.
  Reflect.apply(console.assert, console, [false, ...args.slice(detailsOf(code).message as number), evidence(failure)]);
  return hub.tell(failure, true) == "break" ? () => {} : undefined;
}

function settle(entry: Function, code: string, args: unknown[]): Resume | undefined {
  const { call, compares } = detailsOf(code);
  if (!call) return log(code, args);
  const [original, ...given] = call.map((slot) => valueIn(args, slot)) as [Function, ...unknown[]];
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

/** The quick test of a `node:assert` or `console.assert` call has failed, and the original has the last word. */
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
  if (original == null && detailsOf(code).isOptional) return undefined;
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
