// What is in an object, for both the text of a value and the search for a difference.
import { attempt, chainOf, descriptor, isObject, isProxy, isString, own, peek, util } from "./reflect.ts";

const HOOK = /* @__PURE__ */ Symbol.for("nodejs.util.inspect.custom");

/** Stands for a property's value where reading it would run a getter. */
const GETTER = { [HOOK]: () => "[Getter]" };

/** Built-in classes by name, which holds across realms, and the method or getter that gives their contents, if any. */
const READERS = {
  Map: "entries",
  Set: "entries",
  Headers: "entries",
  URLSearchParams: "entries",
  FormData: "entries",
  URL: "href",
  Date: "toISOString",
  RegExp: "source",
  String: "valueOf",
  Number: "valueOf",
  Boolean: "valueOf",
  DOMException: "message",
  Promise: "",
  Buffer: "",
};

type Entry = [key: unknown, value: unknown];
type Entries = IterableIterator<Entry, undefined>;

/** Finished text, or the name of the object's class and its entries. Without a `shape` these are its properties. */
export type Contents = string | [kind: string, entries: Entries, shape?: "Array" | "Set" | "Map", length?: unknown];

const nameOf = (fn: unknown): string => [own(fn, "name")].filter(isString).join();

const MAX_SCAN_MS = 9;

/** Whether the engine is slow to pass over all properties, which takes a tenth of the time to list their keys. */
function isSlowToScan(object: object): boolean {
  const start = Date.now();
  // The result is used, or a minifier would drop the call.
  return Object.getOwnPropertySymbols(object) && Date.now() > start + MAX_SCAN_MS;
}

/** Objects with too many keys to list. */
const huge = /* @__PURE__ */ new WeakSet<object>();

/** Throws on reaching the keys of a huge object. */
function* properties(object: object, isList: boolean): Entries {
  const entry = (key: PropertyKey): Entry => [key, descriptor(object, key)?.get ? GETTER : own(object, key)];
  let index = 0;
  // A typed array's `length` is a getter that a subclass may replace, so its indexes are probed.
  while (descriptor(object, index) || (isList && index < (own(object, "length") as number))) yield entry(index++);
  if (isList) return;
  // These are not enumerable, and are what one wants to see of an error.
  for (const key of ["message", "cause", "errors"]) if (descriptor(object, key)?.enumerable == false) yield entry(key);
  // JavaScript can only list all keys at once, and cannot count them. The second scan rules out a chance pause.
  if (huge.has(object) || (isSlowToScan(object) && isSlowToScan(object))) throw huge.add(object);
  for (const key of Object.keys(object).slice(index)) yield entry(key);
}

/** `inspect` shows a value inside the object. It goes, with `depth`, to a custom inspection, which may throw. */
export function contentsOf(object: object, inspect: (value: unknown) => string, depth = 2): Contents {
  // Only custom inspections lead this far down, and they may go on for ever.
  if (depth < -1) return "…";
  if (isProxy(object)) {
    const [target] = peek(object);
    return isObject(target) ? contentsOf(target, inspect, depth) : "[Proxy]";
  }
  if (typeof object == "function") return `[Function ${nameOf(object)}]`;

  const chain = chainOf(object);
  const kinds = chain.slice(1).map((prototype) => nameOf(own(prototype, "constructor")));
  const [kind = ""] = kinds;
  const base = kinds.find((name) => descriptor(READERS, name)) as keyof typeof READERS;
  const prototype = globalThis[base]?.prototype;

  // The hooks of built-in classes are passed over, since they would not hide secrets.
  const hook = chain.map((link) => descriptor(link, HOOK)).find(Boolean);
  if (hook && hook.value !== own(prototype, HOOK)) {
    const custom = hook.value.call(object, depth, { depth, colors: false, stylize: String }, inspect);
    if (custom !== object) return isObject(custom) ? contentsOf(custom, inspect, depth - 1) : `${custom}`;
  }

  // A subclass may override a reader, so it is taken from the built-in class. It throws on a user's class of that name.
  function read(): Contents {
    if (util?.types.isPromise(object)) {
      const [result, ...rest] = peek(object);
      const state = rest.includes("<rejected>") ? "<rejected> " : "";
      return `${kind} { ${state}${isObject(result) ? inspect(result) : result} }`;
    }
    const { get, value } = descriptor(prototype, READERS[base])!;
    const inside = (get ?? value).call(object);
    if (isObject(inside)) return [kind, inside as Entries, base == "Set" ? base : "Map"];
    return `${kind} { ${base == "String" ? inspect(inside) : base == "RegExp" ? `/${inside}/` : inside} }`;
  }
  if (Array.isArray(object) || ArrayBuffer.isView(object))
    return [kind, properties(object, true), "Array", own(object, "length")];
  return (base && attempt(read)) || [kind, properties(object, false)];
}
