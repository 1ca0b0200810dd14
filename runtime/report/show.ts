// The value printer, which converts any value to one line of text for a report.
//
// Unlike Node's `util.inspect`, it works in browsers, hides secrets, and limits its own time and output. It calls no
// getter, `toString` or proxy trap of the user's.
import { attempt } from "../platform/attempt.ts";
import { isEnvironment } from "../platform/node.ts";
import { markupOf } from "./dom-markup.ts";
import { currentLimits, type ReportLimits } from "./limits.ts";
import {
  GETTER,
  MISSING,
  readContents,
  type EntryContents,
  type ObjectContents,
  type ObjectEntry,
} from "./object-contents.ts";
import { applyPrinters } from "./printers.ts";
import { isObject } from "./reflect.ts";
import { NOT_SECRET, type Secrecy } from "./secret-names.ts";
import { createSecrets, type SecretTracker } from "./secrets.ts";
import { clip, escapeLookalikes } from "./text.ts";

/** Where a value is inside the outermost value that is being printed. */
interface PrintPosition {
  /** The highest secrecy of the names that lead to the value. */
  secrecy: Secrecy;
  /** The objects that contain the value, outermost first. */
  ancestors: object[];
  /**
   * Shared by all positions in one outermost value. It stops a custom inspect method that asks for ever more objects.
   */
  budget: { objectsLeft: number };
}

/** Larger BigInts are not printed, because the time to convert one to decimal grows faster than its size. */
const MAX_BIGINT_BITS = 4000;

/** The `DataView` constructor accepts only an `ArrayBuffer` or a `SharedArrayBuffer`, from any realm. */
const isBinaryData = (value: unknown): boolean =>
  ArrayBuffer.isView(value) || attempt(() => new DataView(value as ArrayBuffer)) !== undefined;

/** Joins printed entries into text such as `[1, 2]`, `(500) [1, 2, …]`, `{ a: 1 }` or `Map { "a" => 1 }`. */
function joinInBrackets({ className, shape, size }: EntryContents, items: string[], isComplete: boolean): string {
  const inside = (isComplete ? items : [...items, "…"]).join(", ");
  const count = isComplete || size === undefined ? "" : `(${size}) `;
  if (shape === "list") return `${className === "Array" ? "" : `${className} `}${count}[${inside}]`;
  return `${className === "Object" ? "" : `${className} `}{${inside && ` ${inside} `}}`;
}

/** Shortens the longest items until the joined text fits. Each item keeps at least a tenth of the room. */
function joinToFit(items: string[], join: (items: string[]) => string, room: number): string {
  let text = join(items);
  for (let tenths = 9; tenths > 0 && text.length > room; tenths--) {
    text = join(items.map((item) => clip(item, (room * tenths) / 10)));
  }
  return text;
}

/** Prints the values of one report. */
export interface ValuePrinter {
  secrets: SecretTracker;
  limits: ReportLimits;
  /** Returns the text for a value, and never throws. `secrecy` is that of the name under which the value was found. */
  show(value: unknown, secrecy?: Secrecy): string;
  /** Returns a user's text with its secrets hidden. */
  censor(text: string): string;
  /** Returns what an object, or the value that a user's printer gives for it, contains. It throws if the object's custom inspect method throws. */
  contentsOf(object: object): ObjectContents;
}

