// The facts of functions that have no body in the file: JavaScript's built-ins, those of Node and the DOM that asserts
// often call, and functions that are known only by their name.
import { CALLS_INLINE_CALLBACKS, SIDE_EFFECT, UNKNOWN, usesArgument, type EffectFact, type ValueUse } from "./facts.ts";
import { suggestsConversion, suggestsQuery, suggestsSideEffect } from "./names.ts";
import { words, wordSet } from "./word-list.ts";

/** Each row gives a list of names, and the facts that they share. A row with no facts is for pure functions. */
function factTable(...rows: [names: string, facts: EffectFact[]][]): Map<string, EffectFact[]> {
  return new Map(rows.flatMap(([names, facts]) => words(names).map((name) => [name, facts] as const)));
}

const UNKNOWN_FUNCTION = [UNKNOWN, CALLS_INLINE_CALLBACKS];

const TYPED_ARRAYS = `Int8Array Uint8Array Uint8ClampedArray Int16Array Uint16Array Int32Array Uint32Array Float16Array
  Float32Array Float64Array BigInt64Array BigUint64Array`;
const ERRORS = "Error AggregateError EvalError RangeError ReferenceError SyntaxError TypeError URIError";

/** Built-in methods. They are recognised by name alone, since the type of the receiver is rarely known. */
const METHODS = factTable(
  [
    `at concat entries flat get has includes indexOf join keys lastIndexOf slice subarray toReversed toSpliced values with
    charAt charCodeAt codePointAt localeCompare match matchAll normalize padEnd padStart repeat search split substr
    substring toLocaleLowerCase toLocaleUpperCase toLowerCase toUpperCase toWellFormed trim trimEnd trimLeft trimRight
    trimStart toExponential toFixed toPrecision toDateString toISOString toJSON toLocaleDateString toLocaleString
    toLocaleTimeString toTimeString toUTCString toString valueOf propertyIsEnumerable bind deref difference
    intersection symmetricDifference closest querySelector querySelectorAll @@iterator`,
    [CALLS_INLINE_CALLBACKS],
  ],
  [
    "every some filter find findIndex findLast findLastIndex flatMap forEach map reduce reduceRight",
    [usesArgument(0, "call"), usesArgument("this", "advance")],
  ],
  ["toSorted", [usesArgument(0, "call")]],
  ["replace replaceAll", [usesArgument(1, "call-if-function")]],
  ["test toArray", [usesArgument("this", "advance")]],
  [
    "push pop shift unshift splice reverse fill copyWithin next add set delete clear",
    [usesArgument("this", "mutate"), CALLS_INLINE_CALLBACKS],
  ],
  ["sort", [usesArgument("this", "mutate"), usesArgument(0, "call")]],
);

/** `buffer.readUInt8(offset)` is pure. Without an argument, as in `reader.readUInt8()`, such a method moves a cursor. */
const BUFFER_READ = /^read(Big)?(U?[Ii]nt(8|16|32|64)?|Float|Double)([BL]E)?$/;

/**
 * The number of arguments that these built-in methods take. A call with another number is some other method, as in
 * `location.replace(url)`, `vector.normalize()` and `router.get(path, handler)`.
 */
const ARGUMENT_COUNTS = new Map(Object.entries({ replace: 2, normalize: 1, get: 1 }));

/** Built-in functions, by their global name or their name in a Node module. `Math.*` means every function of `Math`. */
const FUNCTIONS = factTable(
  [
    `Array BigInt Boolean Date Number Object RegExp String Symbol ${ERRORS} atob btoa decodeURI decodeURIComponent
    encodeURI encodeURIComponent isFinite isNaN parseFloat parseInt structuredClone getComputedStyle
    Math.* Number.* String.* Symbol.* BigInt.* Date.* Array.of Object.create Object.entries Object.keys Object.values
    Reflect.get Reflect.ownKeys URL.canParse URL.parse Atomics.load performance.now process.cwd process.hrtime
    Buffer.alloc Buffer.allocUnsafe Buffer.byteLength Buffer.concat Buffer.from
    path.* path.posix.* path.win32.* url.fileURLToPath url.pathToFileURL util.format util.inspect
    fs.lstatSync fs.readdirSync fs.realpathSync fs.statSync`,
    [],
  ],
  ["JSON.parse", [usesArgument(1, "call")]],
  ["JSON.stringify", [usesArgument(1, "call-if-function")]],
  ["Array.from Object.groupBy Map.groupBy", [usesArgument(0, "advance"), usesArgument(1, "call")]],
  ["Object.fromEntries", [usesArgument(0, "advance")]],
  [
    `Object.assign Object.defineProperties Object.defineProperty Object.freeze Object.preventExtensions Object.seal
    Object.setPrototypeOf Reflect.defineProperty Reflect.deleteProperty Reflect.set Reflect.setPrototypeOf`,
    [usesArgument(0, "mutate")],
  ],
  ["crypto.getRandomValues crypto.randomFillSync", [usesArgument(0, "mutate")]],
  ["http.get https.get", UNKNOWN_FUNCTION],
);

