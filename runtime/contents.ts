// What is in an object, for both the text of a value and the search for a difference.
import { attempt, descriptor, isObject, isProxy, isString, own, peek, util } from "./reflect.ts";

const HOOK = /* @__PURE__ */ Symbol.for("nodejs.util.inspect.custom");

/** Stands for a property's value where reading it would run a getter. */
const GETTER = { [HOOK]: () => "[Getter]" };

/** Stands for the value of a key that an object lacks. */
export const MISSING: object = { [HOOK]: () => "[Missing]" };

/** Built-in classes by name, which holds across realms, and the method or getter that gives their contents. */
const READERS = {
  Map: "entries",
  Set: "entries",
  Headers: "entries",
  URLSearchParams: "entries",
  URL: "href",
  Date: "toISOString",
  RegExp: "source",
  String: "valueOf",
};

type Entry = [key: unknown, value: unknown];
type Entries = IterableIterator<Entry, undefined>;

/** Finished text, or the name of the object's class and its entries. Without a `shape` these are its properties. */
export type Contents =
  string | [kind: string, entries: Entries, shape?: "Array" | "Set" | "Map" | false, length?: unknown];

/** Shows a value that is inside the object. */
type Inspect = (value: unknown) => string;

const nameOf = (fn: unknown): string => [own(fn, "name")].find(isString) ?? "";

/** Whether the engine is slow to pass over all properties, which takes a tenth of the time to list their keys. */
function isSlowToScan(object: object): boolean {
  const limit = Date.now() + 9;
  // The result is used, or a minifier would drop the call.
  return Object.getOwnPropertySymbols(object) && Date.now() > limit;
}

/** Throws on reaching the keys of a huge object. */
function* properties(object: object, isList: boolean): Entries {
  const entry = (key: PropertyKey): Entry => [key, descriptor(object, key)?.get ? GETTER : own(object, key)];
  let index = 0;
  // A typed array's `length` is a getter that a subclass may replace, so its indexes are probed.
  while (descriptor(object, index) || (isList && index < (own(object, "length") as number))) yield entry(index++);
  if (isList) return;
  // These are not enumerable, and are what one wants to see of an error.
  for (const key of ["message", "cause"]) if (descriptor(object, key)?.enumerable == false) yield entry(key);
  // JavaScript can only list all keys at once, and cannot count them. The second scan rules out a chance pause.
  if (isSlowToScan(object) && isSlowToScan(object)) throw object;
  for (const key of Object.keys(object).slice(index)) yield entry(key);
}

/** `inspect` and `depth` are also handed to a custom inspection, which may throw. */
export function contentsOf(object: object, inspect: Inspect, depth: number): Contents {
  // Only custom inspections lead this far down, and they may go on for ever.
  if (depth < -1) return "…";
  if (isProxy(object)) {
    const [target] = peek(object);
    return isObject(target) ? contentsOf(target, inspect, depth) : "[Proxy]";
  }
  if (typeof object == "function") return `[Function ${nameOf(object)}]`;

  let kind = "";
  for (let link = object; link && !isProxy(link); link = Object.getPrototypeOf(link)) {
    const base = nameOf(own(link, "constructor")) as keyof typeof READERS;
    kind ||= base;
    // Before the class's own custom inspection, which would not hide secrets.
    const contents =
      own(READERS, base) &&
      attempt(() => {
        // The built-in class's own reader, since a subclass may override it. It throws on a user's class of that name.
        const { get, value = get } = descriptor(globalThis[base].prototype, READERS[base])!;
        const inside = value.call(object);
        if (isObject(inside)) return [kind, inside, base == "Set" ? base : "Map"];
        return `${kind} { ${base == "RegExp" ? `/${inside}/` : inside} }`;
      });
    if (contents) return contents as Contents;
    const hook = (base as string) != "Buffer" && descriptor(link, HOOK);
    const custom = hook ? hook.value.call(object, depth, { depth, colors: false, stylize: String }, inspect) : object;
    if (custom !== object) return isObject(custom) ? contentsOf(custom, inspect, depth - 1) : String(custom);
  }

  if (util?.types.isPromise(object)) {
    const [result, ...rest] = peek(object);
    return `${kind} { ${rest.includes("<rejected>") ? "<rejected> " : ""}${isObject(result) ? inspect(result) : result} }`;
  }
  const isList = Array.isArray(object) || ArrayBuffer.isView(object);
  return [kind, properties(object, isList), isList && "Array", own(object, "length")];
}
