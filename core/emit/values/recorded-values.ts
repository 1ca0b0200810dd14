// The values that one check passes to the runtime when it fails, and the layout that tells the runtime what each one is.
// For `assert(open && qty <= stock.get(sku))`:
//
//   arguments   open, qty, a, sku
//   rows        "open" is argument 0;  "qty" is argument 1, behind gate 1;  "stock.get(sku)" is argument 2, behind gate 1; …
//   gates       gate 1 is open if argument 0 is truthy
//
// `runtime/emitted/site-code.ts` defines rows, slots and gates.
import type { Node } from "@babel/types";
import type { Gate, ValueLayout, ValuePair, ValueRow, Slot, GateTest } from "../../../runtime/emitted/site-code.ts";
import { clip } from "../../../runtime/report/text.ts";
import type { Expression } from "../../plan.ts";
import { isFunctionOrClassExpression, isSpread } from "../../syntax/expressions.ts";
import { child, isMember, stringValue, unwrap, withWrappers, type Path } from "../../syntax/tree.ts";
import { assign, detached, literal, name, sameVariable, sequence } from "../code.ts";
import type { EmitContext } from "../context.ts";
import type { Temporaries } from "../temporaries.ts";

const MAX_LABEL_LENGTH = 1000;

/** A part of a condition that runs entirely or not at all, such as the right side of `&&`. */
export interface Region {
  /** Whether the part may be skipped. */
  isSkippable: boolean;
  /** The number of the gate that says whether it ran, or 0 if a failure proves that it did. The first call creates the gate. */
  gate(): number;
}

export const ALWAYS_RUNS: Region = { isSkippable: false, gate: () => 0 };

export class RecordedValues {
  /** Temporaries whose assignment may be skipped. They must be reset first, or they would hold an earlier check's value. */
  readonly skippable: string[] = [];
  private readonly args: Expression[] = [];
  private readonly held = new Map<Node, Expression>();
  private readonly slotsByName = new Map<string, number>();
  private readonly gates: Gate[] = [];
  private readonly operandRows: ValueRow[] = [];
  private readonly relatedRows: ValueRow[] = [];
  private readonly pairs: ValuePair[] = [];
  private readonly searches: ValueRow[] = [];
  private isClosed = false;

  constructor(
    private readonly context: EmitContext,
    private readonly temporaries: Temporaries,
    /** The code that runs between the first value and the failure. */
    private readonly check: Node,
  ) {}

  get rowCount(): number {
    return this.operandRows.length + this.relatedRows.length;
  }

  get argumentCount(): number {
    return this.args.length;
  }

  /** Returns the layout and the arguments that it describes. No argument can be added after this. */
  close(): { layout: ValueLayout; args: Expression[] } {
    this.isClosed = true;
    const { gates, pairs, searches, args } = this;
    const lists = Object.entries({ rows: [...this.operandRows, ...this.relatedRows], gates, pairs, searches });
    return { layout: Object.fromEntries(lists.filter(([, list]) => list.length > 0)), args };
  }

  /** A temporary that is assigned inside `region`. */
  takeTemporary(region: Region, suffix?: string): string {
    const variable = this.temporaries.take(suffix);
    if (region.isSkippable) this.skippable.push(variable);
    return variable;
  }

  /** Returns code that gives the value of `path` after it has been evaluated. If need be, `x` becomes `(a = x)`. */
  hold(wrapped: Path, region: Region = ALWAYS_RUNS): Expression {
    const path = unwrap(wrapped);
    const held = this.held.get(path.node) ?? this.readAgain(path) ?? this.store(path, region);
    this.held.set(path.node, held);
    return held;
  }

  /** Says that `path` can only have had this value if the check failed, so that it need not be stored. */
  assume(path: Path, value: boolean): void {
    const { node } = unwrap(path);
    if (!this.held.has(node)) this.held.set(node, literal(value));
  }

  /** For a literal or a stable variable, code that gives its value with no temporary. Evaluating these has no effect. */
  readAgain(wrapped: Path): Expression | undefined {
    const path = unwrap(wrapped);
    const { node } = path;
    // A checked `x!` does have an effect.
    for (let current = wrapped; current.node !== node; current = child(current, "expression")) {
      if (this.context.rewritten.has(current.node)) return undefined;
    }
    if (node.type !== "Identifier" && node.type !== "ThisExpression") return asJsonLiteral(node);
    if (!this.context.stableVariables.isStable(path, this.check)) return undefined;
    return node.type === "Identifier" ? sameVariable(path) : { kind: "this" };
  }

