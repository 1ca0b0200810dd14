// The syntax that `expressions.js` builds its programs from. To cover new syntax, add a form to one of the lists.
//
// The text of a form holds placeholders: A, B and C are expressions, S is a statement, X is a check, M is a check's
// message, and N is a number that is unique in the program. `spy`, `look` and `log` come from `evaluate-expressions.js`.

/** Expressions with no operand. */
export const LEAVES = [
  "0",
  "1",
  '""',
  '"text"',
  "null",
  "undefined",
  "zero",
  "one",
  "nothing",
  "count",
  "given",
  "local",
  "spy.yesN",
  "spy.noN",
  "spy.nilN",
  "spy.boxN",
  "spy.nilN!",
  "one!",
];

/**
 * Expressions with operands. A form may have these properties:
 *
 * - `hasSideEffect`: a release build must keep the expression.
 * - `isUnknown`: the analysis cannot tell, so a release build must keep the expression in an adopted call.
 * - `needsNoParentheses`: it can be an operand as it is.
 * - `isCallback`: its operands are inside a function, where `await` and `yield` are not available.
 * - `needs`: the kind of function that it must be in.
 * - `deleted`: what it becomes in a release build.
 */
export const EXPRESSIONS = [
  ..."+ - * ** === != < >= & >>> , && || ??".split(" ").map((operator) => ({ text: `A ${operator} B` })),
  ...[
    "!A",
    "-A",
    "typeof A",
    "void A",
    "A ? B : C",
    "A in spy.boxN",
    "A instanceof Box",
    "A as any",
    "A satisfies unknown",
  ].map((text) => ({ text })),
  ...[
    "look(N, A)",
    "look(N, ...[A, B])",
    "spy.boxN.echo(A)",
    "spy.boxN['echo']!(A)",
    "(spy.boxN.echo)(A)",
    "spy.boxN?.echo(A)",
    "spy.nilN?.echo(A).length",
    "spy.boxN.missing?.(A, B)",
    "spy.boxN.inner().echo?.(A)",
    "spy.nilN?.[A]",
    "spy.boxN.tag`${A}`",
    "A?.length",
    "A.length",
    "A!",
    "A!.length",
    "spy.boxN!.inner!().echo!(A)",
    "spy.boxN.missing!(A)",
    "spy.boxN?.inner()!.echo(A)",
    "[spy.nilN!, A!][1]",
    "[A, B][1]",
    "[A, ...[B]].length",
    "({ a: A, [B]: 1, one }).a",
    "`<${A}>`",
    "new Box(A).held",
    "(() => A)()",
  ].map((text) => ({
    text,
    needsNoParentheses: true,
    isCallback: text.startsWith("(() =>"),
    isUnknown: /look|echo|missing|tag|new/.test(text),
  })),
  ...["addUp(A)", "fill([], A)", "new Tally().isCounted(A)"].map((text) => ({ text, needsNoParentheses: true })),
  ...["isNoted(A)", "fill(notes, A)", "tally.isCounted(A)", "[A].map(isNoted)[0]"].map((text) => ({
    text,
    needsNoParentheses: true,
    hasSideEffect: true,
  })),
  { text: "isLooked(A)", needsNoParentheses: true, isUnknown: true },
  { text: "[A, B].every(isTruthy)" },
  { text: "![A, B].some(isTruthy)" },
  { text: "[0, 1].every((item) => item < A)", isCallback: true },
  { text: "![0, 1].some((item) => item && A)", isCallback: true },
  { text: "typeof notDeclared" },
  { text: "DEBUG", deleted: "false" },
  { text: "spy.boxN.setHeld(A)", needsNoParentheses: true, hasSideEffect: true },
  ...[
    "count = A",
    "count ||= A",
    "count &&= A",
    "spy.boxN.held ??= A",
    "count++",
    "count! += A",
    "given!--",
    "++spy.boxN.held!",
    "spy.boxN[A]! **= B",
    "local = A",
    "given++",
    "--count",
    "delete spy.boxN.held",
    // Node 20 and 24 reject the valid call `f(count += 1, [count] = [1])` with "Invalid destructuring assignment target".
    // Babel and esbuild remove the parentheses that avoid this, so a rare seed fails even without assertsite.
    "[count] = [A]",
  ].map((text) => ({ text, hasSideEffect: true })),
  { text: "await A", needs: "async", isUnknown: true },
  { text: "yield A", needs: "generator", hasSideEffect: true },
];