/** Creates the printer for one report. `redact` is the option of that name. */
export function createPrinter(
  redact?: string[] | false,
  { limits = currentLimits(), usesPrinters = true } = {},
): ValuePrinter {
  const replacements = new Map<object, unknown>();
  const secrets = createSecrets(redact);
  const keyCache = new Map<object, string[]>();
  const censor = (text: string): string => secrets.censor(text, limits.valueLength);
  const rootPosition = (secrecy: Secrecy = NOT_SECRET): PrintPosition => ({
    secrecy,
    ancestors: [],
    budget: { objectsLeft: 4 * limits.valueLength },
  });
  const positionInside = (object: object, position: PrintPosition): PrintPosition => ({
    ...position,
    ancestors: [...position.ancestors, object],
  });

  function isHiddenEnvironment(object: object): boolean {
    const isHidden = secrets.isEnabled && isEnvironment(object);
    if (isHidden) secrets.hide();
    return isHidden;
  }

  /** Returns what the user's printers show in place of `value`. An object always gets the same answer, so cycles end. */
  function replacementFor(value: unknown): unknown {
    if (!usesPrinters || value === GETTER || value === MISSING || isEnvironment(value)) return value;
    if (!isObject(value)) return applyPrinters(value);
    if (!replacements.has(value)) replacements.set(value, applyPrinters(value));
    return replacements.get(value);
  }

  function contentsAt(object: object, position: PrintPosition): ObjectContents {
    const showMarkup = (node: object): string => markupOf(node, position.secrecy, secrets, limits);
    const showNested = (value: unknown): string => showValue(value, positionInside(object, position));
    const remainingDepth = limits.depth - position.ancestors.length - 1;
    return readContents(object, { remainingDepth, showNested, showMarkup, isHiddenEnvironment, keyCache });
  }

  function contentsOf(object: object): ObjectContents {
    const replacement = replacementFor(object);
    if (!isObject(replacement)) return { text: String(replacement), isOpaque: true };
    const contents = contentsAt(replacement, rootPosition());
    if (replacement === object) return contents;
    // A printer may leave out the very part that differs.
    return "text" in contents ? { ...contents, isOpaque: true } : { ...contents, mayHideState: () => true };
  }

  function showValue(value: unknown, position: PrintPosition): string {
    return clip(attempt(() => showUnclipped(value, position)) ?? "[?]", limits.valueLength);
  }

  function isSecret(value: unknown, { secrecy }: PrintPosition): boolean {
    // An empty secret is shown, because that reveals nothing and is often the bug.
    const isSecretByName = secrecy !== NOT_SECRET && value !== "" && (typeof value === "string" || isBinaryData(value));
    return isSecretByName || secrets.knownSecrets.has(value);
  }

  function showUnclipped(original: unknown, position: PrintPosition): string {
    // A printer is not given a secret, since it could turn the secret into something that we do not recognise.
    const value = isSecret(original, position) ? original : replacementFor(original);
    if (isSecret(value, position)) return secrets.hide(value, position.secrecy);
    if (typeof value === "string") return escapeLookalikes(JSON.stringify(censor(value)));
    if (typeof value === "bigint") return BigInt.asIntN(MAX_BIGINT_BITS, value) === value ? `${value}n` : "[BigInt]";
    if (isObject(value)) return showObject(value, position);
    return Object.is(value, -0) ? "-0" : censor(String(value));
  }

  function showObject(object: object, position: PrintPosition): string {
    if (position.ancestors.includes(object)) return "[Circular]";
    if (position.budget.objectsLeft-- <= 0) return "…";
    const contents = contentsAt(object, position);
    const text = showContents(object, contents, position);
    return contents.isProxyTarget ? `Proxy(${text})` : text;
  }

  function showContents(object: object, contents: ObjectContents, position: PrintPosition): string {
    if ("text" in contents) {
      if (contents.isSafeToShow) return contents.text;
      if (position.secrecy !== NOT_SECRET) return secrets.hide();
      return secrets.censor(contents.text.replace(/\s+/g, " "), limits.valueLength, false);
    }
    if (position.ancestors.length >= limits.depth) return `[${contents.className}]`;

    // The properties of the outermost object share its room, so that one large property does not crowd out the others.
    const sharesRoom = contents.shape === "object" && position.ancestors.length === 0;
    const items: string[] = [];
    let length = 0;
    let isComplete = true;
    for (const entry of contents.entries) {
      isComplete = items.length < limits.items && (sharesRoom || length <= limits.valueLength);
      if (!isComplete) break;
      const item = showEntry(entry, contents, positionInside(object, position));
      items.push(item);
      length += item.length + 1;
    }
    const join = (texts: string[]): string => joinInBrackets(contents, texts, isComplete);
    return sharesRoom ? joinToFit(items, join, limits.valueLength) : join(items);
  }

  function showEntry([key, value]: ObjectEntry, { shape }: EntryContents, position: PrintPosition): string {
    if (shape === "set" || (shape === "list" && typeof key === "number")) return showValue(value, position);
    const label = shape === "map" ? `${showValue(key, position)} => ` : `${escapeLookalikes(censor(String(key)))}: `;
    return label + showValue(value, { ...position, secrecy: secrets.ofKey(key, position.secrecy) });
  }

  return { secrets, limits, censor, contentsOf, show: (value, secrecy) => showValue(value, rootPosition(secrecy)) };
}

/**
 * Returns short text for a value outside a report, such as an invalid option in an error message. It hides no secrets.
 */
export const show = (value: unknown): string => createPrinter(false, { usesPrinters: false }).show(value);