  /** Where the runtime finds a value. A literal goes into the site's string, and a variable is passed only once. */
  slotOf(value: Expression): Slot {
    if (value.kind === "literal") return [value.value];
    const variable = value.kind === "name" ? value.name : value.kind === "this" ? "this" : undefined;
    if (variable === undefined) return this.addArgument(value);
    if (!this.slotsByName.has(variable)) this.slotsByName.set(variable, this.addArgument(value));
    return this.slotsByName.get(variable)!;
  }

  /** The part of `parent` that runs if `value` passes the test. `value` is called only if a row needs the gate. */
  regionWhere(value: () => Expression, test: GateTest, parent: Region): Region {
    let gateNumber: number | undefined;
    const createGate = (): number => {
      const parentGate = parent.gate();
      const slot = this.slotOf(value());
      return this.gates.push(parentGate ? [slot, test, parentGate] : [slot, test]);
    };
    return { isSkippable: true, gate: () => (gateNumber ??= createGate()) };
  }

  /** The region of a part for which no recorded value tells whether it ran. The part sets a flag: `(flag = 1, part)`. */
  flaggedRegion(part: Path): Region {
    const addFlag = (): Expression => {
      const flag = this.takeTemporary({ ...ALWAYS_RUNS, isSkippable: true });
      const target = isSpread(part) ? child(part, "argument") : part;
      this.context.draft.wrap(target, (value) => sequence(assign(flag, literal(1)), value));
      return name(flag);
    };
    return this.regionWhere(addFlag, "truthy", ALWAYS_RUNS);
  }

  /** Adds a row for an operand, a call's result or an argument. */
  addOperand(path: Path, value: Expression, region: Region): void {
    this.operandRows.push(this.rowOf(path, value, region));
  }

  /** Adds a row that helps to explain an operand, such as the receiver of a method. These rows come last in a report. */
  addRelated(path: Path, value: Expression, region: Region): void {
    this.relatedRows.push(this.rowOf(path, value, region));
  }

  /** Adds two values that should have been equal. `isStructural` means that a function compared their contents. */
  addPair(left: Path, right: Path, region: Region, isStructural: boolean): void {
    const row = (path: Path): ValueRow => this.rowOf(path, this.hold(path, region), region);
    this.pairs.push(isStructural ? [row(left), row(right), true] : [row(left), row(right)]);
  }

  /** Adds the outcome of an `every` or a `some` on `receiver`. */
  addSearch(receiver: Path, outcome: Expression, region: Region): void {
    this.searches.push(this.rowOf(receiver, outcome, region));
  }

  private addArgument(value: Expression): number {
    if (this.isClosed) throw new Error("A value was recorded after the site's string had been written.");
    return this.args.push(value) - 1;
  }

  private store(path: Path, region: Region): Expression {
    const { draft } = this.context;
    const variable = this.takeTemporary(region, isQuotedInErrors(path) ? nameSuffix(draft.file.textOf(path)) : "");
    draft.wrap(path, (value) => assign(variable, isFunctionOrClassExpression(path) ? detached(value) : value));
    return name(variable);
  }

  private rowOf(path: Path, value: Expression, region: Region): ValueRow {
    const label = clip(this.context.draft.file.textOf(unwrap(path)), MAX_LABEL_LENGTH);
    const gate = region.gate();
    return gate ? [label, this.slotOf(value), gate] : [label, this.slotOf(value)];
  }
}

function asJsonLiteral(node: Node): Expression | undefined {
  if (node.type === "NullLiteral") return literal(null);
  const isFiniteNumber = node.type === "NumericLiteral" && Number.isFinite(node.value);
  if (node.type === "BooleanLiteral" || isFiniteNumber) return literal(node.value);
  const text = stringValue(node);
  return text === undefined ? undefined : literal(text);
}

/** Whether an engine may quote the expression in an error, as in `roles.includes is not a function`. */
function isQuotedInErrors(path: Path): boolean {
  const { parent, key } = withWrappers(path);
  if (isMember(parent!.node)) return isQuotedInErrors(parent!);
  return key === "callee" || key === "tag" || parent!.node.type === "SpreadElement";
}

/** `_user_roles` for `user.roles`. The engine would quote the temporary, so its name should end in what the user wrote. */
const nameSuffix = (text: string): string =>
  `_${text.slice(-40)}`.replace(/[^\p{IDC}$]+/gu, "_").replace(/(?<=.)_$/, "");
