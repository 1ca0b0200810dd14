// Ways to look at a value that run none of the user's code.
import type { InspectOptions } from "node:util";
import { builtin } from "./node.ts";

export const util: typeof import("node:util") | undefined = /* @__PURE__ */ builtin("util");

export const attempt = <Result>(action: () => Result): Result | undefined => {
  try {
    return action();
  } catch {
    return undefined;
  }
};

export const isString = (value: unknown): value is string => typeof value == "string";

export const isObject = (value: unknown): value is object => Object(value) === value;

/** Browsers cannot tell a proxy from its target, so there its traps do run. */
export const isProxy = (value: unknown): boolean | undefined => util?.types.isProxy(value);

export const descriptor = (object: unknown, key: PropertyKey): PropertyDescriptor | undefined =>
  object && !isProxy(object) ? Object.getOwnPropertyDescriptor(object, key) : undefined;

/** An own data property, read without running a getter. */
export const own = (object: unknown, key: PropertyKey): unknown => descriptor(object, key)?.value;

/**
 * A proxy's target, or a promise's result and state, as Node's `inspect` comes to them: an object as itself, and
 * anything else as text. The text that `inspect` returns will not do, since making it runs getters, is unbounded and
 * hides no secret. So it is told that it has seen each object before, and goes no further.
 */
export function peek(object: object): unknown[] {
  const met: unknown[] = [];
  // Showing a function first makes it call `stylize` as a method of its state.
  util!.inspect([peek, object], {
    customInspect: false,
    breakLength: Infinity,
    stylize(this: { seen?: unknown[] } | undefined, text: string): string {
      if (this?.seen) this.seen.includes = (value) => value !== object && met.push(value) > 0;
      met.push(text);
      return text;
    },
  } as InspectOptions);
  return met.slice(1);
}
