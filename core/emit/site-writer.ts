// The tools that an emitter uses to write one instrumented call site: its temporaries, its recorded values, and its
// calls into the runtime.
import { hash } from "node:crypto";
import type { SiteCode, SiteDetails, SiteKind } from "../../runtime/emitted/site-code.ts";
import type { CallSite } from "../analyse/call-sites.ts";
import type { ReactPlace } from "../analyse/react.ts";
import type { Instrumentation } from "../decide/form.ts";
import { targetOf, type Expression, type Statement } from "../plan.ts";
import { RUNTIME } from "../settings/modules.ts";
import { isResultUsed } from "../syntax/position.ts";
import { withWrappers, type Path } from "../syntax/tree.ts";
import * as code from "./code.ts";
import type { EmitContext } from "./context.ts";
import type { Draft } from "./draft.ts";
import { inPlaceOfEnding, statementEndingWith, type EndingStatement } from "./pauses.ts";
import { runMark } from "./run-marks.ts";
import type { Temporaries } from "./temporaries.ts";
import { createSearchWatcher } from "./values/array-searches.ts";
import { ValueCapture } from "./values/capture.ts";
import { RecordedValues } from "./values/recorded-values.ts";

const { array, literal, member } = code;

/** The arguments with which the runtime is notified of a failure: the site's string, and then the recorded values. */
export type SiteArguments = [site: Expression, ...values: Expression[]];

export class SiteWriter {
  readonly draft: Draft;
  readonly values: RecordedValues;
  /** Absent if the build records no values. */
  readonly capture?: ValueCapture;
  /** Present if React Compiler may compile this code. */
  readonly react?: ReactPlace;
  /** Whether the code must do without `&&`, `||` and `?:`. */
  readonly isBranchless: boolean;
  /** Present if statements can be added after the check. */
  readonly ending?: EndingStatement;

  constructor(
    readonly call: CallSite,
    readonly instrumentation: Instrumentation,
    readonly context: EmitContext,
    readonly temporaries: Temporaries = context.temporaries.forCheck(call.path),
  ) {
    this.draft = context.draft;
    this.react = context.react.placeOf(call.path);
    this.isBranchless = this.isBranchlessAt(call.path);
    this.values = new RecordedValues(context, temporaries, call.path.node);
    if (instrumentation.recordsValues) {
      const watcher = instrumentation.watchesSearches ? createSearchWatcher(this) : undefined;
      this.capture = new ValueCapture(this.values, context, watcher);
    }
    this.ending = this.findEnding();
  }

  get hasRuntime(): boolean {
    return this.instrumentation.runtime.kind !== "none";
  }

  /** An export of `runtime/internal.ts`. */
  runtimeExport(exportName: string): Expression {
    const access = this.instrumentation.runtime;
    const runtime =
      access.kind === "require" ? code.call(code.name(access.name), [literal(RUNTIME)]) : this.draft.useRuntime();
    return member(runtime, exportName);
  }

  /** A call of a function in the runtime, which a source map points back to the user's call. */
  callRuntime(exportName: string, args: Expression[]): Expression {
    return this.mappedCall(this.runtimeExport(exportName), args);
  }

  mappedCall(callee: Expression, args: Expression[]): Expression & { kind: "call" } {
    return { kind: "call", callee, args, origin: targetOf(this.call.path.node) };
  }

  isBranchlessAt(path: Path): boolean {
    return !this.instrumentation.mayAddBranches || this.context.react.placeOf(path)?.isInTry === true;
  }

  /**
   * Evaluates the items in order, and gives the last. Inside a `try`, React Compiler 1.0 does not accept a comma
   * operator.
   */
  inOrder(...items: Expression[]): Expression {
    return this.react?.isInTry ? code.pick(items.length - 1, ...items) : code.sequence(...items);
  }

  /** Closes the list of recorded values, and returns it after the string that describes the site. */
  siteArguments(kind: SiteKind, details: SiteDetails = {}): SiteArguments {
    const { isIdOnly, isObserved } = this.instrumentation;
    const { layout, args } = this.values.close();
    const { id, site } = this.call;
    if (isIdOnly) return [literal(JSON.stringify([id, "", 0, 0, "", "", kind, {}] satisfies SiteCode)), ...args];

    const allDetails = {
      observed: isObserved ? (1 as const) : undefined,
      ...layout,
      ...details,
      redact: this.redactionKey(),
    };
    const description: SiteCode = [
      id,
      site.file,
      site.line,
      site.column,
      site.function ?? "",
      site.expression,
      kind,
      allDetails,
    ];
    return [literal(JSON.stringify(description)), ...args];
  }

  /** Records that the new code does not contain the callee, so that its import may become unused. */
  dropCallee(): void {
    if (this.call.callee) this.draft.markGone(this.call.callee);
  }

  /** The code to evaluate before the check. There is none, except during `assertsite run`. */
  runMarks(): Expression[] {
    return this.instrumentation.hasRunMark ? [runMark(this.call, this.react !== undefined)] : [];
  }

  /** Replaces the whole statement that consists of the check. */
  replaceEnding(ending: EndingStatement, statements: Statement[]): void {
    this.draft.replace(
      ending.path,
      inPlaceOfEnding(ending.path, [...this.runMarks().map(code.evaluate), ...statements]),
    );
  }

  /** Replaces the call with an expression, and clears the temporaries after it unless a later statement does that. */
  replaceCall(value: Expression, { isClearedLater = false } = {}): void {
    const { path } = this.call;
    const steps = [
      this.inOrder(...this.runMarks(), value),
      ...code.resetToZero(isClearedLater ? [] : this.temporaries.toClear()),
    ];
    // `[value, a = 0][0]` may allocate an array, so it is only for a value that has to outlive the clearing.
    const cleared = isResultUsed(path) ? code.pick(0, ...steps) : this.inOrder(...steps);
    // If the value is called, `[f][0]()` would pass the array as `this`. `[[f][0]].pop()()` passes nothing.
    const { key } = withWrappers(path);
    const wouldPassThis = (key === "callee" || key === "tag") && cleared.kind === "member";
    this.draft.replace(path, wouldPassThis ? code.call(member(array([cleared]), "pop"), []) : cleared);
  }

  private findEnding(): EndingStatement | undefined {
    const { path, check } = this.call;
    if (!this.instrumentation.mayAddStatements || this.temporaries.placement === "iife") return undefined;
    // In `job.run!()` and `count! += 1`, the call or the update comes after the check.
    if (check.family === "non-null" && path.node.type !== "TSNonNullExpression") return undefined;
    const ending = statementEndingWith(path, check.result === "checked-value", this.context.rewritten);
    return ending?.isWhole || !this.isBranchless ? ending : undefined;
  }

  /** The names of the `redact` option are given to the runtime once for each file. A site refers to them by a key. */
  private redactionKey(): SiteDetails["redact"] {
    const { redact } = this.instrumentation;
    if (redact === false) return false;
    if (redact.length === 0) return undefined;
    const key = hash("sha256", JSON.stringify(redact)).slice(0, 8);
    this.draft.setupCalls.set("redacting", [literal(key), array(redact.map(literal))]);
    return key;
  }
}
