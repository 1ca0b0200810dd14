// Where a value becomes text.
import { attempt } from "../platform/attempt.ts";
import { isEnvironment } from "../platform/node.ts";
import { contentsOf, type Contents, type Entry, type Parts } from "./contents.ts";
import { currentLimits, type Limits } from "./limits.ts";
import { isObject } from "./reflect.ts";
import { PLAIN, type Secrecy } from "./secret-names.ts";
import { createSecrets, type Secrets } from "./secrets.ts";
import { clip, distinct } from "./text.ts";

/** Where a value stands. */
interface Place {
  secrecy: Secrecy;
  /** The objects around it, outermost first. */
  parents: object[];
  /** How many more objects may be opened for the outermost. A custom inspection can ask for any number. */
  budget: { left: number };
}

/** The time to write one in decimal grows faster than its size. */
const MAX_BITS = 4000;

const isBytes = (value: unknown): boolean =>
  ArrayBuffer.isView(value) || attempt(() => new DataView(value as ArrayBuffer)) !== undefined;

function enclose({ kind, shape, size }: Parts, items: string[], isWhole: boolean): string {
  const inside = (isWhole ? items : [...items, "…"]).join(", ");
  const count = isWhole || size === undefined ? "" : `(${size}) `;
  if (shape === "list") return `${kind === "Array" ? "" : `${kind} `}${count}[${inside}]`;
  return `${kind === "Object" ? "" : `${kind} `}{${inside && ` ${inside} `}}`;
}

/** Writes the values of one report. It runs no getter, `toString` or proxy trap. */
export interface Printer {
  secrets: Secrets;
  limits: Limits;
  /** `secrecy` is that of the value's name. It never throws. */
  show(value: unknown, secrecy?: Secrecy): string;
  /** A user's text, without its secrets. */
  censor(text: string): string;
  /** It throws if a custom inspection does. */
  open(object: object): Contents;
}

/** Takes the option `redact`. */
export function createPrinter(redact?: string[] | false, limits: Limits = currentLimits()): Printer {
  const secrets = createSecrets(redact);
  const keys = new Map<object, string[]>();
  const censor = (text: string): string => secrets.censor(text, limits.length);
  const top = (secrecy: Secrecy = PLAIN): Place => ({ secrecy, parents: [], budget: { left: 4 * limits.length } });
  const into = (object: object, place: Place): Place => ({ ...place, parents: [...place.parents, object] });

  function isHiddenEnvironment(object: object): boolean {
    const isHidden = secrets.isOn && isEnvironment(object);
    if (isHidden) secrets.hide();
    return isHidden;
  }

  function open(object: object, place: Place = top()): Contents {
    const inspect = (value: unknown): string => showValue(value, into(object, place));
    return contentsOf(object, { depth: limits.depth - place.parents.length - 1, inspect, isHiddenEnvironment, keys });
  }

  function showValue(value: unknown, place: Place): string {
    return clip(attempt(() => showWhole(value, place)) ?? "[?]", limits.length);
  }

  function showWhole(value: unknown, place: Place): string {
    // That a secret is empty gives nothing away, and is often the bug.
    const isNamedSecret = place.secrecy !== PLAIN && value !== "" && (typeof value === "string" || isBytes(value));
    if (isNamedSecret || secrets.known.has(value)) return secrets.hide(value, place.secrecy);
    if (typeof value === "string") return distinct(JSON.stringify(censor(value)));
    if (typeof value === "bigint") return BigInt.asIntN(MAX_BITS, value) === value ? `${value}n` : "[BigInt]";
    if (isObject(value)) return showObject(value, place);
    return Object.is(value, -0) ? "-0" : censor(String(value));
  }

  function showObject(object: object, place: Place): string {
    if (place.parents.includes(object)) return "[Circular]";
    if (place.budget.left-- <= 0) return "…";
    const contents = open(object, place);
    if ("text" in contents) {
      if (contents.isPlain) return contents.text;
      if (place.secrecy !== PLAIN) return secrets.hide();
      return secrets.censor(contents.text.replace(/\s+/g, " "), limits.length, false);
    }
    if (place.parents.length >= limits.depth) return `[${contents.kind}]`;

    const items: string[] = [];
    let length = 0;
    for (const entry of contents.entries) {
      if (items.length === limits.items || length > limits.length) return enclose(contents, items, false);
      const item = showEntry(entry, contents, into(object, place));
      items.push(item);
      length += item.length + 1;
    }
    return enclose(contents, items, true);
  }

  function showEntry([key, value]: Entry, { shape }: Parts, place: Place): string {
    if (shape === "set" || (shape === "list" && typeof key === "number")) return showValue(value, place);
    const label = shape === "map" ? `${showValue(key, place)} => ` : `${distinct(censor(String(key)))}: `;
    return label + showValue(value, { ...place, secrecy: secrets.ofKey(key, place.secrecy) });
  }

  return { secrets, limits, censor, open, show: (value, secrecy) => showValue(value, top(secrecy)) };
}

/** A value that is no part of a report, such as a bad option, as short text. It hides nothing. */
export const show = (value: unknown): string => createPrinter(false).show(value);
