// Reads the target of a proxy and the result of a promise, which JavaScript itself cannot do.
//
// Node's `util.inspect` can see both. We cannot use the text that it returns, because producing that text runs getters,
// has no size limit and hides no secrets. Instead we watch which values `inspect` visits, and print them ourselves.
//
// This uses a detail of Node 20 to 26 that is not a public API: `inspect` calls its `stylize` option as a method of its
// internal state, and `state.seen` is the array that it uses to detect cycles. If that changes, reports show
// `[Promise]` and `[Proxy]`, and everything else still works.
import type { InspectOptions } from "node:util";
import { attempt } from "./attempt.ts";
import { builtin } from "./node.ts";

/** One value that `inspect` visited. An object or a string is in `value`. For anything else, `text` is Node's text. */
export interface InspectedValue {
  value?: object | string;
  text?: string;
}

const ESCAPED_CHARACTERS: Record<string, string> = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t" };

/** Converts a quoted string as Node prints it, such as `'a\n'`, back to the string itself. */
const parseStringLiteral = (literal: string): string =>
  literal
    .slice(1, -1)
    .replace(/\\(?:x(..)|u(....)|(.))/g, (_, byte?: string, codeUnit?: string, letter?: string) =>
      letter ? (ESCAPED_CHARACTERS[letter] ?? letter) : String.fromCharCode(Number.parseInt((byte ?? codeUnit)!, 16)),
    );

/** Returns the values that `inspect` finds directly inside `object`. */
function valuesVisitedByInspect(object: object): InspectedValue[] {
  const visited: InspectedValue[] = [];

  /** Replaces `seen.includes`. Told that an inner object has been seen already, `inspect` does not look inside it. */
  function recordAndSkip(value: object): boolean {
    if (value === object) return false;
    visited.push({ value });
    return true;
  }

  function stylize(this: { seen?: unknown[] } | undefined, text: string, style: string): string {
    // An assignment would throw if the program has frozen `Array.prototype`.
    if (this?.seen) Object.defineProperty(this.seen, "includes", { value: recordAndSkip, configurable: true });
    visited.push(style === "string" ? { value: parseStringLiteral(text) } : { text });
    return text;
  }

  const options = { customInspect: false, breakLength: Infinity, maxStringLength: 100_000, stylize };
  // Any function will do as the first element. Printing it calls `stylize`, which gives us the state before `object`.
  builtin("util")!.inspect([valuesVisitedByInspect, object], options as InspectOptions);
  return visited.slice(1);
}

/** Returns a proxy's target, or a promise's result and state. The list is empty if the technique does not work here. */
export function readInternalSlots(object: object): InspectedValue[] {
  const probe = {};
  const isSupported = attempt(() => valuesVisitedByInspect([probe])[0]?.value === probe);
  return (isSupported && attempt(() => valuesVisitedByInspect(object))) || [];
}
