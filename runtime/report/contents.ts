// What is in an object, for both the text of a value and the search for a difference.
import { attempt } from "../platform/attempt.ts";
import { peek } from "../platform/node-internals.ts";
import { descriptor, isObject, isPromise, isProxy, kindOf, lineageOf, nameOf, own } from "./reflect.ts";

const HOOK = /* @__PURE__ */ Symbol.for("nodejs.util.inspect.custom");

/** Stands for a property's value where reading it would run a getter. */
const GETTER = {};

/** Stands for the value of a key that an object lacks. */
export const MISSING: object = {};

export type Entry = [key: unknown, value: unknown];

/** An object that is one piece of text. */
interface Whole {
  text: string;
  /** Whether the text is known to hold no secret, whatever the object is called. */
  isPlain?: boolean;
  /** Whether there is more to it than can be seen. */
  isClosed?: boolean;
}

export interface Parts {
  kind: string;
  shape: "object" | "list" | "set" | "map";
  entries: Iterable<Entry>;
  /** For an array or a buffer. */
  size?: number;
}

export type Contents = Whole | Parts;

/** What opening an object needs of whoever asks. */
export interface Opener {
  /** How many more levels will be shown. */
  depth: number;
  /** Gives the text of a value that is inside the object. */
  inspect(value: unknown): string;
  /** Whether it is the environment, and that is to be hidden. */
  isHiddenEnvironment(object: object): boolean;
  /** The keys that have been listed for this report. Listing millions takes a second. */
  keys: Map<object, string[]>;
}

/** Calls a built-in class's own method or getter, since a subclass may override it. It throws on any other object. */
function read<Result>(made: { prototype: object }, key: string, object: object): Result {
  const { get, value } = descriptor(made.prototype, key)!;
  return ((get ?? value) as () => Result).call(object);
}

const boxed = (kind: string, inside: unknown, isPlain = false): Whole => ({ text: `${kind} { ${inside} }`, isPlain });

const closed = (text: string): Whole => ({ text, isPlain: true, isClosed: true });

/** The contents of a built-in class that keeps them out of its properties. It goes by name, which holds across realms. */
function builtIn(base: string, object: object, kind: string): Contents | undefined {
  const made = (globalThis as unknown as Record<string, { prototype: object }>)[base]!;
  switch (base) {
    case "Map":
    case "Headers":
    case "URLSearchParams":
    case "Set":
      return { kind, shape: base === "Set" ? "set" : "map", entries: read(made, "entries", object) };
    case "URL":
      return boxed(kind, read(made, "href", object));
    case "String":
    case "Number":
    case "Boolean":
    case "BigInt":
      return boxed(kind, read(made, "valueOf", object));
    case "Date":
      return boxed(
        kind,
        Number.isNaN(read(made, "getTime", object)) ? "invalid" : read(made, "toISOString", object),
        true,
      );
    case "RegExp":
      // A copy is of the built-in class, whose getters give the flags.
      return read(made, "source", object) ? boxed(kind, new RegExp(object as RegExp), true) : undefined;
    case "ArrayBuffer":
    case "SharedArrayBuffer": {
      const size = read<number>(made, "byteLength", object);
      return { kind, shape: "list", entries: new Uint8Array(object as ArrayBuffer).entries(), size };
    }
    default:
      return undefined;
  }
}

/** The tags of objects that cannot be read, or would be used up by that. */
const CLOSED = /^Weak|^(Promise|DataView)$|Generator$| Iterator|Iterator /;

/** The properties of an object: indexes first, and its other keys only once those are asked for. */
function* properties(object: object, { keys }: Opener, length = 0): Iterable<Entry> {
  function entry(key: PropertyKey): Entry {
    const found = descriptor(object, key);
    return [key, !found ? MISSING : found.get ? GETTER : found.value];
  }
  // A typed array's `length` is a getter that a subclass may replace, so its indexes are probed.
  let count = 0;
  for (; count < length || descriptor(object, count); count++) yield entry(count);
  // These are not enumerable, and are what one wants to see of an error.
  for (const key of ["message", "cause", "errors"]) if (descriptor(object, key)?.enumerable === false) yield entry(key);
  if (!keys.has(object)) keys.set(object, Object.keys(object));
  // These hold the indexes too.
  for (const key of keys.get(object)!) if (!(/^(0|[1-9]\d*)$/.test(key) && Number(key) < count)) yield entry(key);
  for (const key of Object.getOwnPropertySymbols(object)) {
    if (key !== HOOK && descriptor(object, key)!.enumerable) yield entry(key);
  }
}

function promised(promise: object, kind: string, opener: Opener): Whole {
  const [result, ...rest] = peek(promise);
  if (!result) return closed(`[${kind}]`);
  const state = rest.some(({ text }) => text === "<rejected>") ? "<rejected> " : "";
  return closed(`${kind} { ${state}${result.text ?? opener.inspect(result.value)} }`);
}

/** It may throw, since a custom inspection may. */
export function contentsOf(object: object, opener: Opener): Contents {
  const { depth, inspect } = opener;
  // Only custom inspections lead this far down, and they may go on for ever.
  if (depth < -1) return { text: "…", isClosed: true };
  if (object === GETTER || object === MISSING) return closed(object === GETTER ? "[Getter]" : "[Missing]");
  if (opener.isHiddenEnvironment(object)) return closed(`Environment { ${Object.keys(object).sort().join(", ")} }`);
  if (isProxy(object)) {
    const target = peek(object)[0]?.value;
    return isObject(target) ? contentsOf(target, opener) : closed("[Proxy]");
  }
  if (typeof object === "function") return closed(`[Function ${nameOf(object)}]`);

  const kind = kindOf(object);
  for (const link of lineageOf(object)) {
    const base = nameOf(own(link, "constructor"));
    // Before the class's own custom inspection, which would not hide secrets.
    const contents = attempt(() => builtIn(base, object, kind));
    if (contents) return contents;
    const hook = base === "Buffer" ? undefined : own(link, HOOK);
    if (typeof hook !== "function") continue;
    const custom: unknown = hook.call(object, depth, { depth, colors: false, stylize: String }, inspect);
    if (custom === object) break;
    return isObject(custom) ? contentsOf(custom, { ...opener, depth: depth - 1 }) : { text: String(custom) };
  }
  if (isPromise(object)) return promised(object, kind, opener);
  const tags = lineageOf(object).map((link) => own(link, Symbol.toStringTag));
  if (tags.some((tag) => typeof tag === "string" && CLOSED.test(tag))) return closed(`[${kind}]`);
  const size = Array.isArray(object) ? object.length : undefined;
  const shape = size !== undefined || ArrayBuffer.isView(object) ? "list" : "object";
  return { kind, shape, entries: properties(object, opener, size), size };
}
