// What is known about each function that counts as a check: the built-in checks, node:assert, `console.assert`, adopted
// helpers, and TypeScript's `x!`. All of them are described by the same fields, so later passes ask what a check does
// and need not ask where it comes from.
import type { SiteKind } from "../../runtime/emitted/site-code.ts";

export const BUILT_IN_CHECKS = ["assert", "fail", "verify", "defined", "invariant", "unreachable", "trace"] as const;

type BuiltInName = (typeof BUILT_IN_CHECKS)[number];

/** The `adopt` entry for TypeScript's non-null assertions, and the kind of their sites. */
export const NON_NULL = "x!";

/** The `adopt` entry for `console.assert`. */
export const CONSOLE_ASSERT = "console.assert";

/** How the arguments read: `(condition, message)`, `(actual, expected, message)` or `(message)`. */
export type ArgumentShape = "condition" | "comparison" | "message";

/** The comparisons of node:assert that the runtime can make too. Each is the name of a function in `runtime/internal.ts`. */
export type EqualityTest = "same" | "sameLoosely" | "differ" | "differLoosely";

/**
 * When a check passes:
 * - `truthy`, `not-nullish` or an equality test: when its checked arguments meet that test.
 * - `always-fails`: never, as for `fail` and `unreachable`.
 * - `none`: there is nothing to pass, as for `trace`.
 * - `opaque`: only a call of the function can tell, as for `deepEqual` and most helpers.
 */
export type CheckTest = "truthy" | "not-nullish" | EqualityTest | "always-fails" | "none" | "opaque";

/**
 * What a release build does with a call, unless something about the call site keeps it:
 * - `remove`: removes it.
 * - `remove-unless-used-as-throw`: removes it, unless the program seems to rely on the exception.
 * - `keep-value`: leaves the checked value in its place.
 * - `keep-throwing`: keeps a smaller form that still throws.
 * - `keep`: leaves it alone, because its `adopt` entry says so.
 * - `keep-counted`: leaves it alone, because a test runner counts its calls.
 */
export type ReleaseRule =
  "remove" | "remove-unless-used-as-throw" | "keep-value" | "keep-throwing" | "keep" | "keep-counted";

export interface CheckDefinition {
  /** The name that `assertsite list` prints. */
  kind: BuiltInName | "adopted" | typeof NON_NULL;
  family: "built-in" | "node" | "helper" | "console" | "non-null";
  shape: ArgumentShape;
  /** The index of the first checked argument. It is 1 for a helper whose message comes before its condition. */
  firstChecked: number;
  /** False if `shape` is only a guess from the function's name. */
  hasKnownShape: boolean;
  test: CheckTest;
  /** What a passing call returns. */
  result: "nothing" | "checked-value" | "unknown";
  /**
   * True if the author of a call expects the whole call to run in every build, because it was written without
   * assertsite in mind. Such a call always evaluates its message. A built-in check does so only on failure.
   */
  isWrittenToRun: boolean;
  /** How the runtime handles a failure. */
  failure: SiteKind;
  release: ReleaseRule;
  /** For node:assert, the name of the export, whatever it is called in the file. The module itself is `"ok"`. */
  exportName?: string;
}

const PLAIN_ASSERT = {
  shape: "condition",
  firstChecked: 0,
  hasKnownShape: true,
  test: "truthy",
  result: "nothing",
  isWrittenToRun: false,
  failure: "check",
  release: "remove",
} as const;

/** How each built-in check differs from a plain `assert`. */
const BUILT_IN_DIFFERENCES: Record<BuiltInName, Partial<CheckDefinition>> = {
  assert: {},
  fail: { shape: "message", test: "always-fails" },
  verify: { result: "checked-value", release: "keep-value" },
  defined: { test: "not-nullish", result: "checked-value", release: "keep-value" },
  invariant: { failure: "fatal", release: "keep-throwing" },
  unreachable: { test: "always-fails", failure: "fatal", release: "keep-throwing" },
  trace: { shape: "message", test: "none", failure: "trace" },
};

