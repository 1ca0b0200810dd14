// Ways to look at a value that run none of the user's code.
import { builtin } from "../platform/node.ts";

const util = /* @__PURE__ */ builtin("util");

export const isObject = (value: unknown): value is object => Object(value) === value;

/** Browsers cannot tell a proxy from its target, so there its traps do run. */
export const isProxy = (value: unknown): boolean => util?.types.isProxy(value) ?? false;

export const isPromise = (value: unknown): boolean => util?.types.isPromise(value) ?? false;

export function descriptor(object: unknown, key: PropertyKey): PropertyDescriptor | undefined {
  const found = object && !isProxy(object) ? Object.getOwnPropertyDescriptor(object, key) : undefined;
  // `node --frozen-intrinsics` turns the properties of built-in prototypes into accessors, and stores the original as
  // `value` on the getter. Without this step, an array would have no `constructor` and a map no `entries` method.
  const original = found?.get && descriptor(found.get, "value");
  return original && Object.isFrozen(object) ? { value: original.value, enumerable: found.enumerable } : found;
}

/** An own data property, read without running a getter. */
export const own = (object: unknown, key: PropertyKey): unknown => descriptor(object, key)?.value;

/** An object and its prototypes, nearest first, as far as a proxy. */
export function lineageOf(object: object): object[] {
  const lineage: object[] = [];
  for (let link = object; link && !isProxy(link); link = Object.getPrototypeOf(link)) lineage.push(link);
  return lineage;
}

export function nameOf(fn: unknown): string {
  const name = own(fn, "name");
  return typeof name === "string" ? name : "";
}

/** The name of an object's class. An iterator and its like have only a tag. */
export function kindOf(object: object): string {
  for (const link of lineageOf(object).slice(1)) {
    const maker = own(link, "constructor");
    const tag = own(link, Symbol.toStringTag);
    if (typeof maker === "function") return nameOf(maker) || "(anonymous)";
    if (typeof tag === "string") return tag;
  }
  return "Object";
}
