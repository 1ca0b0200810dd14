// The types that the parts of the runtime share. index.ts exports the public ones.

/** The message of a check. A function is called only if the check fails. An `Error` is thrown instead of ours. */
export type Message = string | number | Error | (() => string | number | Error);

/** The call site of a check: where it is written in the source. The compiler supplies it, so no stack trace is read. */
export interface Site {
  /** The path relative to the `root` option, with forward slashes on every system. */
  file: string;
  /** The line where the call starts. The first line is 1. */
  line: number;
  /** The column where the call starts, in UTF-16 code units. The first column is 1. */
  column: number;
  /** The name of the nearest enclosing function that has one. Absent at the top level of a file. */
  function?: string;
  /** The source text of the condition, or `""` for a check that has no condition, such as `fail()`. */
  expression: string;
}

/**
 * Describes one failed check. Listeners receive it, and a thrown error has it as `error.failure`. Programs should read
 * this rather than the text of a report: a later release may add a field, but never renames or removes one.
 */
export interface Failure {
  /** Identifies the call site, and is the same in debug and release builds. Absent if the code was not transformed. */
  id?: string;
  /** Present in debug builds, and in the observed files of a release build. */
  site?: Site;
  /** The check's message, as text. */
  message?: string;
  /** The `Error` that was passed as the message, if any. It is thrown instead of an `AssertionError`. */
  error?: Error;
  /** The `detail` argument of the check, unchanged. */
  detail?: unknown;
  /** The operands, call results and call arguments of the condition, recorded while it was evaluated. */
  values: { expression: string; value: unknown }[];
  /** Whether the check always throws, even if a listener asks to continue. */
  fatal: boolean;
}

/** A part of a condition and its value, such as `{ expression: "cart.size", value: 3 }`. */
export interface Operand {
  expression: string;
  value: unknown;
}

/** The two sides of an equality test. `isStructural` means that a function such as `isEqual` compared their contents. */
export type ComparedOperands = [left: Operand & { isStructural?: boolean }, right: Operand];

/**
 * The rule by which two operands were found to be unequal.
 * - `identity`: `===`, `==` or `strictEqual`, none of which looks inside objects.
 * - `loose`, `strict` and `partial`: `deepEqual`, `deepStrictEqual` and `partialDeepStrictEqual`.
 */
export type Comparison = "identity" | "loose" | "strict" | "partial";

/**
 * What a report needs beyond the public fields of `Failure`. It is stored as the non-enumerable `failure.hints`.
 * One version of the runtime may report a failure that another version created, so do not rename these fields.
 */
export interface Hints {
  /** The `redact` option that the site's file was built with. If it is absent, the default names are secret. */
  redact?: string[] | false;
  /** The left and right side of each equality test in the condition, including literals. */
  compared?: ComparedOperands[];
  /** All that the check recorded, including values that get no row, such as `field` in `field.value === text`. */
  recorded?: unknown[];
  /** Absent if the rule is not known, as for an adopted helper. */
  comparison?: Comparison;
  /** Whether the message is the value printer's text for some value, rather than text that the user wrote. */
  isMessageShown?: boolean;
  /** The text that node:assert generated for a comparison that had no message. It starts the report. */
  headline?: string;
  /**
   * No code reads this. `assertsite scan` searches bundles for the string, to find checks that were not transformed.
   */
  mark?: "assertsite:untransformed";
}

export type FailureWithHints = Failure & { hints?: Hints };

/** Describes one call of `trace`. */
export interface TraceEntry {
  site?: Site;
  message: string;
  detail?: unknown;
}

/**
 * What should happen after a failure. If listeners disagree, `throw` wins over `break`, and `break` over `continue`.
 */
export type Verdict = "throw" | "break" | "continue";

/** Is notified of every failed check and every call of `trace`. */
export interface Listener {
  /** Lets `listeners.remove(name)` find this listener. */
  name?: string;
  /** Called for each failed check. Returning nothing means `"continue"`. */
  fail?(failure: Failure): Verdict | void;
  /** Called for each `trace`. */
  write?(entry: TraceEntry): void;
}

/** Takes a value that a report is about to show. Returns the value to show in its place, or `undefined` to pass. */
// The parameter is `any`, so that a printer can pass it to a library's functions without a cast.
export type Printer = (value: any) => unknown;

/** The type of `Symbol.dispose`, written so that it also compiles if the user's `lib` setting lacks that symbol. */
type DisposeKey = SymbolConstructor extends { readonly dispose: infer Key extends symbol } ? Key : never;

/** Undoes a registration. Call `dispose()`, or declare the handle with `using`. */
export type Handle = { dispose(): void } & Record<DisposeKey, () => void>;
