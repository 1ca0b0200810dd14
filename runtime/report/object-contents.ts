// Describes what an object contains, in one form for every kind of object: either a piece of text or a list of entries.
// The value printer and the search for a difference both work on that form.
//
// The only code of the user's that runs here is a custom inspect method, as Node's `util.inspect` would call it.
import { attempt } from "../platform/attempt.ts";
import { readInternalSlots } from "../platform/node-internals.ts";
import { mayHideState } from "./hidden-state.ts";
import {
  classNameOf,
  classNameOfPrototype,
  functionNameOf,
  isObject,
  isPromise,
  isProxy,
  ownDescriptor,
  ownValue,
  prototypeChainOf,
} from "./reflect.ts";
import { isDomList, isDomNode, itemsOfDomList, mainPropertiesOf } from "./web-objects.ts";

const CUSTOM_INSPECT = /* @__PURE__ */ Symbol.for("nodejs.util.inspect.custom");

/** A placeholder for the value of a property that has a getter, which we must not call. */
export const GETTER: object = {};

/** A placeholder for the value of a key that the object does not have, such as a hole in an array. */
export const MISSING: object = {};

export type ObjectEntry = [key: unknown, value: unknown];

/** An object that is shown as one piece of text, such as `Date { 2020-01-01T00:00:00.000Z }`. */
interface TextContents {
  text: string;
  /** Whether the text can be shown without redaction, even if the object is stored under a secret's name. */
  isSafeToShow?: boolean;
  /**
   * Whether the object has state that the text does not show. Two such objects may differ although their texts are
   * equal.
   */
  isOpaque?: boolean;
}

/** An object that is shown as its properties, elements or members. */
export interface EntryContents {
  className: string;
  shape: "object" | "list" | "set" | "map";
  /** This is lazy, because an object may have millions of entries and only the first few are needed. */
  entries: Iterable<ObjectEntry>;
  /** The length of an array or an `ArrayBuffer`. */
  size?: number;
  /** Whether the object may have state that its entries do not show. This is a function because it can be slow. */
  mayHideState?(): boolean;
}

export type ObjectContents = (TextContents | EntryContents) & {
  /** Whether these are the contents of a proxy's target. The program may see something quite different. */
  isProxyTarget?: boolean;
};

/** What `readContents` needs from the value printer. */
export interface ContentsContext {
  /** How many more levels of nested objects will be shown. */
  remainingDepth: number;
  /** Returns the text for a value inside the object. */
  showNested(value: unknown): string;
  /** Returns the markup of a DOM node, with its secrets hidden. */
  showMarkup(node: object): string;
  /** Whether `object` is `process.env`, and redaction is on. */
  isHiddenEnvironment(object: object): boolean;
  /** Caches `Object.keys` for the duration of one report. For millions of keys, one call takes about a second. */
  keyCache: Map<object, string[]>;
}

/**
 * Calls a method or a getter of a built-in class on `object`, bypassing any override in a subclass.
 * It throws if `object` is not really an instance of that class.
 */
function callBuiltIn<Result>(builtInClass: { prototype: object }, key: string, object: object): Result {
  const { get, value } = ownDescriptor(builtInClass.prototype, key)!;
  return ((get ?? value) as () => Result).call(object);
}

const wrappedValue = (className: string, value: unknown, isSafeToShow = false): TextContents => ({
  text: `${className} { ${value} }`,
  isSafeToShow,
});

const opaque = (text: string): TextContents => ({ text, isSafeToShow: true, isOpaque: true });

/**
 * Reads an instance of a built-in class that keeps its data in internal slots rather than in properties. The class is
 * identified by its name, because `instanceof` fails for an object from another realm.
 */
function readBuiltInContents(baseClassName: string, object: object, className: string): ObjectContents | undefined {
  const builtInClass = (globalThis as unknown as Record<string, { prototype: object }>)[baseClassName]!;
  const read = <Result>(key: string): Result => callBuiltIn(builtInClass, key, object);
  switch (baseClassName) {
    case "Map":
    case "Headers":
    case "URLSearchParams":
    case "Set":
      return { className, shape: baseClassName === "Set" ? "set" : "map", entries: read("entries") };
    case "URL":
      return wrappedValue(className, read("href"));
    case "String":
    case "Number":
    case "Boolean":
    case "BigInt":
      return wrappedValue(className, read("valueOf"));
    case "Date":
      return wrappedValue(className, Number.isNaN(read("getTime")) ? "invalid" : read("toISOString"), true);
    case "RegExp":
      // Converting a copy to a string runs the built-in getters for the flags, and not those of a subclass.
      return read("source") ? wrappedValue(className, new RegExp(object as RegExp), true) : undefined;
    case "ArrayBuffer":
    case "SharedArrayBuffer": {
      const size = read<number>("byteLength");
      return { className, shape: "list", entries: new Uint8Array(object as ArrayBuffer).entries(), size };
    }
    case "Response":
    case "Request":
    case "Event": {
      const entries = mainPropertiesOf(object);
      return entries && { className, shape: "object", entries, mayHideState: () => true };
    }
    default:
      return undefined;
  }
}