/** What `new` does with a built-in class. */
const CONSTRUCTORS = factTable(
  [
    `Array ArrayBuffer Boolean DataView Date Number RegExp String TextDecoder TextEncoder URL URLSearchParams
    WeakRef url.URL url.URLSearchParams ${ERRORS}`,
    [],
  ],
  [`Map Set WeakMap WeakSet ${TYPED_ARRAYS}`, [usesArgument(0, "advance")]],
);

/** The facts of a built-in function such as "Math.abs", or of `new` on a built-in class. */
export function factsOfBuiltIn(name: string, use: ValueUse): EffectFact[] | undefined {
  if (use === "construct") return CONSTRUCTORS.get(name);
  return FUNCTIONS.get(name) ?? FUNCTIONS.get(name.replace(/\.\w+$/, ".*"));
}

/** The facts that are assumed for a function of which only the name is known. The most serious fact comes first. */
export function factsOfFunctionName(name: string, use: ValueUse): EffectFact[] {
  if (use === "construct") return UNKNOWN_FUNCTION;
  // `toPoint(x)` is assumed to be pure. A method with such a name is not, because of ones like `image.toFile(path)`.
  return suggestsConversion(name) ? [CALLS_INLINE_CALLBACKS] : guessFacts(name);
}

/** The facts that are assumed for a method of which only the name, and perhaps the number of arguments, is known. */
export function factsOfMethodName(name: string, use: ValueUse, argumentCount?: number): EffectFact[] {
  if (use === "construct") return UNKNOWN_FUNCTION;
  if (argumentCount !== undefined) {
    if (BUFFER_READ.test(name) && argumentCount > 0) return [];
    if (ARGUMENT_COUNTS.has(name) && ARGUMENT_COUNTS.get(name) !== argumentCount) return UNKNOWN_FUNCTION;
  }
  return METHODS.get(name) ?? guessFacts(name);
}

function guessFacts(name: string): EffectFact[] {
  if (suggestsSideEffect(name)) return [SIDE_EFFECT];
  return suggestsQuery(name) ? [CALLS_INLINE_CALLBACKS] : UNKNOWN_FUNCTION;
}

/** Methods that return a fresh object. */
export const COPYING_METHODS = wordSet(`slice map filter concat split flat flatMap toArray toReversed toSorted toSpliced
  with match from keys values entries matchAll @@iterator`);

/** Functions that return a fresh object. */
export const ALLOCATING_FUNCTIONS = wordSet(`Array structuredClone JSON.parse Array.from Array.of Object.create
  Object.entries Object.fromEntries Object.keys Object.values Object.getOwnPropertyNames Reflect.ownKeys Buffer.alloc
  Buffer.allocUnsafe Buffer.concat`);

/** Methods that return their receiver, or a view of its memory. */
export const CHAINING_METHODS = wordSet("sort reverse fill copyWithin add set subarray");

/** Methods that arrays have, and buffers do not. */
export const RESIZING_METHODS = wordSet("push pop shift unshift splice");

/** Classes whose instances may share the memory of the constructor's first argument. */
export const BUFFER_VIEW_CLASSES = wordSet(`DataView ${TYPED_ARRAYS}`);

/** Methods that return a fresh iterator. */
export const ITERATOR_CREATING_METHODS = wordSet("keys values entries matchAll @@iterator");

/** Methods of an iterator that return another iterator. Advancing that one advances the first. */
export const ITERATOR_HELPER_METHODS = wordSet("map filter flatMap take drop");

/** TypeScript's types for iterators. */
export const ITERATOR_TYPES = wordSet(
  "Iterator IterableIterator IteratorObject Generator ArrayIterator MapIterator SetIterator",
);
