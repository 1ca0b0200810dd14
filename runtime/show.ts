import { contentsOf } from "./contents.ts";
import { attempt, isObject, isString } from "./reflect.ts";
import { censor, found, isSecretName, REDACTED, scrub } from "./secrets.ts";
import { clip } from "./text.ts";

export { own } from "./reflect.ts";

export const MAX_LENGTH = 400;

function showObject(object: object, isSecret: boolean | undefined, parents: unknown[]): string {
  const MAX_ITEMS = 20;
  const MAX_DEPTH = 3;
  const child = (value: unknown, key?: unknown): string =>
    show(value, isSecret || isSecretName(key), [...parents, object]);

  const depth = MAX_DEPTH - parents.length;
  if (parents.includes(object)) return "[Circular]";
  const contents = contentsOf(object, child, depth - 1);
  if (isString(contents)) {
    // These are neither strings nor bytes, whatever their name: think of `passwordChangedAt`.
    if (isSecret && !/^(\[[A-Z]|Date|RegExp)/.test(contents)) return REDACTED;
    return scrub(censor(contents).replace(/\s+/g, " "));
  }
  const [kind, entries, shape, length] = contents;
  if (!depth) return `[${kind}]`;

  const shown: string[] = [];
  const isWhole = attempt(() => {
    for (const [key, value] of entries) {
      if (shown.length == MAX_ITEMS || shown.join().length > MAX_LENGTH) return false;
      shown.push((shape == "Map" ? child(key) + " => " : shape ? "" : censor(`${key}`) + ": ") + child(value, key));
    }
    return true;
  });
  if (!isWhole) shown.push("…");
  const items = shown.join(", ");
  if (kind == "Array") return `${isWhole ? "" : `(${length}) `}[${items}]`;
  if (shape == "Array") return `${kind} [${items}]`;
  return `${kind && kind != "Object" ? `${kind} ` : ""}{${items && ` ${items} `}}`;
}

/**
 * Any value as short text. It runs no getter, `toString` or proxy trap, and never throws.
 * It hides secrets only inside `withSecrets`. `isSecret` says that the value is under a secret's name.
 */
export function show(value: unknown, isSecret?: boolean, parents: unknown[] = []): string {
  const text = attempt(() => {
    // That a secret is empty gives nothing away, and is often the bug.
    if (isSecret && value && (isString(value) || ArrayBuffer.isView(value))) found.push(value);
    if (found.includes(value)) return REDACTED;
    if (isString(value)) return JSON.stringify(censor(value));
    // The time to write one in decimal grows faster than its size.
    if (typeof value == "bigint") return BigInt.asIntN(4000, value) == value ? value + "n" : "[BigInt]";
    if (isObject(value)) return showObject(value, isSecret, parents);
    return Object.is(value, -0) ? "-0" : String(value);
  });
  return clip(text ?? "[?]", MAX_LENGTH);
}
