// What each of our own functions tests, and what it gives.
import type { OwnCheck } from "../../settings/checks.ts";
import type { SiteKind, Slot } from "../../../runtime/emitted/site-code.ts";
import { REDACTED } from "../../../runtime/report/secret-names.ts";
import type { Expression } from "../../plan.ts";
import { child, inner, type Path } from "../../syntax/tree.ts";
import * as code from "../code.ts";
import { isSpread } from "../operands.ts";
import type { Check } from "./check.ts";
import { argumentsOf, emitGuarded, type Guarded } from "./guarded.ts";

const { array, assign, binary, literal, member, name, not, original, UNDEFINED } = code;

const KINDS: Partial<Record<OwnCheck["kind"], SiteKind>> = { invariant: "fatal", unreachable: "fatal", trace: "trace" };

/** Not `== null`, which is also true of `document.all`. */
export function isNullish(first: Expression, again: Expression, isFlat: boolean): Expression {
  if (isFlat) return code.call(member(array([literal(null), UNDEFINED]), "includes"), [first]);
  return code.or(binary(first, "===", literal(null)), binary(again, "===", UNDEFINED));
}

type Notes = Pick<Guarded, "notes" | "lazy" | "details">;

interface Operands extends Notes {
  /** Evaluates the first argument. */
  subject: Expression;
  /** Gives it again. */
  again(): Expression;
  kept: Path[];
}

/**
 * A template whose holes are literals and steady variables is put together by the runtime. The code that joins it
 * would be a third of the check's bytecode, and would have to be kept from running.
 */
function templateOf({ record, build }: Check, message: Path): Slot[] | undefined {
  const path = inner(message);
  if (path.node.type !== "TemplateLiteral") return undefined;
  const holes = path.node.expressions
    .map((_, index) => child(path, "expressions", index))
    .map((hole) => {
      const value = record.withoutStoring(hole);
      return value && build.draft.redacted.has(inner(hole).node) ? literal(REDACTED) : value;
    });
  if (holes.length === 0 || holes.includes(undefined)) return undefined;
  build.draft.drop(message);
  return path.node.quasis.flatMap(({ value }, index): Slot[] => {
    const hole = holes[index];
    return hole ? [[value.cooked!], record.slotOf(hole)] : [[value.cooked!]];
  });
}

/** A note that is a literal or a steady variable can be evaluated early, or not at all. */
export function notesOf(check: Check, paths: Path[]): Notes {
  const { record } = check;
  // An audit puts a switch around each note, so none can be folded into the site.
  if (check.build.settings.audit) return { notes: paths.map(original), lazy: paths };
  const template = paths.length === 1 && templateOf(check, paths[0]!);
  if (template) return { details: { template } };
  const plain = paths.map((path) => record.withoutStoring(path));
  return {
    notes: paths.map((path, index) => (plain[index]?.kind === "literal" ? plain[index] : original(path))),
    lazy: paths.filter((path, index) => !plain[index] && !code.takesName(path)),
  };
}

function operandsOf(check: Check, mostNotes: number): Operands {
  const { call, record } = check;
  const [first, ...rest] = call.args;
  if (!isSpread(call, 0)) {
    const notes = rest.slice(0, mostNotes);
    const again = (): Expression => (first ? record.hold(first) : UNDEFINED);
    return {
      subject: first ? original(first) : UNDEFINED,
      again,
      kept: first ? [first, ...notes] : [],
      ...notesOf(check, notes),
    };
  }
  // In `assert(...pair)` the operands are not known before it runs.
  const list = check.temporaries.take();
  const at = (index: number): Expression => member(name(list), index);
  const subject = member(assign(list, array(call.args.map(original))), 0);
  return { subject, again: () => at(0), notes: [at(1), at(2)].slice(0, mostNotes), kept: call.args };
}

export function rewriteOwn(check: Check): void {
  const { call, capture } = check;
  const { kind: which } = call.check as OwnCheck;
  const kind = KINDS[which] ?? "check";
  if (which === "fail" || which === "trace") {
    check.keepOnly(call.args, false);
    const guarded = { kind, ...notesOf(check, call.args) };
    return which === "fail"
      ? emitGuarded(check, guarded)
      : check.replaceWith(check.tell("tracedAt", argumentsOf(check, guarded)));
  }

  const [first] = call.args;
  if (first?.node.type === "SpreadElement") capture?.value(child(first, "argument"));
  else if (first && (which === "defined" || which === "unreachable")) capture?.value(first);
  else if (first) capture?.condition(first, { isTruthy: false, isCertain: true });

  const { subject, again, kept, ...notes } = operandsOf(check, which === "unreachable" ? 1 : Infinity);
  check.keepOnly(kept, false);
  if (which === "unreachable")
    return emitGuarded(check, { kind, before: first ? [code.discard(subject)] : [], ...notes });
  const result = which === "verify" || which === "defined" ? again() : undefined;
  const hasFailed = which === "defined" ? isNullish(subject, result!, check.style.isFlat) : not(subject);
  emitGuarded(check, { kind, hasFailed, result, ...notes });
}
