import { contentsOf, MISSING, type Contents } from "./contents.ts";
import { attempt, isObject, isString } from "./reflect.ts";
import { censor, found, isSecretExpression, isSecretName } from "./secrets.ts";
import { MAX_LENGTH, show } from "./show.ts";
import { clip, labelOf } from "./text.ts";
import type { Operand } from "./types.ts";

/** Two values at the same place in each operand. The path is made only for the pair that is shown. */
type Pair = [sides: unknown[], isSecret: boolean, path: () => string];

/** The path and the values. Nothing for the operands themselves, unless they are long strings. */
function describe(label: string, [sides, isSecret, pathOf]: Pair): string {
  // Strings up to this long are told apart at a glance. It is also how much is shown on each side of a difference.
  const SHORT = 32;
  // What is compared with a secret is a guess at it, or the secret itself.
  isSecret ||= sides.some((side) => found.includes(side));
  let path = clip(pathOf(), MAX_LENGTH);
  let shown = sides.map((side) => show(side, isSecret));
  // A secret that was cut in two would not be known for one.
  if (!found.length && sides.every(isString) && sides.some((side) => side.length > SHORT)) {
    let offset = 0;
    // Comparing slices is many times faster than comparing characters.
    for (let stride = 2 ** 29; stride; stride >>= 1) {
      const [left, right] = sides.map((side) => side.slice(offset, offset + stride));
      if (left == right) offset += stride;
    }
    path += ", offset " + offset;
    shown = sides.map((side) => (offset > SHORT ? "…" : "") + show(clip(side.substring(offset - SHORT), 2 * SHORT)));
  }
  return path && `\n  first difference at ${label}${path}:\n    ${shown.join("\n    ")}`;
}

/** For each two operands that are unequal, the lines that say where they first differ, if their values do not. */
export function differences(compared: [Operand, Operand][] = []): string {
  const visited = new Map<unknown, unknown>();
  // How many more elements and properties may be compared, in all.
  let steps = 100_000;

  /** Throws where it cannot tell. */
  function find(...pair: Pair): Pair | undefined {
    const [sides, isSecret, path] = pair;
    const [left, right] = sides;
    if (Object.is(left, right)) return;
    if (!sides.every(isObject)) return pair;
    if (visited.get(left) === right) return;
    visited.set(left, right);

    const [ours, theirs] = sides.map((side) => contentsOf(side, (value) => show(value), 2)) as [Contents, Contents];
    if (ours === theirs) return;
    if (isString(ours) || isString(theirs) || ours[0] != theirs[0]) return pair;

    // The keys may be in another order, so the right side is read ahead, and only as far as needed.
    const ahead = new Map<unknown, unknown>();
    const readAhead = (): unknown => {
      if (steps-- < 0) throw steps;
      const entry = theirs[1].next().value;
      return entry && ahead.set(...entry);
    };
    const compare = (key: unknown, value: unknown): Pair | undefined => {
      while (!ahead.has(key) && readAhead());
      // An object that is a key or a member may have its like on the other side, and that search has no bound.
      if (isObject(key) && !ahead.has(key)) throw key;
      const step = (): string => path() + (ours[2] ? `[${show(key)}]` : "." + censor(`${key}`));
      return find([value, ahead.has(key) ? ahead.get(key) : MISSING], isSecret || isSecretName(key), step);
    };
    for (const [key, value] of ours[1]) {
      const inner = compare(key, value);
      // The path stops at a secret, since even where it differs tells something of it.
      if (inner) return isSecret ? pair : inner;
      ahead.delete(key);
    }
    readAhead();
    for (const [key] of ahead) return isSecret ? pair : compare(key, MISSING);
  }

  let text = "";
  for (const operands of compared) {
    visited.clear();
    const [first, second] = operands.map(({ expression }) => labelOf(expression));
    text +=
      attempt(() => {
        const isSecret = operands.some(({ expression }) => isSecretExpression(expression));
        const pair = find(
          operands.map(({ value }) => value),
          isSecret,
          () => "",
        );
        if (pair) return describe(first!, pair);
        if (visited.size) return `\n  ${first} and ${second} look alike, but are different objects`;
      }) ?? "";
  }
  return text;
}
