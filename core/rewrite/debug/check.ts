import { hash } from "node:crypto";
import type { SiteCode, SiteDetails, SiteKind } from "../../../runtime/emitted/site-code.ts";
import { isResultUsed } from "../../analysis/position.ts";
import type { Call } from "../../analysis/sites.ts";
import type { Expression } from "../../plan.ts";
import { NON_NULL } from "../../settings/checks.ts";
import { outer, type Path } from "../../syntax/tree.ts";
import * as code from "../code.ts";
import { styleAt, type Build, type Style } from "./build.ts";
import { Capture } from "./capture.ts";
import { endingOf, type Ending } from "./endings.ts";
import type { Temporaries } from "./frames.ts";
import { Record } from "./record.ts";
import { surroundingsOf } from "./searches.ts";

const { array, literal, member } = code;

/** One call while it is being rewritten: what it may be made of, where its values go, and how it gets the runtime. */
export class Check {
  readonly style: Style;
  readonly temporaries: Temporaries;
  readonly record: Record;
  readonly capture?: Capture;
  /** Present if a statement can follow the check. */
  readonly ending?: Ending;

  constructor(
    readonly call: Call,
    readonly build: Build,
    /** Absent where the check must work with no runtime at all. */
    readonly runtime: (() => Expression) | undefined,
    temporaries: Temporaries = build.frames.temporariesFor(call.path),
  ) {
    const { path, check, id } = call;
    this.style = styleAt(path, build);
    this.temporaries = temporaries;
    this.record = new Record(build, this.temporaries, path.node);
    const isNonNull = check.kind === NON_NULL;
    const isDebug = build.settings.mode === "debug";
    // To watch an `every` takes the runtime even while the check passes.
    const surroundings = surroundingsOf(id, build, isDebug && !isNonNull ? runtime : undefined);
    if (build.settings.values && !this.isNameless) this.capture = new Capture(this.record, surroundings);
    // A call or an update comes after its check, so no statement can follow that directly.
    const isLast = !isNonNull || path.node.type === "TSNonNullExpression";
    const mayAddStatements = isDebug && this.temporaries.hasStatement && !this.style.isQuiet && isLast;
    const givesValue = isNonNull || check.kind === "verify" || check.kind === "defined";
    const ending = mayAddStatements ? endingOf(path, givesValue, build.rewritten) : undefined;
    if (ending?.isWhole || !this.style.isFlat) this.ending = ending;
  }

  /** Whether the id is all that the build may say of it. */
  get isNameless(): boolean {
    return this.build.settings.mode === "release" && this.build.settings.messages === "drop";
  }

  /** A call into the runtime that a source map leads to the user's call. */
  tell(method: string, args: Expression[], runtime: Expression = this.runtime!()): Expression {
    return { kind: "call", callee: member(runtime, method), args, origin: code.targetOf(this.call.path.node) };
  }

  /** The site's string and the recorded values. Nothing can be recorded after this. */
  evidence(kind: SiteKind, details: SiteDetails): Expression[] {
    const { id, site } = this.call;
    const observed = this.build.settings.mode === "release" ? (1 as const) : undefined;
    const all = { observed, ...this.record.layout, ...details, redact: this.redactionKey() };
    const { file, line, column, function: enclosing = "", expression } = site;
    const description: SiteCode = this.isNameless
      ? [id, "", 0, 0, "", "", kind, {}]
      : [id, file, line, column, enclosing, expression, kind, all];
    return [literal(JSON.stringify(description)), ...this.record.args];
  }

  /** Notes which parts of the call are still in the program. */
  keepOnly(kept: Path[], keepsCallee: boolean): void {
    this.build.draft.dropRest(this.call, kept, keepsCallee);
  }

  /** Puts an expression in the call's place, and lets go of its temporaries where they would linger. */
  replaceWith(value: Expression, isClearedLater = false): void {
    const lingering = isClearedLater ? [] : this.temporaries.lingering();
    const steps = [value, ...code.zeroed(lingering)];
    // A list may be allocated, so it is only for a value that has to outlast its temporary.
    const cleared = isResultUsed(this.call.path) ? code.pick(0, ...steps) : this.inOrder(...steps);
    // `[f][0]()` would pass the list as `this`.
    const { key } = outer(this.call.path);
    const isCalled = (key === "callee" || key === "tag") && cleared.kind === "member";
    this.build.draft.replace(this.call.path, isCalled ? code.call(member(array([cleared]), "pop"), []) : cleared);
  }

  /** Evaluates all, and gives the last. */
  inOrder(...items: Expression[]): Expression {
    return this.style.react?.isInTry ? code.pick(items.length - 1, ...items) : code.sequence(...items);
  }

  private redactionKey(): SiteDetails["redact"] {
    const { settings, draft } = this.build;
    if (settings.redact === false) return false;
    if (settings.redact.length === 0 || this.isNameless) return undefined;
    const key = hash("sha256", JSON.stringify(settings.redact)).slice(0, 8);
    draft.announcements.set("redacting", [literal(key), array(settings.redact.map(literal))]);
    return key;
  }
}
