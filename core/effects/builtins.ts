// What the language's own functions do, and those of Node and the DOM that asserts often call.
import { OFFER, UNKNOWN, WORK, type Fact, type Use } from "./facts.ts";
import { asksQuestion, changesSomething, converts } from "./names.ts";

const words = (text: string): string[] => text.trim().split(/\s+/);
const on = (slot: number | "this", kind: Use | "offer"): Fact => ({ kind, owner: "callee", slot });

function table(...rows: [names: string, facts: Fact[]][]): Map<string, Fact[]> {
  return new Map(rows.flatMap(([names, facts]) => words(names).map((name) => [name, facts] as const)));
}

const TYPED_ARRAYS = `Int8Array Uint8Array Uint8ClampedArray Int16Array Uint16Array Int32Array Uint32Array Float16Array
  Float32Array Float64Array BigInt64Array BigUint64Array`;
const ERRORS = "Error AggregateError EvalError RangeError ReferenceError SyntaxError TypeError URIError";

/** Methods, whatever they are called on. */
const METHODS = table(
  [
    `at concat entries flat get has includes indexOf join keys lastIndexOf slice subarray toReversed toSpliced values with
    charAt charCodeAt codePointAt localeCompare match matchAll normalize padEnd padStart repeat search split substr
    substring toLocaleLowerCase toLocaleUpperCase toLowerCase toUpperCase toWellFormed trim trimEnd trimLeft trimRight
    trimStart toExponential toFixed toPrecision toDateString toISOString toJSON toLocaleDateString toLocaleString
    toLocaleTimeString toTimeString toUTCString toString valueOf propertyIsEnumerable bind deref difference
    intersection symmetricDifference closest querySelector querySelectorAll @@iterator`,
    [OFFER],
  ],
  [
    "every some filter find findIndex findLast findLastIndex flatMap forEach map reduce reduceRight",
    [on(0, "call"), on("this", "advance")],
  ],
  ["toSorted", [on(0, "call")]],
  ["replace replaceAll", [on(1, "offer")]],
  ["test toArray", [on("this", "advance")]],
  ["push pop shift unshift splice reverse fill copyWithin next add set delete clear", [on("this", "change"), OFFER]],
  ["sort", [on("this", "change"), on(0, "call")]],
);

/** Buffer's reads take an offset. Other classes with such names keep a cursor, and take none. */
const BUFFER_READ = /^read(Big)?(U?[Ii]nt(8|16|32|64)?|Float|Double)([BL]E)?$/;

/** `location.replace(url)` is not a string's, nor `vector.normalize()`, nor is `router.get(path, handler)` a map's. */
const ARGUMENT_COUNTS = new Map(Object.entries({ replace: 2, normalize: 1, get: 1 }));

/** Functions, by their global name or by that of their module in Node. `*` is any other of the object's. */
const FUNCTIONS = table(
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
  ["JSON.parse", [on(1, "call")]],
  ["JSON.stringify", [on(1, "offer")]],
  ["Array.from Object.groupBy Map.groupBy", [on(0, "advance"), on(1, "call")]],
  ["Object.fromEntries", [on(0, "advance")]],
  [
    `Object.assign Object.defineProperties Object.defineProperty Object.freeze Object.preventExtensions Object.seal
    Object.setPrototypeOf Reflect.defineProperty Reflect.deleteProperty Reflect.set Reflect.setPrototypeOf`,
    [on(0, "change")],
  ],
  ["crypto.getRandomValues crypto.randomFillSync", [on(0, "change")]],
  ["http.get https.get", [UNKNOWN, OFFER]],
);

const CONSTRUCTORS = table(
  [
    `Array ArrayBuffer Boolean DataView Date Number RegExp String TextDecoder TextEncoder URL URLSearchParams
    WeakRef url.URL url.URLSearchParams ${ERRORS}`,
    [],
  ],
  [`Map Set WeakMap WeakSet ${TYPED_ARRAYS}`, [on(0, "advance")]],
);

/** The facts of a built-in function, or of `new` on a built-in class. */
export function builtInFacts(name: string, use: Use): Fact[] | undefined {
  if (use === "construct") return CONSTRUCTORS.get(name);
  return FUNCTIONS.get(name) ?? FUNCTIONS.get(name.replace(/\.\w+$/, ".*"));
}

/** The facts of a function that has nothing but a name. */
export function factsByName(name: string, use: Use, isMethod = false): Fact[] {
  if (use === "construct") return [UNKNOWN, OFFER];
  if (changesSomething(name)) return [WORK];
  return asksQuestion(name) || (!isMethod && converts(name)) ? [OFFER] : [UNKNOWN, OFFER];
}

/** The same for a method. `count` is how many arguments it is given, where that is known. */
export function factsOfMethod(name: string, use: Use, count?: number): Fact[] {
  if (use === "construct") return factsByName(name, use);
  if (BUFFER_READ.test(name) && count) return [];
  const isOther = count !== undefined && (ARGUMENT_COUNTS.get(name) ?? count) !== count;
  return isOther ? [UNKNOWN, OFFER] : (METHODS.get(name) ?? factsByName(name, use, true));
}

/** Methods whose result is an object of its own. */
export const COPYING = new Set(
  words(`slice map filter concat split flat flatMap toArray toReversed toSorted toSpliced with match from keys values
  entries matchAll @@iterator`),
);

export const MAKING = new Set(
  words(`Array structuredClone JSON.parse Array.from Array.of Object.create Object.entries Object.fromEntries Object.keys
  Object.values Object.getOwnPropertyNames Reflect.ownKeys Buffer.alloc Buffer.allocUnsafe Buffer.concat`),
);

/** Methods that return what they are called on. */
export const CHAINING = new Set(words("sort reverse fill copyWithin add set subarray"));

/** Classes whose objects may share the memory of their first argument. */
export const VIEWS = new Set(words(`DataView ${TYPED_ARRAYS}`));

export const MAKING_ITERATORS = new Set(words("keys values entries matchAll @@iterator"));

/** Methods that give an iterator when they are called on one. */
export const ITERATOR_HELPERS = new Set(words("map filter flatMap take drop"));

export const ITERATOR_TYPES = new Set(
  words("Iterator IterableIterator IteratorObject Generator ArrayIterator MapIterator SetIterator"),
);
