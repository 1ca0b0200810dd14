// Finds out which element decided a call of `every` or `some` in a condition, so that the report can show it.
//
// The element is recorded during the one evaluation that happens anyway, because a second one could give another
// result. For `rows.every((row) => row.qty > 0)`, a debug build emits:
//
//     method = rows.every,
//     callback = (row) => (a = row.qty) > 0 || noted(false, false, CALLBACK, a),
//     result = canWatch(method, callback)
//       ? method.call(rows, watchEvery, callback)
//       : searchNamed("rows.every", method, rows, callback),
//     b = decided(),
//     result
//
// `CALLBACK` is a string that describes the callback's operands. If the check fails, `b` is passed along with its
// values.
//
// A callback that is the condition of an adopted helper, as in `debugAssert(() => used <= cap)`, calls `noted` too.
import { collectOperands, type AddDecidingElement, type CollectedOperands } from "./read-debug-site.ts";
import type { CallbackCode, ValueLayout } from "./site-code.ts";

type ElementPredicate = (value: unknown, index: number, array: unknown) => unknown;

/** What was recorded during the call of the callback that ended the loop. */
interface DecidingIteration {
  element?: { index: number; value: unknown };
  /** Present only if the callback is written inside the check, so that the build could instrument it. */
  operands?: { callbackString: string; args: unknown[] };
}

/** One variable is enough: the last iteration sets it, and `decided` takes it before any other code can run. */
let decidingIteration: DecidingIteration | undefined;

function addDecidingElement(iteration: DecidingIteration, arrayLabel: string, collected: CollectedOperands): void {
  const { element, operands } = iteration;
  if (element) collected.values.push({ expression: `${arrayLabel}[${element.index}]`, value: element.value });
  const [checkId, layout] = operands ? (JSON.parse(operands.callbackString) as CallbackCode) : [];
  // The operands may have been recorded by another check, which ran inside the callback.
  if (checkId === collected.id) collectOperands(layout!, operands!.args, collected);
}

/**
 * Takes what was recorded by the `every` or `some` that has just returned.
 *
 *     result = method.call(rows, watchEvery, callback), b = decided(), result
 */
export function decided(): AddDecidingElement | undefined {
  const iteration = decidingIteration;
  decidingIteration = undefined;
  return iteration && addDecidingElement.bind(undefined, iteration);
}

/** Like `collectOperands`, for an adopted helper that has just thrown. It adds what the helper's callback recorded. */
export function collectWithCallback(layout: ValueLayout, args: unknown[], collected: CollectedOperands): void {
  collectOperands(layout, args, collected);
  addDecidingElement({ operands: decidingIteration?.operands }, "", collected);
  decidingIteration = undefined;
}

function recordDecidingElement(index: number, value: unknown): void {
  (decidingIteration ??= {}).element = { index, value };
}

/**
 * Returns the callback's `result`, and records the callback's operands if that result ends the loop. `decidingResult`
 * is `false` for `every` and `true` for `some`.
 *
 *     (row) => (a = row.qty) > 0 || noted(false, false, CALLBACK, a)
 */
export function noted(result: unknown, decidingResult: boolean, callbackString: string, ...args: unknown[]): unknown {
  if (!!result === decidingResult) decidingIteration = { operands: { callbackString, args } };
  return result;
}

/**
 * Wraps the callback of `every`, and records the first element that it rejects. The user's callback arrives as `this`,
 * because V8 inlines it then, and does not inline it through a closure or `bind`.
 *
 *     method.call(rows, watchEvery, callback)
 */
export function watchEvery(this: ElementPredicate, value: unknown, index: number, array: unknown): boolean {
  if (this(value, index, array)) return true;
  recordDecidingElement(index, value);
  return false;
}

/**
 * Wraps the callback of `some` in the same way, and records the first element that it accepts.
 *
 *     method.call(rows, watchSome, callback)
 */
export function watchSome(this: ElementPredicate, value: unknown, index: number, array: unknown): boolean {
  if (!this(value, index, array)) return false;
  recordDecidingElement(index, value);
  return true;
}

// Bundlers would keep an unused `[].every`, since reading a property might run a getter. They can drop an annotated
// call.
const arrayEvery: unknown = /* @__PURE__ */ Reflect.get([], "every");
const arraySome: unknown = /* @__PURE__ */ Reflect.get([], "some");

/**
 * Whether `method` is the built-in `every` or `some` of arrays. Any other method could notice that its callback is
 * wrapped.
 *
 *     canWatch(method, callback) ? method.call(rows, watchEvery, callback) : searchNamed(…)
 */
export function canWatch(method: unknown, callback: unknown): boolean {
  // A user's method may have stored an earlier callback and called it later, which leaves a stale record.
  decidingIteration = undefined;
  return (method === arrayEvery || method === arraySome) && typeof callback === "function";
}

/**
 * Calls `method` on `array`. This is slower than the inline form, but handles every case: typed arrays, a `thisArg`,
 * and a user's own method, which receives its arguments unchanged. `calleeText` is used in the error if there is no
 * method.
 *
 *     searchNamed("rows.every", method, rows, callback)
 */
export function searchNamed(calleeText: string, method: unknown, array: unknown, ...args: unknown[]): unknown {
  // This happens only in an optional chain, such as `rows?.every(…)`.
  if (array === undefined || array === null) return undefined;
  if (typeof method !== "function") throw new TypeError(`${calleeText} is not a function`);
  const [callback, thisArg] = args;
  const isTypedArrayMethod = method === Int8Array.prototype.every || method === Int8Array.prototype.some;
  if (!canWatch(isTypedArrayMethod ? arrayEvery : method, callback)) return Reflect.apply(method, array, args);
  const wrapper = method.name === "some" ? watchSome : watchEvery;
  return method.call(array, wrapper, Function.prototype.bind.call(callback as Function, thisArg));
}

/**
 * The form of `searchNamed` that code built with version 0.2 calls.
 *
 *     search(method, rows, callback)
 */
export const search = (method: unknown, array: unknown, ...args: unknown[]): unknown =>
  searchNamed("every or some", method, array, ...args);