/** A release build removes a check that has `removed`. For the others, `deleted` is the code that it is equivalent to. */
export const CHECKS = [
  { text: "assert(A, M)", removed: true },
  { text: "checks.assert(\n  A,\n  M,\n)", removed: true },
  { text: "fail(M)", removed: true },
  { text: "nodeAssert(A, M)", removed: true },
  { text: "nodeAssert.ok?.(A, M)", removed: true },
  { text: "nodeAssert.notStrictEqual(A, B, M)", removed: true },
  { text: "nodeAssert.equal(A, B, M)", removed: true },
  { text: "nodeAssert.strictEqual(A, B, M)", removed: true },
  { text: "verify(A, M)", deleted: "same(A)" },
  { text: "defined(A, M)", deleted: "same(A)" },
  { text: "invariant(A, M)", deleted: "invariant(A, M)" },
];

/** `enters` is the kind of function that encloses the form's placeholders: plain, async or generator. */
export const STATEMENTS = [
  ...[
    "X",
    "X;",
    "X;\nS",
    "log(N, A)",
    "log(N, X, A)",
    "A && X",
    "A ? X : X",
    "X, X",
    "count = X",
    "count! -= X",
    "(A && X)!",
    "log(N, A!, B!)",
    "spy.boxN.echo!(X)",
    "{ const valueN = X\nlog(N, valueN) }",
    "{ let a = X, b = X; log(N, a, b) }",
    "if (A) X; else X",
    "if (X) { S\n} else { S\n}",
    "for (let i = 0; i < 2; i++) { S\n}",
    "for (const step of [0, 1]) log(N, step && A, X)",
    "do X; while (zero)",
    "labelN: X",
    "switch (X) { case X: S\ndefault: S\n}",
    "try { S\n} finally { S\n}",
    "{ const assert = look, verify = look; assert(N, verify(N, 1)) }",
    "(function (nodeAssert: any) { nodeAssert(N, 0) })(look)",
    "log(N, `${X}`, [X], { key: X })",
    "log(N, X?.length)",
  ].map((text) => ({ text })),
  ...[
    "(function ComponentN(given: any) { let local = given; try { S\nS\n} finally { log(N, given, local) } })(one)",
    "(function (given: any) { let local = spy.yesN; S\nS\nlog(N, given, local) })(zero)",
    "log(N, (() => X)())",
    "log(N, (() => ({ key: X }))())",
    "log(N, ((a = X, { b = X } = {}) => [a, b])())",
    "log(N, (function namedN() { S\nreturn X })())",
    "{ const again = (depth: number): any => { if (depth) again(depth - 1); return [X] }; again(1) }",
    "log(N, new (class KindN { field = X; static shared = X; static { S\n} })().field)",
    "log(N, ({ get partN() { return A || X } }).partN)",
  ].map((text) => ({ text, enters: "plain" })),
  { text: "drive((function* () { S\nreturn X })())", enters: "generator" },
  { text: "later(async () => { S\nS\n})", enters: "async" },
  { text: "later(async () => X)", enters: "async" },
];

export const PRELUDE = `
import nodeAssert from "node:assert"
import * as checks from "assertsite"
import { assert, DEBUG, defined, fail, invariant, verify } from "assertsite"
const { Box, begin, drive, later, log, look, note, same, spy } = (globalThis as any).world
const zero = 0, one = 1, nothing = null
let count: any = 0, given: any = 1, local: any = 0
const isTruthy = (value: any) => !!value
const notes: unknown[] = []
function addUp(value: any) { let sum = 0; for (const part of [1, 2]) sum += part; return sum && value }
function fill(into: unknown[], value: any) { const alias = into; alias[alias.length] = 1; return value }
const isNoted = (value: any) => fill(notes, value)
const isLooked = (value: any) => look(0, value)
class Tally { calls = 0; isCounted(value: any) { this.calls++; return value } }
const tally = new Tally()
`;
