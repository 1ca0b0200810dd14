// Records values as they are computed:
//
//   this.open && qty <= stock.get(sku)
//   (a = this.open) && qty <= (b = stock.get(sku))
//
// An assignment passes its value on, so the verdict never depends on a temporary. As little as possible is stored:
// the runtime sees from `a` whether the right side ran, and if it did, the comparison can only have been false.
import type { Expression } from "../../plan.ts";
import { child, children, inner, isMember, isOptionalChain, type Path } from "../../syntax/tree.ts";
import { takesName } from "../code.ts";
import { explain, type Blame, type Surroundings } from "./explain.ts";
import { isBoolean, isConstant, isNegation, isReadByBundlers } from "./operands.ts";
import { ALWAYS, type Record, type Region } from "./record.ts";

const MAX_VALUES = 100;

const TESTS = new Set(["BinaryExpression", "LogicalExpression", "ConditionalExpression", "SequenceExpression"]);
const NOT_VALUES = new Set(["PrivateName", "ArgumentPlaceholder", "TopicReference", "Super"]);
const RESULTS = new Set(["CallExpression", "NewExpression", "AwaitExpression"]);
const SHORT_CIRCUITS = new Set(["&&=", "||=", "??="]);
const RUNS_RIGHT_IF = { "&&": "truthy", "||": "falsy", "??": "nullish" } as const;

/** The last operand of a chain such as `a && b`, which tells whether the next one runs. */
interface Link {
  value: Expression;
  region: Region;
}

export class Capture {
  constructor(
    readonly record: Record,
    readonly around: Surroundings,
  ) {}

  /** Records the parts of a condition. The result of a test is known, and is left out. */
  condition(path: Path, blame: Blame): void {
    const { node } = inner(path);
    if (TESTS.has(node.type) || isNegation(node)) this.parts(inner(path), ALWAYS, blame);
    else this.value(path, ALWAYS, blame);
  }

  /** Records a value and its parts. */
  value(wrapped: Path, region: Region = ALWAYS, blame?: Blame): Expression | undefined {
    const path = inner(wrapped);
    if (path.node.type === "SpreadElement") return this.value(child(path, "argument"), region);
    if (!this.isRecordable(path)) return undefined;
    if (blame?.isCertain && isBoolean(path)) this.record.deduce(path, blame.isTruthy);
    const value = this.record.hold(path, region);
    this.record.addRow(path, value, region);
    this.parts(path, region, blame);
    explain(this, path, value, region, blame);
    return value;
  }

  /** Notes two values that should have been equal, if a report could have something to say of their difference. */
  pair(left: Path, right: Path, region: Region = ALWAYS): void {
    const mayDiffer = (path: Path): boolean => {
      const { node } = inner(path);
      if (this.isRecordable(inner(path))) return node.type !== "UnaryExpression" && !isBoolean(path);
      const isLiteral = isConstant(path) && node.type !== "UnaryExpression" && node.type !== "Identifier";
      return (
        isLiteral &&
        (!node.type.endsWith("Literal") || node.type === "StringLiteral" || node.type === "TemplateLiteral")
      );
    };
    if (mayDiffer(left) && mayDiffer(right)) this.record.addPair([left, right], region);
  }

  isRecordable(path: Path): boolean {
    const { node } = path;
    if (this.record.size >= MAX_VALUES || this.around.rewritten.get(node) === "flag") return false;
    return !NOT_VALUES.has(node.type) && !isConstant(path) && !takesName(path) && !this.isTypeofCast(path);
  }

  /**
   * `typeof (window as any)`. Out of its comparison, preset-env hands the operand to a helper, and because of the
   * cast it forgets that the name may be undeclared.
   */
  private isTypeofCast(path: Path): boolean {
    if (path.node.type !== "UnaryExpression" || path.node.operator !== "typeof") return false;
    const operand = child(path, "argument");
    const { node } = inner(operand);
    return node.type === "Identifier" && this.around.text(operand) !== node.name;
  }

  /** In `a && b && c`, the operands are `a`, `b` and `c`. */
  private operand(path: Path, region: Region, blame?: Blame, operator?: string): Link | undefined {
    const { node } = inner(path);
    if (node.type !== "LogicalExpression") {
      const value = this.value(path, region, blame);
      return value && { value, region };
    }
    const last = this.logical(inner(path), node.operator, region, blame);
    return node.operator === operator ? last : undefined;
  }

