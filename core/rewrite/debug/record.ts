// What one check hands to the runtime when it fails: the values, and the layout that says what each one is.
import type { Node } from "@babel/types";
import type { Gate, ValueLayout, ValueRow, Slot, GateTest } from "../../../runtime/emitted/site-code.ts";
import { clip } from "../../../runtime/report/text.ts";
import type { Expression } from "../../plan.ts";
import { child, inner, isMember, outer, stringValue, type Path } from "../../syntax/tree.ts";
import * as code from "../code.ts";
import type { Build } from "./build.ts";
import type { Temporaries } from "./frames.ts";

const { assign, literal, name, sequence } = code;

const MAX_LABEL = 1000;

/** A part of the condition that runs whole or not at all. */
export interface Region {
  /** Whether it may be skipped, on a pass or on a failure. */
  isSkippable: boolean;
  /** The number of the gate that tells whether it ran, or 0 if a failure says that it did. Made when first asked for. */
  gate(): number;
}

export const ALWAYS: Region = { isSkippable: false, gate: () => 0 };

/** A literal that JSON can spell. */
function constantOf(node: Node): Expression | undefined {
  if (node.type === "NullLiteral") return literal(null);
  if (node.type === "BooleanLiteral" || (node.type === "NumericLiteral" && Number.isFinite(node.value)))
    return literal(node.value);
  const text = stringValue(node);
  return text === undefined ? undefined : literal(text);
}

/** Whether an engine may quote it, as in `roles.includes is not a function` and `items is not iterable`. */
function isQuotedInErrors(path: Path): boolean {
  const { parent, key } = outer(path);
  if (isMember(parent!.node)) return isQuotedInErrors(parent!);
  return key === "callee" || key === "tag" || parent!.node.type === "SpreadElement";
}

/** `_user_roles` for `user.roles`. The engine quotes the temporary, which so ends in what the user wrote. */
const asSuffix = (text: string): string => `_${text.slice(-40)}`.replace(/[^\p{IDC}$]+/gu, "_").replace(/(?<=.)_$/, "");

export class Record {
  /** The arguments that come after the site. */
  readonly args: Expression[] = [];
  /** Temporaries that may be skipped. Unless they are reset first, they hold what an earlier pass left. */
  readonly skippable: string[] = [];
  private readonly held = new Map<Node, Expression>();
  private readonly slots = new Map<string, number>();
  private readonly gates: Gate[] = [];
  private readonly rows: ValueRow[] = [];
  private readonly laterRows: ValueRow[] = [];
  private readonly pairs: [ValueRow, ValueRow][] = [];
  private readonly searches: ValueRow[] = [];

  constructor(
    private readonly build: Build,
    private readonly temporaries: Temporaries,
    /** The code that runs between the first value and the failure. */
    private readonly check: Node,
  ) {}

  get size(): number {
    return this.rows.length + this.laterRows.length;
  }

  get layout(): ValueLayout {
    const { gates, pairs, searches } = this;
    const lists = Object.entries({ rows: [...this.rows, ...this.laterRows], gates, pairs, searches });
    return Object.fromEntries(lists.filter(([, list]) => list.length > 0));
  }

  temporary(region: Region, suffix?: string): string {
    const variable = this.temporaries.take(suffix);
    if (region.isSkippable) this.skippable.push(variable);
    return variable;
  }

  /** Code that gives the value of `path` again, after it was evaluated. An assignment passes the value on. */
  hold(wrapped: Path, region: Region = ALWAYS): Expression {
    const path = inner(wrapped);
    const { node } = path;
    let held = this.held.get(node) ?? this.withoutStoring(path);
    if (!held) {
      const variable = this.temporary(
        region,
        isQuotedInErrors(path) ? asSuffix(this.build.draft.file.textOf(path)) : "",
      );
      this.build.draft.wrap(path, (value) => assign(variable, code.takesName(path) ? code.detached(value) : value));
      held = name(variable);
    }
    this.held.set(node, held);
    return held;
  }

  /** Says that on a failure, `path` can only have had this value. */
  deduce(path: Path, value: boolean): void {
    if (!this.held.has(inner(path).node)) this.held.set(inner(path).node, literal(value));
  }

  /** A literal, or a variable that is sure to keep its value. Evaluating those has no effect, so it can be left out. */
  withoutStoring(wrapped: Path): Expression | undefined {
    const path = inner(wrapped);
    const { node } = path;
    // Evaluating a checked `x!` has an effect.
    for (let at = wrapped; at.node !== node; at = child(at, "expression"))
      if (this.build.rewritten.has(at.node)) return undefined;
    if (node.type !== "Identifier" && node.type !== "ThisExpression") return constantOf(node);
    if (!this.build.locals.isSteady(path, this.check)) return undefined;
    return node.type === "Identifier"
      ? { kind: "name", name: node.name, origin: code.targetOf(node) }
      : { kind: "this" };
  }

  slotOf(value: Expression): Slot {
    if (value.kind === "literal") return [value.value];
    const key = value.kind === "name" ? value.name : value.kind === "this" ? "this" : undefined;
    if (key === undefined) return this.args.push(value) - 1;
    if (!this.slots.has(key)) this.slots.set(key, this.args.push(value) - 1);
    return this.slots.get(key)!;
  }

  /** The part of `around` where `value` passes the test. */
  regionWhere(value: () => Expression, test: GateTest, around: Region): Region {
    let number: number | undefined;
    const make = (): number => {
      const outer = around.gate();
      const slot = this.slotOf(value());
      return this.gates.push(outer ? [slot, test, outer] : [slot, test]);
    };
    return { isSkippable: true, gate: () => (number ??= make()) };
  }

  /** For a part that no recorded value speaks for. It sets a flag when it runs. */
  flaggedRegion(part: Path): Region {
    const flag = (): Expression => {
      const variable = this.temporary({ ...ALWAYS, isSkippable: true });
      const target = part.node.type === "SpreadElement" ? child(part, "argument") : part;
      this.build.draft.wrap(target, (value) => sequence(assign(variable, literal(1)), value));
      return name(variable);
    };
    return this.regionWhere(flag, "truthy", ALWAYS);
  }

  /** An operand, a call's result or an argument. */
  addRow(path: Path, value: Expression, region: Region): void {
    this.rows.push(this.rowOf(path, value, region));
  }

  /** A value that helps to explain another, and comes after all of those. */
  addLaterRow(path: Path, value: Expression, region: Region): void {
    this.laterRows.push(this.rowOf(path, value, region));
  }

  addPair(operands: [Path, Path], region: Region): void {
    this.pairs.push(operands.map((path) => this.rowOf(path, this.hold(path, region), region)) as [ValueRow, ValueRow]);
  }

  addSearch(receiver: Path, decision: Expression, region: Region): void {
    this.searches.push(this.rowOf(receiver, decision, region));
  }

  private rowOf(path: Path, value: Expression, region: Region): ValueRow {
    const label = clip(this.build.draft.file.textOf(inner(path)), MAX_LABEL);
    const gate = region.gate();
    return gate ? [label, this.slotOf(value), gate] : [label, this.slotOf(value)];
  }
}
