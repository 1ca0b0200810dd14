// Recognises and reads objects of the web platform, whose data is behind getters: a `Response`, a DOM node, a `NodeList`.
//
// A program may use a browser's classes, those of an iframe, or those of jsdom, happy-dom or undici, and they need not
// be globals. So a class is recognised by its name and its members, and never with `instanceof`.
import { classNameOfPrototype, ownDescriptor, prototypeChainOf } from "./reflect.ts";

/**
 * Reads a property as the most basic class that has it defines it. That bypasses a getter in the user's subclass, and
 * the controls of a form, where `<input name="attributes">` replaces `form.attributes`.
 */
export function readWebProperty<Value>(object: object, key: string): Value {
  let descriptor: PropertyDescriptor | undefined;
  // `prototypeChainOf` would stop at once for a `<form>` or a `<select>`, which jsdom and happy-dom make as proxies.
  for (let link = object; link; link = Object.getPrototypeOf(link)) descriptor = ownDescriptor(link, key) ?? descriptor;
  return descriptor?.get ? descriptor.get.call(object) : descriptor?.value;
}

/** Whether `object` is an instance of a class that has this name and defines `member`. */
const inheritsFrom = (object: object, className: string, member: PropertyKey): boolean =>
  prototypeChainOf(object).some((link) => classNameOfPrototype(link) === className && ownDescriptor(link, member));

/** Parsers have classes named `Node` too, but those are not event targets. */
export const isDomNode = (object: object): boolean =>
  inheritsFrom(object, "Node", "nodeType") && inheritsFrom(object, "EventTarget", "dispatchEvent");

export const isDomList = (object: object): boolean =>
  ["NodeList", "HTMLCollection", "DOMTokenList"].some((className) => inheritsFrom(object, className, "item"));

/** Yields the index and the value of each item in an object for which `isDomList` is true. */
export function* itemsOfDomList(list: object): Iterable<[number, unknown]> {
  const item = readWebProperty<(index: number) => unknown>(list, "item");
  const length = readWebProperty<number>(list, "length");
  for (let index = 0; index < length; index++) yield [index, item.call(list, index)];
}

const PROPERTIES_WORTH_SHOWING = {
  Response: ["status", "url", "headers"],
  Request: ["method", "url", "headers"],
  Event: ["type", "target"],
};

/**
 * Returns the main properties of a `Response`, a `Request` or an `Event`, and `undefined` for any other object. Many
 * programs have their own classes with those names. The platform's are told from them by their `Symbol.toStringTag`.
 */
export function mainPropertiesOf(object: object): [string, unknown][] | undefined {
  const [, keys] =
    Object.entries(PROPERTIES_WORTH_SHOWING).find(([name]) => inheritsFrom(object, name, Symbol.toStringTag)) ?? [];
  return keys?.map((key) => [key, readWebProperty(object, key)]);
}
