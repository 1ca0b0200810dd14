import { keepJestFromWrapping } from "../platform/jest-internals.ts";
import type { Failure } from "../types.ts";
import { cloneableFailure } from "./cloneable-failure.ts";

/** What a failed check throws. */
export interface AssertionError extends Error {
  code: "ERR_ASSERTION";
  failure: Failure;
}

interface AssertionErrorClass {
  new (failure: Failure, message?: string): AssertionError;
  readonly prototype: AssertionError;
}

/** Hidden, because Node would print an enumerable `failure` a second time and inspect its values. */
export const hide = (object: object, key: string, value: unknown): object =>
  Object.defineProperty(object, key, { value, writable: true, configurable: true });

function sharedClass(): AssertionErrorClass {
  class Shared extends Error {
    declare code: "ERR_ASSERTION";
    declare failure: Failure;

    constructor(failure: Failure, message = failure.message) {
      super(message);
      hide(this, "failure", failure);
    }
  }
  // Spelt out, because a minifier renames the class.
  hide(Shared, "name", "AssertionError");
  // An assignment would throw if the program has frozen `Error.prototype`, which also has a `name`.
  hide(Shared.prototype, "name", "AssertionError");
  Shared.prototype.code = "ERR_ASSERTION";
  return ((globalThis as Record<symbol, AssertionErrorClass>)[Symbol.for("assertsite.error")] ??= Shared);
}

/** One class per process, so that `instanceof` holds between the ESM and the CommonJS build. */
export const AssertionError: AssertionErrorClass = /* @__PURE__ */ sharedClass();

// Jest loads this file as it is. The annotation lets a bundler leave the call out, and with it all of that code.
/* @__PURE__ */ keepJestFromWrapping();

/** `instanceof` would miss an error from another realm, as Node's own are under Jest. */
export const isError = (value: unknown): value is Error => typeof (value as Error | undefined)?.stack === "string";

/** An error whose stack starts at whoever called `entry`. */
export function createError(failure: Failure, message: string, entry: Function): Error {
  const error = new AssertionError(cloneableFailure(failure), message);
  Error.captureStackTrace?.(error, entry);
  return error;
}

/** Throws the error that was the check's message, or else ours. */
export function raise(failure: Failure, message: string, entry: Function): never {
  const error = createError(failure, message, entry);
  // JavaScriptCore keeps no frame for a function that ends in a call, and without that of `entry` it drops them all.
  if (error.stack === `${error}`) Error.captureStackTrace?.(error);
  throw failure.error ?? error;
}
