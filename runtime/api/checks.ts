// The functions that users write. The transform replaces their calls, so these bodies run only in code
// that was not transformed, or where one is passed around as a value.
/* oxlint-disable no-debugger */
import { raise } from "./error.ts";
import { createFailure, createTrace, settle } from "../failure.ts";
import { hub } from "../listeners/hub.ts";
import { report } from "../report/report.ts";
import type { Message, Operand } from "../types.ts";

function failWithoutSite(entry: Function, message: unknown, detail: unknown): void {
  if (settle(createFailure({ message, detail, hints: { mark: "assertsite:untransformed" } }), entry)) debugger;
}

function throwWithoutSite(entry: Function, values: Operand[], message: unknown, detail?: unknown): never {
  const failure = createFailure({ values, message, detail, fatal: true });
  if (hub.tell(failure, false, entry) === "break") debugger;
  raise(failure, report(failure), entry);
}

/** `true` in a debug build and `false` in a release build, where a minifier drops `if (DEBUG) { … }`. */
export const DEBUG: boolean = true;

/** Checks `condition` in a debug build. A release build removes the call. */
export function assert(condition: unknown, message?: Message, detail?: unknown): asserts condition {
  if (!condition) failWithoutSite(assert, message, detail);
}

/** Reports a failure in a debug build. A release build removes the call, so a real `throw` can follow it. */
export function fail(message?: Message, detail?: unknown): void {
  failWithoutSite(fail, message, detail);
}

/** Returns `value`, which is evaluated in every build. A debug build checks that it is truthy. */
export function verify<Value>(value: Value, message?: Message, detail?: unknown): Value {
  if (!value) failWithoutSite(verify, message, detail);
  return value;
}

/** Returns `value`, which is evaluated in every build. A debug build checks that it is not null or undefined. */
export function defined<Value>(value: Value, message?: Message, detail?: unknown): NonNullable<Value> {
  if (value === null || value === undefined) failWithoutSite(defined, message, detail);
  return value!;
}

/** Checks `condition` in every build, and throws whatever the listeners say. */
export function invariant(condition: unknown, message?: Message, detail?: unknown): asserts condition {
  if (!condition) throwWithoutSite(invariant, [], message, detail);
}

/** Marks code that cannot be reached, such as the `default` of an exhaustive `switch`. Throws in every build. */
export function unreachable(value?: never, message?: Message): never {
  throwWithoutSite(unreachable, arguments.length > 0 ? [{ expression: "value", value }] : [], message);
}

/** Hands a message to the listeners' `write` in a debug build. A release build removes the call. */
export function trace(message: Message, detail?: unknown): void {
  hub.write(createTrace({ message, detail, hints: { mark: "assertsite:untransformed" } }));
}
