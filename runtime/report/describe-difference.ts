// Writes the lines of a report that say where the two operands of an equality test differ. For example:
//
//     first difference at order.lines[2].qty:
//       3
//       4
import type { ComparedOperands, Comparison } from "../types.ts";
import { findDifference, haveDifferentPrototypes, type ComparedPair } from "./find-difference.ts";
import { isObject } from "./reflect.ts";
import { namesInExpression, NOT_SECRET, SECRET } from "./secret-names.ts";
import type { ValuePrinter } from "./show.ts";
import { clip, labelOf, unicodeEscape } from "./text.ts";

/** An excerpt shows this many characters on each side of a difference. Strings up to this length need no excerpt. */
const EXCERPT_RADIUS = 32;

/** How far before a difference we look for the start of a secret that may reach into the excerpt. */
const SECRET_LOOKBEHIND = 6000;

/** This is a binary search, because comparing slices is many times faster than comparing one character at a time. */
function firstUnequalOffset(left: string, right: string): number {
  let offset = 0;
  for (let stride = 2 ** 29; stride > 0; stride >>= 1) {
    if (left.slice(offset, offset + stride) === right.slice(offset, offset + stride)) offset += stride;
  }
  return offset;
}

/** Whether the strings may look the same at `offset`, as a Latin and a Cyrillic "a" do, or two encodings of "é". */
function mayLookTheSame(left: string, right: string, offset: number): boolean {
  if (offset >= left.length || offset >= right.length) return false;
  const isOnlyOneAscii = left.charCodeAt(offset) < 0x7f !== right.charCodeAt(offset) < 0x7f;
  const normalized = (side: string): string =>
    side
      .slice(Math.max(0, offset - 1), offset + 4)
      .normalize("NFKD")
      .slice(0, 3);
  return isOnlyOneAscii || normalized(left) === normalized(right);
}

/**
 * Returns the offset at which two strings differ, and an excerpt of each. Returns nothing if they should be shown
 * whole.
 */
function excerptsAtDifference(
  printer: ValuePrinter,
  left: string,
  right: string,
): { offset: number; excerpts: string[] } | undefined {
  const offset = firstUnequalOffset(left, right);
  const needsEscapes = mayLookTheSame(left, right, offset);
  if (!needsEscapes && left.length <= EXCERPT_RADIUS && right.length <= EXCERPT_RADIUS) return undefined;
  // An excerpt could contain part of a secret, which would not be recognised. So a report with a secret gets no
  // excerpts.
  for (const side of [left, right]) printer.censor(side.substring(offset - SECRET_LOOKBEHIND));
  if (printer.secrets.hasHidden) return undefined;
  const excerpts = [left, right].map((side) => {
    const excerpt = printer.show(clip(side.substring(offset - EXCERPT_RADIUS), 2 * EXCERPT_RADIUS));
    return (offset > EXCERPT_RADIUS ? "…" : "") + (needsEscapes ? excerpt.replace(/[^ -~…]/g, unicodeEscape) : excerpt);
  });
  return { offset, excerpts };
}

function describePair(printer: ValuePrinter, operandLabel: string, pair: ComparedPair): string[] {
  const { left, right, path } = pair;
  const { secrets, limits } = printer;
  // A value that is compared with a secret is either an attempt at that secret or the correct one, so both are hidden.
  const secrecy = secrets.knownSecrets.has(left) || secrets.knownSecrets.has(right) ? SECRET : pair.secrecy;
  let sides = [printer.show(left, secrecy), printer.show(right, secrecy)];
  const steps = path.map(([key, isInBrackets]) =>
    isInBrackets ? `[${printer.show(key)}]` : `.${printer.censor(String(key))}`,
  );
  let location = clip(steps.join(""), limits.valueLength);

  if (typeof left === "string" && typeof right === "string") {
    const found = excerptsAtDifference(printer, left, right);
    if (found) {
      location += `, offset ${found.offset}`;
      sides = found.excerpts;
    }
  } else if (sides[0] === sides[1] && secrecy === NOT_SECRET) {
    const what = haveDifferentPrototypes(left, right)
      ? "objects with different prototypes"
      : `different ${typeof left}s`;
    return [`  first difference at ${operandLabel}${location}: two ${what}`];
  }
  // Without a location, the difference is between the operands themselves, which the report's rows already show.
  if (!location) return [];
  if (pair.isBehindProxy) location += ", in a proxy's target";
  return [`  first difference at ${operandLabel}${location}:`, ...sides.map((side) => `    ${side}`)];
}

/**
 * We do not know how an adopted helper or a function such as `isEqual` compares. A loose difference is a difference
 * under every rule, so that is tried first.
 */
function rulesToTry(comparison: Comparison | undefined, isStructural = false): Comparison[] {
  if (isStructural) return ["loose", "strict"];
  return comparison ? [comparison] : ["loose", "identity"];
}

/**
 * Returns the lines that describe the difference between two operands. There are none if it is obvious or was not
 * found.
 */
export function describeDifference(
  printer: ValuePrinter,
  [left, right]: ComparedOperands,
  comparison?: Comparison,
): string[] {
  const { secrets } = printer;
  const secrecy = secrets.ofKey(namesInExpression(left.expression), secrets.ofExpression(right.expression));
  const operands: ComparedPair = { left: left.value, right: right.value, secrecy, path: [] };
  for (const rule of rulesToTry(comparison, left.isStructural)) {
    const difference = findDifference(operands, rule, printer);
    if (typeof difference === "object") return describePair(printer, labelOf(left.expression), difference);
    if (difference === "none" && rule === "identity" && isObject(left.value) && left.value !== right.value) {
      return [`  ${labelOf(left.expression)} and ${labelOf(right.expression)} look alike, but are different objects`];
    }
  }
  return [];
}
