// Functions that examine a value without running the user's code: no getters, no proxy traps and no `toString`.
import { builtin } from "../platform/node.ts";

const util = /* @__PURE__ */ builtin("util");

/** Whether `value` is an object or a function. */
export const isObject = (value: unknown): value is object => Object(value) === value;

/** A browser has no way to detect a proxy. There this returns false, and the proxy's traps do run. */
export const isProxy = (value: unknown): boolean => util?.types.isProxy(value) ?? false;

export const isPromise = (value: unknown): boolean => util?.types.isPromise(value) ?? false;

/** Like `Object.getOwnPropertyDescriptor`, but returns `undefined` for a proxy, `null` and `undefined`. */
export function ownDescriptor(object: unknown, key: PropertyKey): PropertyDescriptor | undefined {
  const descriptor = object && !isProxy(object) ? Object.getOwnPropertyDescriptor(object, key) : undefined;
  // `node --frozen-intrinsics` (Node 20 to 26) turns the properties of built-in prototypes into accessors, and stores
  // the original as `value` on the getter. Without this step, an array would have no `constructor` and a map no
  // `entries`.
  const original = descriptor?.get && Object.isFrozen(object) && ownDescriptor(descriptor.get, "value");
  return original ? { value: original.value, enumerable: descriptor.enumerable } : descriptor;
}

/** Returns the value of an own data property. For a getter it returns `undefined`, and does not call the getter. */
export const ownValue = (object: unknown, key: PropertyKey): unknown => ownDescriptor(object, key)?.value;

/** Returns `object` followed by its prototypes, nearest first. The list stops before the first proxy. */
export function prototypeChainOf(object: object): object[] {
  const chain: object[] = [];
  for (let link = object; link && !isProxy(link); link = Object.getPrototypeOf(link)) chain.push(link);
  return chain;
}

export function functionNameOf(fn: unknown): string {
  const name = ownValue(fn, "name");
  return typeof name === "string" ? name : "";
}

/** Returns the name of the class whose prototype this is, or `""` for any other object. */
export const classNameOfPrototype = (prototype: object): string => functionNameOf(ownValue(prototype, "constructor"));

/**
 * Returns the name of an object's class. Iterators have no constructor, so their tag, such as `Map Iterator`, is used.
 */
export function classNameOf(object: object): string {
  for (const prototype of prototypeChainOf(object).slice(1)) {
    const constructor = ownValue(prototype, "constructor");
    const tag = ownValue(prototype, Symbol.toStringTag);
    if (typeof constructor === "function") return functionNameOf(constructor) || "(anonymous)";
    if (typeof tag === "string") return tag;
  }
  return "Object";
}
