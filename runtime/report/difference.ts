// The lines of a report that say where two operands differ.
import type { Comparison, Operand } from "../types.ts";
import { isObject } from "./reflect.ts";
import { havePrototypesApart, search, type Pair } from "./search.ts";
import { namesIn, PLAIN, SECRET } from "./secret-names.ts";
import type { Printer } from "./show.ts";
import { clip, escaped, labelOf } from "./text.ts";

/** Strings up to this long are told apart at a glance. It is also how much is shown on each side of a difference. */
const SHORT = 32;

function firstUnequalOffset(left: string, right: string): number {
  let offset = 0;
  // Comparing slices is many times faster than comparing characters.
  for (let stride = 2 ** 29; stride > 0; stride >>= 1) {
    if (left.slice(offset, offset + stride) === right.slice(offset, offset + stride)) offset += stride;
  }
  return offset;
}

/** Whether two strings may read the same where they part: `é` in two forms, or a space or a letter and its double. */
function isSubtle(left: string, right: string, offset: number): boolean {
  const [ours, theirs] = [left, right].map((side) => side.slice(Math.max(0, offset - 1), offset + 4));
  const ascii = [left, right].filter((side) => side.charCodeAt(offset) < 0x7f);
  const hasBoth = offset < left.length && offset < right.length;
  return (
    hasBoth && (ascii.length === 1 || ours!.normalize("NFKD").slice(0, 3) === theirs!.normalize("NFKD").slice(0, 3))
  );
}

/** The offset and the text around it, if the strings need that and hold no secret. One that was cut would not be known. */
function aroundOffset(printer: Printer, left: string, right: string): [offset: number, ...shown: string[]] | undefined {
  const offset = firstUnequalOffset(left, right);
  const needsEscapes = isSubtle(left, right, offset);
  if (!needsEscapes && left.length <= SHORT && right.length <= SHORT) return undefined;
  for (const side of [left, right]) printer.censor(side.substring(offset - 6000));
  if (printer.secrets.hasHidden) return undefined;
  const shown = [left, right].map((side) => {
    const part = printer.show(clip(side.substring(offset - SHORT), 2 * SHORT));
    return (offset > SHORT ? "…" : "") + (needsEscapes ? part.replace(/[^ -~…]/g, escaped) : part);
  });
  return [offset, ...shown];
}

/** Nothing for the operands themselves, where their rows tell them apart. */
function describe(printer: Printer, label: string, { left, right, secrecy, path }: Pair): string[] {
  const { secrets, limits } = printer;
  // What is compared with a secret is a guess at it, or the secret itself.
  const level = secrets.known.has(left) || secrets.known.has(right) ? SECRET : secrecy;
  let shown = [printer.show(left, level), printer.show(right, level)];
  const steps = path.map(([key, isIndex]) => (isIndex ? `[${printer.show(key)}]` : `.${printer.censor(String(key))}`));
  let place = clip(steps.join(""), limits.length);

  if (typeof left === "string" && typeof right === "string") {
    const [offset, ...around] = aroundOffset(printer, left, right) ?? [];
    if (offset !== undefined) [place, shown] = [`${place}, offset ${offset}`, around];
  } else if (shown[0] === shown[1] && level === PLAIN) {
    const what = havePrototypesApart(left, right) ? "objects with different prototypes" : `different ${typeof left}s`;
    return [`  first difference at ${label}${place}: two ${what}`];
  }
  return place ? [`  first difference at ${label}${place}:`, ...shown.map((text) => `    ${text}`)] : [];
}

/** Without `comparison` the rule is a helper's own, so what is a difference under every rule is looked for first. */
export function difference(printer: Printer, [first, second]: [Operand, Operand], comparison?: Comparison): string[] {
  const secrecy = printer.secrets.ofKey(namesIn(first.expression), printer.secrets.ofExpression(second.expression));
  const top: Pair = { left: first.value, right: second.value, secrecy, path: [] };
  const rules: Comparison[] = comparison ? [comparison] : ["loose", "identity"];
  for (const rule of rules) {
    const found = search(top, rule, printer);
    if (typeof found === "object") return describe(printer, labelOf(first.expression), found);
    if (found === "alike" && rule === "identity" && isObject(top.left) && top.left !== top.right) {
      return [`  ${labelOf(first.expression)} and ${labelOf(second.expression)} look alike, but are different objects`];
    }
  }
  return [];
}
