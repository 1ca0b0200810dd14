import { contentsOf } from "./contents.ts";
import { attempt, isObject, isString } from "./reflect.ts";
import { censor, found, isSecretExpression, isSecretName, MAX_SEARCHED, REDACTED } from "./secrets.ts";
import { MAX_LENGTH, show } from "./show.ts";
import { clip, labelOf } from "./text.ts";
import type { Operand } from "./types.ts";

/** For all the comparisons of one report. A step is one element or property. */
const MAX_STEPS = 100_000;

/** Strings up to this long are told apart at a glance. It is also how much is shown on each side of a difference. */
const SHORT = 32;

/** The side that lacks a key. */
const MISSING = /* @__PURE__ */ Symbol();

/** The path to two values that differ, and the values. Nothing for the operands themselves, unless they are long. */
function describe(path: string, sides: unknown[], isSecret: boolean): string {
  // What is compared with a secret is a guess at it, or the secret itself.
  isSecret ||= sides.some((side) => found.includes(side));
  let shown = sides.map((side) => (side === MISSING ? "(missing)" : show(side, isSecret)));
  if (!isSecret && sides.every(isString) && sides.some((side) => side.length > SHORT)) {
    const [left, right] = sides as [string, string];
    let offset = 0;
    // Comparing slices is many times faster than comparing characters.
    for (let stride = 2 ** 29; stride; stride >>= 1) {
      if (left.slice(offset, offset + stride) == right.slice(offset, offset + stride)) offset += stride;
    }
    const before = (distance: number): string[] => sides.map((side) => side.slice(Math.max(offset - distance, 0)));
    // A secret that was cut in two would not be known for one.
    if (!before(MAX_SEARCHED / 2).some((text) => censor(text).includes(REDACTED))) {
      path += ", offset " + offset;
      shown = before(SHORT).map((text) => (offset > SHORT ? "…" : "") + show(clip(text, 2 * SHORT)));
    }
  }
  return path && `${clip(path, MAX_LENGTH)}:\n    ${shown.join("\n    ")}`;
}

/** For each pair of unequal operands, the lines that say where they first differ, if their values do not. */
export function differences(pairs: [Operand, Operand][]): string {
  let visited: Map<object, object>;
  let steps = MAX_STEPS;

  function find(path: () => string, left: any, right: any, isSecret: boolean): string | undefined {
    if (Object.is(left, right) || (right && visited.get(left) === right)) return;
    const here = (): string => describe(path(), [left, right], isSecret);
    if (!isObject(left) || !isObject(right)) return here();
    visited.set(left, right);

    const ours = contentsOf(left, (value) => show(value));
    const theirs = contentsOf(right, (value) => show(value));
    if (ours === theirs) return;
    if (isString(ours) || isString(theirs) || ours[0] != theirs[0]) return here();

    // The keys may be in another order, so the right side is read ahead, and only as far as needed.
    const ahead = new Map<unknown, unknown>();
    const readAhead = (): unknown => {
      if (steps-- < 0) throw steps;
      const entry = theirs[1].next().value;
      return entry && ahead.set(...entry);
    };
    const compare = (key: unknown, value: unknown): string | undefined => {
      while (!ahead.has(key) && readAhead());
      // An object that is a key or a member may have its like on the other side, and that search has no bound.
      if (isObject(key) && !ahead.has(key)) throw key;
      const other = ahead.has(key) ? ahead.get(key) : MISSING;
      ahead.delete(key);
      const step = (): string =>
        path() + (ours[2] == "Set" ? `.has(${show(key)})` : ours[2] ? `[${show(key)}]` : "." + censor(`${key}`));
      // The path stops at a secret, since even where it differs tells something of it.
      const place = find(step, value, other, isSecret || isSecretName(key));
      return place && isSecret ? here() : place;
    };
    for (const entry of ours[1]) {
      const place = compare(...entry);
      if (isString(place)) return place;
    }
    readAhead();
    for (const [key] of ahead) return compare(key, MISSING);
  }

  return pairs
    .map(([left, right]) => {
      visited = new Map();
      const label = labelOf(left.expression);
      const both = `\n  ${label} and ${labelOf(right.expression)} `;
      const lines = attempt(() => {
        const place = find(
          () => "",
          left.value,
          right.value,
          isSecretExpression(left.expression) || isSecretExpression(right.expression),
        );
        if (isString(place)) return place && `\n  first difference at ${label}${place}`;
        return visited.size ? both + "look alike, but are different objects" : "";
      });
      return lines ?? both + "could not be compared in full";
    })
    .join("");
}