  private logical(path: Path, operator: keyof typeof RUNS_RIGHT_IF, region: Region, blame?: Blame): Link | undefined {
    if (this.record.size >= MAX_VALUES) return undefined;
    // `a || b` is falsy, and `a && b` is truthy, only if both sides ran and were so.
    const isBoth = blame?.isCertain === true && operator === (blame.isTruthy ? "&&" : "||");
    const right = child(path, "right");
    const left = this.operand(child(path, "left"), region, blame && { ...blame, isCertain: isBoth }, operator);
    let next: Region = { ...region, isSkippable: true };
    if (!isBoth)
      next = left
        ? this.record.regionWhere(() => left.value, RUNS_RIGHT_IF[operator], left.region)
        : this.record.flaggedRegion(right);
    return this.operand(right, next, blame, operator);
  }

  /** A callee, a receiver or an operand of `typeof` must stay a reference. Only a finished call in it is a value. */
  private reference(wrapped: Path, region: Region): void {
    const path = inner(wrapped);
    if (RESULTS.has(path.node.type) && wrapped.key !== "callee") this.value(path, region);
    else this.parts(path, region);
  }

  private typeOf(operand: Path, region: Region): void {
    this.reference(operand, region);
    const path = inner(operand);
    if (!this.isRecordable(path) || !this.around.receivers.isShownForTypeof(path)) return;
    const value = this.record.hold(path, region);
    this.record.addLaterRow(path, value, region);
    if (isMember(path.node)) explain(this, path, value, region);
  }

  private parts(path: Path, region: Region, blame?: Blame): void {
    const { record } = this;
    const { node } = path;
    if (record.size >= MAX_VALUES || this.around.rewritten.has(node) || isReadByBundlers(node)) return;
    const part = (key: string): Path => child(path, key);
    const each = (key: string, regionOf: (item: Path) => Region = () => region): void => {
      for (const item of children(path)) if (item.key === key) this.value(item, regionOf(item));
    };
    const inChain = (item: Path): Region => (isOptionalChain(node) ? record.flaggedRegion(item) : region);

    switch (node.type) {
      case "BinaryExpression":
        if (node.operator === "|>") return;
        this.value(part("left"), region);
        this.value(part("right"), region);
        if (node.operator === "===" || node.operator === "==") this.pair(part("left"), part("right"), region);
        return;
      case "LogicalExpression":
        return void this.logical(path, node.operator, region, blame);
      case "ConditionalExpression": {
        const test = this.operand(part("test"), region);
        for (const [key, wanted] of [
          ["consequent", "truthy"],
          ["alternate", "falsy"],
        ] as const) {
          this.value(
            part(key),
            test ? record.regionWhere(() => test.value, wanted, region) : record.flaggedRegion(part(key)),
            blame,
          );
        }
        return;
      }
      case "UnaryExpression":
        if (node.operator === "typeof") return this.typeOf(part("argument"), region);
        if (node.operator === "delete") return this.reference(part("argument"), region);
        return void this.operand(
          part("argument"),
          region,
          isNegation(node) && blame ? { ...blame, isTruthy: !blame.isTruthy } : undefined,
        );
      case "AwaitExpression":
      case "YieldExpression":
        return each("argument");
      case "AssignmentExpression":
        return each("right", (item) => (SHORT_CIRCUITS.has(node.operator) ? record.flaggedRegion(item) : region));
      case "MemberExpression":
      case "OptionalMemberExpression":
        this.reference(part("object"), region);
        return node.computed ? each("property", inChain) : undefined;
      case "CallExpression":
      case "OptionalCallExpression":
      case "NewExpression":
        this.reference(part("callee"), region);
        return each("arguments", inChain);
      case "SequenceExpression":
      case "TemplateLiteral":
        return each("expressions");
      case "ArrayExpression":
        return each("elements");
      case "ObjectExpression":
        for (const item of children(path)) {
          if (item.node.type === "SpreadElement") this.value(item, region);
          else if (item.node.type === "ObjectProperty" && !item.node.shorthand)
            this.value(child(item, "value"), region);
        }
    }
  }
}
