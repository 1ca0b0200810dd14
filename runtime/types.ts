/** What a check says when it fails. A function is called only then, and an error is thrown as itself. */
export type Message = string | number | Error | (() => string | number | Error);

/** Where an assert is written. The compiler fills it in; no stack is read. */
export interface Site {
  /** Relative to the `root` option, with forward slashes on every system. */
  file: string;
  /** From 1. */
  line: number;
  /** From 1, in UTF-16 units, where the call starts. */
  column: number;
  /** The nearest enclosing function that has a name. Absent at the top level. */
  function?: string;
  /** The condition as written, or `""` where there is none. */
  expression: string;
}

/** One check that did not hold. */
export interface Failure {
  /** The same in debug and release. Present whenever the transform ran. */
  id?: string;
  /** Present in debug builds, and in observed files. */
  site?: Site;
  message?: string;
  /** The error that was given as the message. It is what gets thrown. */
  error?: Error;
  detail?: unknown;
  /** Operands, call results and call arguments, from the one evaluation that happened. */
  values: { expression: string; value: unknown }[];
  /** Whether it throws whatever the listeners say. */
  fatal: boolean;
}

/** A part of a condition, and what it came to. */
export interface Operand {
  expression: string;
  value: unknown;
}

/** The rule by which two operands were found unequal. All but the first look inside objects. */
export type Comparison = "identity" | "loose" | "strict" | "partial";

/** What the build knows that a report needs and `Failure` does not tell. It is a failure's hidden `hints`. */
export interface Hints {
  /** The `redact` option of the site's file. Without it, the default names are secret. */
  redact?: string[] | false;
  /** The two sides of each test for equality, literals included. */
  compared?: [Operand, Operand][];
  /** Absent where the rule is a helper's own. */
  comparison?: Comparison;
  /** Whether the message is our text for some value, and so not the author's. */
  isMessageShown?: boolean;
  /** Node's own text, for a call of it that was given no message. */
  headline?: string;
  /** Read by no code: `assertsite scan` looks for this string, which stays in a bundle with the function that gives it. */
  mark?: "assertsite:untransformed";
}

export type WithHints = Failure & { hints?: Hints };

/** One call of `trace`. */
export interface TraceEntry {
  site?: Site;
  message: string;
  detail?: unknown;
}

/** What should happen after a failure. The strongest wins: throw, then break, then continue. */
export type Verdict = "throw" | "break" | "continue";

/** Is told of every failure and trace. */
export interface Listener {
  name?: string;
  fail?(failure: Failure): Verdict | void;
  write?(entry: TraceEntry): void;
}

/** `Symbol.dispose`, in a form that also compiles where the user's `lib` does not have it. */
type DisposeKey = SymbolConstructor extends { readonly dispose: infer Key extends symbol } ? Key : never;

/** Ends with `dispose()`, or at the end of a `using` block. */
export type Handle = { dispose(): void } & Record<DisposeKey, () => void>;
