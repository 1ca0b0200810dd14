// This leans on a part of Node that is no API: the list of objects that `util.inspect` has seen, which it keeps as
// `seen` on the `this` of `stylize`. Where that is gone, promises and proxies stay closed, and all else works.
import type { InspectOptions } from "node:util";
import { attempt } from "./attempt.ts";
import { builtin } from "./node.ts";

/** An object or a string as itself. Anything else comes as Node's text for it. */
export interface Met {
  value?: object | string;
  text?: string;
}

const ESCAPES: Record<string, string> = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t" };

/** The string that Node has written as this literal. */
const unquoted = (literal: string): string =>
  literal
    .slice(1, -1)
    .replace(/\\(?:x(..)|u(....)|(.))/g, (_, short?: string, long?: string, letter?: string) =>
      letter ? (ESCAPES[letter] ?? letter) : String.fromCharCode(Number.parseInt((short ?? long)!, 16)),
    );

/**
 * What `inspect` comes to inside an object. The text that it returns will not do, since making it runs getters, is
 * unbounded and hides no secret. So it is told that it has seen each object before, and goes no further.
 */
function metInside(object: object): Met[] {
  const met: Met[] = [];
  function stylize(this: { seen?: unknown[] } | undefined, text: string, style: string): string {
    const includes = (value: object): boolean => value !== object && met.push({ value }) > 0;
    // An assignment would throw if the program has frozen `Array.prototype`.
    if (this?.seen) Object.defineProperty(this.seen, "includes", { value: includes, configurable: true });
    met.push(style === "string" ? { value: unquoted(text) } : { text });
    return text;
  }
  const options = { customInspect: false, breakLength: Infinity, maxStringLength: 100_000, stylize };
  // Showing a function first makes it call `stylize` as a method of its state.
  builtin("util")!.inspect([metInside, object], options as InspectOptions);
  return met.slice(1);
}

/** A proxy's target, or a promise's result and state. Nothing where the way to them has changed. */
export function peek(object: object): Met[] {
  const probe = {};
  const works = attempt(() => metInside([probe])[0]?.value === probe);
  return (works && attempt(() => metInside(object))) || [];
}
