// The forms that a call site can take in the output. `chooseForm` picks one, and an emitter in
// `emit/forms/` writes it. A form holds everything that follows from the mode and the options, so emitters read
// neither.
import type { CallSite } from "../analyse/call-sites.ts";
import type { Effect } from "../effects/index.ts";
import { isSpread } from "../syntax/expressions.ts";
import type { Path } from "../syntax/tree.ts";

/** How the code for one site reaches assertsite's runtime. */
export type RuntimeAccess =
  /** Through the import at the top of the file. */
  | { kind: "import" }
  /** Through the `require` function of this name, since the enclosing function must not depend on its file. */
  | { kind: "require"; name: string }
  /** Not directly: the file is a classic script, or the function may be sent elsewhere as text. */
  | { kind: "none" };

/** What the code for one site records, and which syntax it may use. */
export interface Instrumentation {
  runtime: RuntimeAccess;
  /** Whether the values of the operands are recorded. */
  recordsValues: boolean;
  /** Whether to find the element that decides an `every` or a `some`. That calls the runtime even while the check passes. */
  watchesSearches: boolean;
  /** Whether the site is described by its id alone, with no path, source text or message. */
  isIdOnly: boolean;
  /** Whether this is a release build, whose failures go to observers. */
  isObserved: boolean;
  /** The `redact` option. */
  redact: string[] | false;
  mayAddStatements: boolean;
  mayAddBranches: boolean;
  /** Whether `assertsite audit` wraps the callee and the arguments in switches, so that they must stay in place. */
  hasAuditSwitch: boolean;
  /** Whether the site tells `assertsite run` that it has run. */
  hasRunMark?: boolean;
}

/** A side effect, known or possible, that the user should be warned about. */
export interface ReportedEffect extends Effect {
  /** What the release build does with the code that has it. */
  outcome: "evaluated" | "dropped" | "call-kept";
}

/** Why a release build leaves a call as it is. `keep-rules.ts` has the rule for each, except the last. */
export type KeepReason =
  /** The call has `// assertsite-keep` on the line before it. */
  | "keep-comment"
  /** An adopted helper, or a function with the keep comment, relies on this check to do its own checking. */
  | "inside-helper"
  /** The function's `adopt` entry has `release: "keep"`. */
  | "adopt-entry"
  /** The call is `t.assert.ok(…)` or the like, which node:test counts for `t.plan`. */
  | "counted-by-test-runner"
  /** An adopted call in a test file is the test's own expectation. */
  | "test-file"
  /** The program uses what the helper returns, as in `const user = assertDefined(find(id))`. */
  | "result-used"
  /** An adopted call such as `assert.fail("bad input")` is really a `throw` statement. */
  | "always-fails"
  /** In `try { assert(x); } catch {}`, an adopted call chooses which code runs next, so it is not only a check. */
  | "inside-try"
  /** The helper is given a callback that has to run, as in `debugAssert(() => queue.pop())`. */
  | "callback-has-effects";

/** Why a check in an observed file is dropped instead of being observed. */
export type ObservingObstacle =
  | { reason: "classic-script" | "self-contained-function" | "spread" }
  | { reason: "await-or-yield" | "not-pure" | "not-pure-and-maybe-message"; argument: Path };

/** The check is gone. `evaluated` are the arguments that still run, for their side effects. */
export interface RemovedForm {
  kind: "removed";
  evaluated: Path[];
  effects: ReportedEffect[];
  notObserved?: ObservingObstacle;
}

/** Only the checked value is left: `verify(x)`, `defined(x)` and `x!` become `x`. */
export interface UncheckedForm {
  kind: "unchecked";
  evaluated: Path[];
  notObserved?: ObservingObstacle;
}

/** An `invariant` or an `unreachable`, which still throws. It has `instrumentation` in an observed file. */
export interface FatalForm {
  kind: "fatal";
  /** False for an `unreachable` whose argument has no side effect. */
  evaluatesFirstArgument: boolean;
  /** How many of the message and the detail are passed on. */
  noteCount: number;
  instrumentation?: Instrumentation;
}

/** The call stays. With `instrumentation`, which it has in an observed file, its error gains the site. */
export interface KeptForm {
  kind: "kept";
  reason: KeepReason;
  effects: ReportedEffect[];
  instrumentation?: Instrumentation;
}

/** A check that a release build would drop. It is made only while there is an observer. */
export interface ObservedForm {
  kind: "observed";
  /** The form that the site would have without the `observe` option. The same arguments are always evaluated. */
  insteadOf: RemovedForm | UncheckedForm;
  /** `test`: emitted code tests the condition itself. `call`: it calls the adopted function, and catches what that throws. */
  method: "test" | "call";
  /** The arguments that the check uses. A message that cannot be evaluated safely is not among them. */
  needed: Path[];
  instrumentation: Instrumentation;
}

export type ReleaseForm = RemovedForm | UncheckedForm | FatalForm | KeptForm;

/** The forms of a debug build. */
export interface DebugForm {
  kind:
    /** A built-in check. Its test is written out, and the runtime is called only on failure. */
    | "inline"
    /** An adopted call whose test is known. The test is written out, and the function is called only on failure. */
    | "inline-adopted"
    /** Any other adopted call. It is always made, inside a `try`. */
    | "guarded"
    | "trace"
    | "console"
    /** A `console.assert` in code that cannot reach the runtime. The console prints the site and the values. */
    | "console-without-runtime"
    | "non-null"
    /** An `x!` in a place where no temporary variable can be declared. */
    | "non-null-call";
  instrumentation: Instrumentation;
}

/** A debug build leaves the call as it is. The call still checks, but its failure has no site. */
export interface UntouchedForm {
  kind: "untouched";
  reason: "no-place-for-temporaries" | "nothing-to-report";
}

export type Form = ReleaseForm | ObservedForm | DebugForm | UntouchedForm;

/** A call site with the form that was chosen for it. */
export interface Decision {
  call: CallSite;
  form: Form;
  /** Whether the site is inside an argument that the form of another site leaves out, so that nothing is emitted for it. */
  isDiscarded: boolean;
}

/** The form that a site would have without the `observe` option. */
export const withoutObserving = (form: Form): Exclude<Form, ObservedForm> =>
  form.kind === "observed" ? form.insteadOf : form;

/** Whether a release build checks nothing at a site of this form. */
export const dropsCheck = (form: Form): form is RemovedForm | UncheckedForm =>
  form.kind === "removed" || form.kind === "unchecked";

export function reportedEffectsOf(form: Form): ReportedEffect[] {
  const plain = withoutObserving(form);
  return "effects" in plain ? plain.effects : [];
}

/** The arguments that do not appear in the output. */
export function discardedArguments({ args, check }: CallSite, form: Form): Path[] {
  if (dropsCheck(form)) return args.filter((argument) => !form.evaluated.includes(argument));
  if (form.kind === "observed") {
    return args.filter((argument) => !form.insteadOf.evaluated.includes(argument) && !form.needed.includes(argument));
  }
  // In `invariant(...list)`, it is not known which argument is which.
  if (isSpread(args[0])) return [];
  if (form.kind === "fatal") {
    return args.filter((_, index) => (index === 0 ? !form.evaluatesFirstArgument : index > form.noteCount));
  }
  return form.kind === "inline" && check.kind === "unreachable" ? args.slice(2) : [];
}
