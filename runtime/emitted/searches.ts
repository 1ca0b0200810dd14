// Finds the element that decided an `every` or a `some`, while it runs.
import type { CallbackCode } from "./site-code.ts";
import { collect, type Collected, type Explain } from "./sites.ts";

type Callback = (value: unknown, index: number, list: unknown) => unknown;

/** What the pass that ended a search left behind. */
interface Decision {
  element?: { index: number; value: unknown };
  /** From a callback that is written inside the check. */
  operands?: { code: string; args: unknown[] };
}

/** Set by the last pass of a search, and taken as soon as the search returns, so no other code runs in between. */
let decision: Decision | undefined;

function explain({ element, operands }: Decision, label: string, into: Collected): void {
  if (element) into.values.push({ expression: `${label}[${element.index}]`, value: element.value });
  const [owner, layout] = operands ? (JSON.parse(operands.code) as CallbackCode) : [];
  if (owner === into.id) collect(layout!, operands!.args, into);
}

export function decided(): Explain | undefined {
  const taken = decision;
  decision = undefined;
  return taken && explain.bind(undefined, taken);
}

function decide(index: number, value: unknown): void {
  (decision ??= {}).element = { index, value };
}

/** Passes on a callback's result. If it is `decider` as a boolean, the search ends here and the operands are kept. */
export function noted(result: unknown, decider: boolean, code: string, ...args: unknown[]): unknown {
  if (!!result === decider) decision = { operands: { code, args } };
  return result;
}

// The user's callback comes as `this`. V8 inlines it then, and does not through a closure or `bind`.

export function watchEvery(this: Callback, value: unknown, index: number, list: unknown): boolean {
  if (this(value, index, list)) return true;
  decide(index, value);
  return false;
}

export function watchSome(this: Callback, value: unknown, index: number, list: unknown): boolean {
  if (!this(value, index, list)) return false;
  decide(index, value);
  return true;
}

// A bundler keeps a plain read of a property, which might run a getter.
const every: unknown = /* @__PURE__ */ Reflect.get([], "every");
const some: unknown = /* @__PURE__ */ Reflect.get([], "some");

/** Whether the method is an array's own, which cannot tell a watcher from the callback. */
export function canWatch(method: unknown, callback: unknown): boolean {
  // A method of the user's may have kept a callback, and called it since.
  decision = undefined;
  return (method === every || method === some) && typeof callback === "function";
}

/**
 * The slower way that serves every case. A method that is not built in gets its arguments untouched. `name` is the
 * method as the user wrote it.
 */
export function searchNamed(name: string, method: unknown, list: unknown, ...args: unknown[]): unknown {
  // The call was in an optional chain.
  if (list === undefined || list === null) return undefined;
  if (typeof method !== "function") throw new TypeError(`${name} is not a function`);
  const [callback, receiver] = args;
  const isOfTypedArray = method === Int8Array.prototype.every || method === Int8Array.prototype.some;
  if (!canWatch(isOfTypedArray ? every : method, callback)) return Reflect.apply(method, list, args);
  const watcher = method.name === "some" ? watchSome : watchEvery;
  return method.call(list, watcher, Function.prototype.bind.call(callback as Function, receiver));
}

/** For code from 0.2. */
export const search = (method: unknown, list: unknown, ...args: unknown[]): unknown =>
  searchNamed("every or some", method, list, ...args);
