import { builtin } from "./node.ts";
import { clip } from "./text.ts";

const MAX_LENGTH = 400;
const MAX_ITEMS = 20;
const MAX_DEPTH = 3;

/** Browsers cannot tell a proxy from its target, so there its traps do run. */
const isProxy = (value: unknown): boolean | undefined => builtin("util")?.types.isProxy(value);

const attempt = <Result>(action: () => Result): Result | undefined => {
  try {
    return action();
  } catch {
    return undefined;
  }
};

const descriptor = (object: unknown, key: PropertyKey): PropertyDescriptor | undefined =>
  object && !isProxy(object) ? Object.getOwnPropertyDescriptor(object, key) : undefined;

/** An own data property, read without running a getter. */
export const own = (object: unknown, key: PropertyKey): unknown => descriptor(object, key)?.value;

/** Stops at `MAX_ITEMS`, or as soon as the rest would be cut anyway. */
function list<Item>(items: Iterable<Item>, showItem: (item: Item) => string): string {
  const shown: string[] = [];
  for (const item of items) {
    const isFull = shown.length == MAX_ITEMS || shown.join().length > MAX_LENGTH;
    shown.push(isFull ? "…" : showItem(item));
    if (isFull) break;
  }
  return shown.join(", ");
}

/** An error's `message` is not enumerable, and is what one wants to see of it. */
const keysOf = (object: object): Set<string> =>
  new Set([...(descriptor(object, "message") ? ["message"] : []), ...Object.keys(object).slice(0, MAX_ITEMS + 1)]);

// Built-in methods are taken from their prototypes, since a subclass may override them.
// Each throws on an object of another kind, which also makes it a check that holds across realms.
function showObject(object: object, parents: unknown[]): string {
  const child = (value: unknown): string => show(value, [...parents, object]);
  const property = (key: PropertyKey): string => (descriptor(object, key)?.get ? "[Getter]" : child(own(object, key)));
  const nameOf = (fn: unknown): string => [own(fn, "name")].filter((name) => typeof name == "string").join();
  const kind = nameOf(own(Object.getPrototypeOf(object), "constructor"));
  const isArray = Array.isArray(object);

  if (typeof object == "function") return `[Function ${nameOf(object)}]`;
  if (parents.includes(object)) return "[Circular]";
  if (parents.length >= MAX_DEPTH) return `[${kind}]`;
  if (isArray || ArrayBuffer.isView(object)) {
    // A typed array's `length` is a getter that a subclass may replace, so its indexes are probed.
    const indexes = [...Array(MAX_ITEMS + 1).keys()].filter((i) =>
      isArray ? i < object.length : descriptor(object, i),
    );
    const items = `[${list(indexes, property)}]`;
    if (!isArray) return `${kind} ${items}`;
    return object.length > MAX_ITEMS ? `(${object.length}) ${items}` : items;
  }
  const contents =
    attempt(() => list(Map.prototype.entries.call(object), (entry) => entry.map(child).join(" => "))) ??
    attempt(() => list(Set.prototype.values.call(object), child)) ??
    attempt(() => Date.prototype.toISOString.call(object)) ??
    attempt(() => `/${Reflect.get(RegExp.prototype, "source", object)}/`) ??
    list(keysOf(object), (key) => `${key}: ${property(key)}`);
  return `${kind && kind != "Object" ? kind + " " : ""}{${contents && ` ${contents} `}}`;
}

/** Any value as short text. It runs no getter, `toString` or proxy trap, and never throws. */
export function show(value: unknown, parents: unknown[] = []): string {
  const text = attempt(() => {
    if (typeof value == "string") return JSON.stringify(value.slice(0, MAX_LENGTH));
    if (typeof value == "bigint") return value + "n";
    if (Object(value) !== value) return Object.is(value, -0) ? "-0" : String(value);
    return isProxy(value) ? "[Proxy]" : showObject(value as object, parents);
  });
  return clip(text ?? "[?]", MAX_LENGTH);
}
