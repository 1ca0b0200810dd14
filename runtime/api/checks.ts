// The built-in checks: `assert`, `invariant` and the other functions that users call.
//
// The transform replaces each call of these functions. So their bodies run only in code that was not transformed, or
// when a check is passed as a value, as in `list.map(verify)`. In both cases the call site is not known.
/* oxlint-disable no-debugger */
import { createFailure, createTrace, notifyAndMaybeThrow } from "../failure.ts";
import { hub } from "../listeners/hub.ts";
import { report } from "../report/report.ts";
import type { Message, Operand } from "../types.ts";
import { throwFailure } from "./error.ts";

// `assertsite scan` searches minified bundles for the `mark` below, since it cannot recognise this code by its shape.
function failWithoutSite(entryPoint: Function, message: unknown, detail: unknown): void {
  const failure = createFailure({ message, detail, hints: { mark: "assertsite:untransformed" } });
  if (notifyAndMaybeThrow(failure, entryPoint)) debugger;
}

function throwWithoutSite(entryPoint: Function, values: Operand[], message: unknown, detail?: unknown): never {
  const failure = createFailure({ values, message, detail, fatal: true });
  if (hub.tell(failure, false, entryPoint) === "break") debugger;
  throwFailure(failure, report(failure), entryPoint);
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

/** Checks `condition` in every build, and throws on failure even if a listener asks to continue. */
export function invariant(condition: unknown, message?: Message, detail?: unknown): asserts condition {
  if (!condition) throwWithoutSite(invariant, [], message, detail);
}

/** Marks code that cannot be reached, such as the `default` of an exhaustive `switch`. Throws in every build. */
export function unreachable(value?: never, message?: Message): never {
  throwWithoutSite(unreachable, arguments.length > 0 ? [{ expression: "value", value }] : [], message);
}

/** Passes a message to the `write` method of each listener in a debug build. A release build removes the call. */
export function trace(message: Message, detail?: unknown): void {
  hub.write(createTrace({ message, detail, hints: { mark: "assertsite:untransformed" } }));
}
