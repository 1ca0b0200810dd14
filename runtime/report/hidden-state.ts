// Guesses whether an object has state that is not among its enumerable properties. A report must not say that two such
// objects look alike.
import { ownDescriptor, ownValue, prototypeChainOf } from "./reflect.ts";

const answersByPrototype = /* @__PURE__ */ new WeakMap<object, boolean>();

/** A private field can only be seen in the source text of its class. A getter suggests state that is kept elsewhere. */
function hasGetterOrPrivateField(prototype: object): boolean {
  if (!answersByPrototype.has(prototype)) {
    const constructor = ownValue(prototype, "constructor");
    const source = typeof constructor === "function" ? Function.prototype.toString.call(constructor) : "";
    const hasGetter = Object.getOwnPropertyNames(prototype).some((key) => ownDescriptor(prototype, key)!.get);
    answersByPrototype.set(prototype, hasGetter || source.includes(".#"));
  }
  return answersByPrototype.get(prototype)!;
}

export function mayHideState(object: object): boolean {
  const keys = Reflect.ownKeys(object);
  if (keys.some((key) => !ownDescriptor(object, key)!.enumerable)) return true;
  // The last link is `Object.prototype`.
  const prototypes = prototypeChainOf(object).slice(1, -1);
  // An instance without any property keeps its state in internal slots or in a `WeakMap`.
  return prototypes.some((prototype) => keys.length === 0 || hasGetterOrPrivateField(prototype));
}