/** The `Symbol.toStringTag` of objects that cannot be read, or that reading would consume, as it would an iterator. */
const OPAQUE_TAG = /^Weak|^(Promise|DataView)$|Generator$| Iterator|Iterator /;

/** Yields the properties of an object. Indexes come first, so that the start of a huge array needs no `Object.keys`. */
function* propertiesOf(object: object, { keyCache }: ContentsContext, arrayLength = 0): Iterable<ObjectEntry> {
  function entryFor(key: PropertyKey): ObjectEntry {
    const descriptor = ownDescriptor(object, key);
    if (!descriptor) return [key, MISSING];
    return [key, descriptor.get ? GETTER : descriptor.value];
  }
  // The `length` of a typed array is a getter that a subclass may override, so we try each index until one is missing.
  let indexCount = 0;
  for (; indexCount < arrayLength || ownDescriptor(object, indexCount); indexCount++) yield entryFor(indexCount);
  // These are the most useful properties of an error, but they are not enumerable.
  for (const key of ["message", "cause", "errors"]) {
    if (ownDescriptor(object, key)?.enumerable === false) yield entryFor(key);
  }
  if (!keyCache.has(object)) keyCache.set(object, Object.keys(object));
  for (const key of keyCache.get(object)!) {
    const wasYieldedAsIndex = /^(0|[1-9]\d*)$/.test(key) && Number(key) < indexCount;
    if (!wasYieldedAsIndex) yield entryFor(key);
  }
  for (const key of Object.getOwnPropertySymbols(object)) {
    if (key !== CUSTOM_INSPECT && ownDescriptor(object, key)!.enumerable) yield entryFor(key);
  }
}

function readPromiseContents(promise: object, className: string, { showNested }: ContentsContext): TextContents {
  const [result, ...rest] = readInternalSlots(promise);
  if (!result) return opaque(`[${className}]`);
  const state = rest.some(({ text }) => text === "<rejected>") ? "<rejected> " : "";
  return opaque(`${className} { ${state}${result.text ?? showNested(result.value)} }`);
}

/** Returns the contents of a DOM node or a list of the DOM, and `undefined` for any other object. */
function readDomContents(object: object, { showMarkup }: ContentsContext): ObjectContents | undefined {
  if (isDomNode(object)) return opaque(showMarkup(object));
  if (isDomList(object)) return { className: classNameOf(object), shape: "list", entries: itemsOfDomList(object) };
  return undefined;
}

function readProxyContents(proxy: object, context: ContentsContext): ObjectContents {
  const target = readInternalSlots(proxy)[0]?.value;
  if (!isObject(target)) return opaque("[Proxy]");
  // jsdom and happy-dom use proxies for forms and lists. A browser does not, and the report should be the same in all.
  return attempt(() => readDomContents(target, context)) ?? { ...readContents(target, context), isProxyTarget: true };
}

/** Returns the contents of `object`. It throws if the object's custom inspect method throws. */
export function readContents(object: object, context: ContentsContext): ObjectContents {
  const { remainingDepth: depth, showNested } = context;
  // Only custom inspect methods can go this deep, by returning objects that have such methods too. That may never end.
  if (depth < -1) return { text: "…", isOpaque: true };
  if (object === GETTER) return opaque("[Getter]");
  if (object === MISSING) return opaque("[Missing]");
  if (context.isHiddenEnvironment(object)) return opaque(`Environment { ${Object.keys(object).sort().join(", ")} }`);
  if (isProxy(object)) return readProxyContents(object, context);
  if (typeof object === "function") return opaque(`[Function ${functionNameOf(object)}]`);

  const className = classNameOf(object);
  for (const link of prototypeChainOf(object)) {
    const baseClassName = classNameOfPrototype(link);
    // Node's `URL`, `Headers`, `Response` and `Buffer` have custom inspect methods. We do not use those, since they
    // hide no secrets.
    const builtInContents = attempt(() => readBuiltInContents(baseClassName, object, className));
    if (builtInContents) return builtInContents;
    const customInspect = baseClassName === "Buffer" ? undefined : ownValue(link, CUSTOM_INSPECT);
    if (typeof customInspect !== "function") continue;
    const replacement: unknown = customInspect.call(
      object,
      depth,
      { depth, colors: false, stylize: String },
      showNested,
    );
    // By Node's convention, a method that returns the object itself asks for the default formatting.
    if (replacement === object) break;
    if (!isObject(replacement)) return { text: String(replacement), isOpaque: true };
    return readContents(replacement, { ...context, remainingDepth: depth - 1 });
  }
  const domContents = attempt(() => readDomContents(object, context));
  if (domContents) return domContents;
  if (isPromise(object)) return readPromiseContents(object, className, context);
  const tags = prototypeChainOf(object).map((link) => ownValue(link, Symbol.toStringTag));
  if (tags.some((tag) => typeof tag === "string" && OPAQUE_TAG.test(tag))) return opaque(`[${className}]`);
  const size = Array.isArray(object) ? object.length : undefined;
  const shape = size !== undefined || ArrayBuffer.isView(object) ? "list" : "object";
  const entries = propertiesOf(object, context, size);
  return { className, shape, entries, size, mayHideState: () => shape === "object" && mayHideState(object) };
}
