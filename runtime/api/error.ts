// The `AssertionError` class, and the functions that create and throw one.
//
// The class is part of every release bundle that uses `invariant`, so each byte of it counts against that budget.
import { keepJestFromWrappingErrors } from "../platform/jest-internals.ts";
import type { Failure } from "../types.ts";
import { cloneableFailure } from "./cloneable-failure.ts";

/** The error that a failed check throws. */
export interface AssertionError extends Error {
  code: "ERR_ASSERTION";
  /** Describes the failure for programs. The `message` is written for people. */
  failure: Failure;
}

interface AssertionErrorClass {
  new (failure: Failure, message?: string): AssertionError;
  readonly prototype: AssertionError;
}

/**
 * Adds a property that is not enumerable, and returns `object`. Unlike an assignment, this also works if the object
 * inherits a read-only property of that name, as an error inherits `name` from a frozen `Error.prototype`.
 */
export const defineHidden = (object: object, key: string, value: unknown): object =>
  Object.defineProperty(object, key, { value, writable: true, configurable: true });

/**
 * A process may load several copies of the runtime, such as the ES module and the CommonJS build. The first copy stores
 * its class on `globalThis` and the others use that class, so that `instanceof` works across all of them.
 */
function getSharedErrorClass(): AssertionErrorClass {
  class SharedError extends Error {
    declare code: "ERR_ASSERTION";
    declare failure: Failure;

    constructor(failure: Failure, message = failure.message) {
      super(message);
      // Node would print an enumerable `failure` after the report, and would show its values without redaction.
      defineHidden(this, "failure", failure);
    }
  }
  // The name is set explicitly because a minifier renames the class.
  defineHidden(SharedError, "name", "AssertionError");
  defineHidden(SharedError.prototype, "name", "AssertionError");
  SharedError.prototype.code = "ERR_ASSERTION";
  return ((globalThis as Record<symbol, AssertionErrorClass>)[Symbol.for("assertsite.error")] ??= SharedError);
}

/** The class of the errors that failed checks throw. */
export const AssertionError: AssertionErrorClass = /* @__PURE__ */ getSharedErrorClass();

// Jest loads this file unbundled, so there the call runs. The annotation lets a bundler drop the call and its code.
/* @__PURE__ */ keepJestFromWrappingErrors();

/** `instanceof Error` would miss an error from another realm. Under Jest, Node's own errors come from another realm. */
export const isError = (value: unknown): value is Error => typeof (value as Error | undefined)?.stack === "string";

/**
 * Creates an error whose stack starts at the caller of `entryPoint`, the runtime function that the user's code called.
 */
export function createError(failure: Failure, message: string, entryPoint: Function): Error {
  const error = new AssertionError(cloneableFailure(failure), message);
  Error.captureStackTrace?.(error, entryPoint);
  return error;
}

/** Throws the error that the user passed as the check's message, or else a new `AssertionError`. */
export function throwFailure(failure: Failure, message: string, entryPoint: Function): never {
  const error = createError(failure, message, entryPoint);
  // JavaScriptCore (Safari and Bun) keeps no frame for a function that ends in a tail call. If that removes the frame
  // of `entryPoint`, the captured stack is empty. A stack that includes the runtime's frames is better than none.
  if (error.stack === `${error}`) Error.captureStackTrace?.(error);
  throw failure.error ?? error;
}
