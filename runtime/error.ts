import type { Failure } from "./types.ts";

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
  hide(Shared, "name", (Shared.prototype.name = "AssertionError"));
  Shared.prototype.code = "ERR_ASSERTION";
  return ((globalThis as Record<symbol, AssertionErrorClass>)[Symbol.for("assertsite.error")] ??= Shared);
}

/** One class per process, so that `instanceof` holds between the ESM and the CommonJS build. */
export const AssertionError: AssertionErrorClass = /* @__PURE__ */ sharedClass();

/** Throws with a stack that starts at whoever called `entry`. */
export function raise(failure: Failure, message: string, entry: Function): never {
  const error = new AssertionError(failure, message);
  Error.captureStackTrace?.(error, entry);
  throw error;
}