export const builtInCheck = (name: BuiltInName): CheckDefinition => ({
  ...PLAIN_ASSERT,
  kind: name,
  family: "built-in",
  ...BUILT_IN_DIFFERENCES[name],
});

/** `x!` is checked like `defined(x)`. */
export const NON_NULL_CHECK: CheckDefinition = { ...builtInCheck("defined"), kind: NON_NULL, family: "non-null" };

const ADOPTED = { ...PLAIN_ASSERT, kind: "adopted", isWrittenToRun: true } as const;

/** `console.assert` only logs, so no program can rely on an exception from it. */
export const CONSOLE_CHECK: CheckDefinition = { ...ADOPTED, family: "console", failure: "console" };

/** The `release` field of an `adopt` entry. */
export type ReleaseOption = "remove" | "keep" | undefined;

/** `ifError`, `throws`, `rejects` and their opposites run code or pass on real errors, so they are not checks. */
export const NODE_CHECKS: ReadonlyMap<string, ArgumentShape> = new Map([
  ["default", "condition"],
  ["ok", "condition"],
  ["fail", "message"],
  ["equal", "comparison"],
  ["notEqual", "comparison"],
  ["strictEqual", "comparison"],
  ["notStrictEqual", "comparison"],
  ["deepEqual", "comparison"],
  ["notDeepEqual", "comparison"],
  ["deepStrictEqual", "comparison"],
  ["notDeepStrictEqual", "comparison"],
  ["partialDeepStrictEqual", "comparison"],
  ["match", "comparison"],
  ["doesNotMatch", "comparison"],
]);

/** An export of node:assert. With `isStrict` it is reached through `strict`, where `equal` means `strictEqual`. */
export function nodeCheck(name: string, isStrict: boolean, release: ReleaseOption): CheckDefinition {
  const exportName = name === "default" ? "ok" : name;
  const tests: Record<string, CheckTest> = {
    ok: "truthy",
    equal: isStrict ? "same" : "sameLoosely",
    notEqual: isStrict ? "differ" : "differLoosely",
    strictEqual: "same",
    notStrictEqual: "differ",
  };
  return {
    ...ADOPTED,
    family: "node",
    shape: NODE_CHECKS.get(name)!,
    test: tests[exportName] ?? "opaque",
    failure: "node",
    release: release ?? "remove-unless-used-as-throw",
    exportName,
  };
}

/** A method of `t.assert` in node:test. The runner counts these calls for `t.plan`, so each one has to be made. */
export const testContextCheck = (name: string): CheckDefinition => ({
  ...nodeCheck(name, false, undefined),
  test: "opaque",
  release: "keep-counted",
});

/** Guesses the shape of a helper's arguments from its name. Only the report depends on this guess. */
function guessShape(name: string): ArgumentShape {
  const lastName = name.slice(name.lastIndexOf(".") + 1);
  if (/equal|^(assert)?(eq|ne|(doesNot)?match)$|(less|greater)Than/i.test(lastName)) return "comparison";
  return /^(fail|unreachable)$/.test(lastName) ? "message" : "condition";
}

/** A function of the user's, or of a package, that an `adopt` entry lists. `condition` is that entry's field. */
export function helperCheck(name: string, release: ReleaseOption, condition?: number): CheckDefinition {
  const helper: CheckDefinition = {
    ...ADOPTED,
    family: "helper",
    result: "unknown",
    failure: "helper",
    release: release ?? "remove-unless-used-as-throw",
  };
  if (condition !== undefined) return { ...helper, firstChecked: condition };
  return { ...helper, shape: guessShape(name), hasKnownShape: false, test: "opaque" };
}

export const NODE_SPECIFIERS = ["node:assert", "node:assert/strict", "assert", "assert/strict"];

export const isNodeAssert = (specifier: string): boolean => NODE_SPECIFIERS.includes(specifier);
