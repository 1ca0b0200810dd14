// Walks a condition, and records the values of its parts as they are computed:
//
//   this.open && qty <= stock.get(sku)
//   (a = this.open) && qty <= (b = stock.get(sku))
//
// An assignment passes its value on, so whether the check passes never depends on a temporary. As little as possible is
// stored. The runtime can tell from `a` whether the right side ran, and if it did, the comparison must have been false.
import { isFunctionOrClassExpression } from "../../syntax/expressions.ts";
import type { Expression } from "../../plan.ts";
import { child, children, isMember, isOptionalChain, unwrap, type Path } from "../../syntax/tree.ts";
import type { EmitContext } from "../context.ts";
import type { Blame } from "./blame.ts";
import { isBoolean, isConstant, isNegation, isReadByBundlers } from "./operands.ts";
import { ALWAYS_RUNS, type RecordedValues, type Region } from "./recorded-values.ts";
import { captureRelatedValues, type Capturing, type MethodCallListener } from "./related-values.ts";

const MAX_VALUES = 100;

/** As a whole condition, these say nothing beyond "false", so only their parts are recorded. */
const COMPOUND_TESTS = new Set([
  "BinaryExpression",
  "LogicalExpression",
  "ConditionalExpression",
  "SequenceExpression",
]);

/** These appear where an expression does, but cannot be stored. */
const NOT_VALUES = new Set(["PrivateName", "ArgumentPlaceholder", "TopicReference", "Super"]);

/** These give a plain value, and never a reference that passes a `this`. */
const COMPUTED_RESULTS = new Set(["CallExpression", "NewExpression", "AwaitExpression"]);

const LOGICAL_ASSIGNMENTS = new Set(["&&=", "||=", "??="]);

const RIGHT_SIDE_RUNS_IF = { "&&": "truthy", "||": "falsy", "??": "nullish" } as const;

type LogicalOperator = keyof typeof RIGHT_SIDE_RUNS_IF;

/** The last operand of a chain such as `a && b`. Its value tells whether the next operand runs. */
interface LastOperand {
  value: Expression;
  region: Region;
}

export class ValueCapture implements Capturing {
  constructor(
    readonly values: RecordedValues,
    readonly context: EmitContext,
    readonly onMethodCall?: MethodCallListener,
  ) {}

  /** Records the parts of a condition. */
  condition(wrapped: Path, blame: Blame): void {
    const path = unwrap(wrapped);
    if (COMPOUND_TESTS.has(path.node.type) || isNegation(path.node)) this.partsOf(path, ALWAYS_RUNS, blame);
    else this.value(wrapped, ALWAYS_RUNS, blame);
  }

  /** Records a value and its parts. Returns the code that gives the value, if it was recorded. */
  value(wrapped: Path, region: Region = ALWAYS_RUNS, blame?: Blame): Expression | undefined {
    const path = unwrap(wrapped);
    if (path.node.type === "SpreadElement") return this.value(child(path, "argument"), region);
    if (!this.isRecordable(path)) return undefined;
    if (blame?.isCertain && isBoolean(path)) this.values.assume(path, blame.failsIfTruthy);
    const value = this.values.hold(path, region);
    this.values.addOperand(path, value, region);
    this.partsOf(path, region, blame);
    captureRelatedValues(this, path, value, region, blame);
    return value;
  }

  /** Records two values that should have been equal, if a report could show where they differ. */
  pair(left: Path, right: Path, region: Region = ALWAYS_RUNS, isStructural = false): void {
    if (this.mayHaveInnerDifference(left) && this.mayHaveInnerDifference(right))
      this.values.addPair(left, right, region, isStructural);
  }

  isRecordable(path: Path): boolean {
    const { node } = path;
    if (this.isFull || this.context.rewritten.get(node) === "flag" || NOT_VALUES.has(node.type)) return false;
    return !isConstant(path) && !isFunctionOrClassExpression(path) && !this.isTypeofWithCast(path);
  }

  private get isFull(): boolean {
    return this.values.rowCount >= MAX_VALUES;
  }

  /** Strings, arrays and objects can differ somewhere inside. Numbers, booleans and `typeof` results cannot. */
  private mayHaveInnerDifference(wrapped: Path): boolean {
    const path = unwrap(wrapped);
    const { type } = path.node;
    if (this.isRecordable(path)) return type !== "UnaryExpression" && !isBoolean(path);
    return (
      isConstant(path) && ["StringLiteral", "TemplateLiteral", "ArrayExpression", "ObjectExpression"].includes(type)
    );
  }

  /**
   * `typeof (window as any)`. Once that is moved out of its comparison, @babel/preset-env 7 passes the operand to its
   * `_typeof` helper. Because of the cast, it leaves out the guard for a name that is not declared.
   */
  private isTypeofWithCast(path: Path): boolean {
    if (path.node.type !== "UnaryExpression" || path.node.operator !== "typeof") return false;
    const operand = child(path, "argument");
    const { node } = unwrap(operand);
    return node.type === "Identifier" && this.context.draft.file.textOf(operand) !== node.name;
  }

  /** Records the parts of an expression, but not its own value. */
  private partsOf(path: Path, region: Region, blame?: Blame): void {
    const { node } = path;
    if (this.isFull || this.context.rewritten.has(node) || isReadByBundlers(node)) return;
    const part = (key: string): Path => child(path, key);
    /** With `maySkip`, each part sets a flag when it runs. */
    const captureAll = (key: string, maySkip = false): void => {
      for (const item of children(path)) {
        if (item.key === key) this.value(item, maySkip ? this.values.flaggedRegion(item) : region);
      }
    };

    switch (node.type) {
      case "BinaryExpression":
        if (node.operator === "|>") return;
        this.value(part("left"), region);
        this.value(part("right"), region);
        if (node.operator === "===" || node.operator === "==") this.pair(part("left"), part("right"), region);
        return;
      case "LogicalExpression":
        this.logical(path, node.operator, region, blame);
        return;
      case "ConditionalExpression":
        return this.conditional(path, region, blame);
      case "UnaryExpression": {
        if (node.operator === "typeof") return this.typeofOperand(part("argument"), region);
        if (node.operator === "delete") return this.reference(part("argument"), region);
        const inverted = isNegation(node) && blame ? { ...blame, failsIfTruthy: !blame.failsIfTruthy } : undefined;
        this.operand(part("argument"), region, inverted);
        return;
      }
      case "AwaitExpression":
      case "YieldExpression":
        return captureAll("argument");
      case "AssignmentExpression":
        return captureAll("right", LOGICAL_ASSIGNMENTS.has(node.operator));
      case "MemberExpression":
      case "OptionalMemberExpression":
        this.reference(part("object"), region);
        if (node.computed) captureAll("property", isOptionalChain(node));
        return;
      case "CallExpression":
      case "OptionalCallExpression":
      case "NewExpression":
        this.reference(part("callee"), region);
        return captureAll("arguments", isOptionalChain(node));
      case "SequenceExpression":
      case "TemplateLiteral":
        return captureAll("expressions");
      case "ArrayExpression":
        return captureAll("elements");
      case "ObjectExpression":
        return this.properties(path, region);
    }
  }

  /** Like `value`, except that a logical expression is only recorded by its operands: `a`, `b` and `c` in `a && b && c`. */
  private operand(
    wrapped: Path,
    region: Region,
    blame?: Blame,
    chainOperator?: LogicalOperator,
  ): LastOperand | undefined {
    const path = unwrap(wrapped);
    const { node } = path;
    if (node.type !== "LogicalExpression") {
      const value = this.value(wrapped, region, blame);
      return value && { value, region };
    }
    const last = this.logical(path, node.operator, region, blame);
    return node.operator === chainOperator ? last : undefined;
  }

  private logical(path: Path, operator: LogicalOperator, region: Region, blame?: Blame): LastOperand | undefined {
    if (this.isFull) return undefined;
    // If `a || b` was falsy, or `a && b` was truthy, then both sides ran and both had such a value.
    const bothRan = blame?.isCertain === true && operator === (blame.failsIfTruthy ? "&&" : "||");
    const left = this.operand(child(path, "left"), region, blame && { ...blame, isCertain: bothRan }, operator);

    const right = child(path, "right");
    let rightRegion: Region;
    if (bothRan) rightRegion = { ...region, isSkippable: true };
    else if (left) rightRegion = this.values.regionWhere(() => left.value, RIGHT_SIDE_RUNS_IF[operator], left.region);
    else rightRegion = this.values.flaggedRegion(right);
    return this.operand(right, rightRegion, blame, operator);
  }

  private conditional(path: Path, region: Region, blame?: Blame): void {
    const test = this.operand(child(path, "test"), region);
    const captureBranch = (branch: Path, runsIf: "truthy" | "falsy"): void => {
      const branchRegion = test
        ? this.values.regionWhere(() => test.value, runsIf, region)
        : this.values.flaggedRegion(branch);
      this.value(branch, branchRegion, blame);
    };
    captureBranch(child(path, "consequent"), "truthy");
    captureBranch(child(path, "alternate"), "falsy");
  }

  private properties(object: Path, region: Region): void {
    for (const property of children(object)) {
      const { node } = property;
      if (node.type === "SpreadElement") this.value(property, region);
      else if (node.type === "ObjectProperty" && !node.shorthand) this.value(child(property, "value"), region);
    }
  }

  /** A callee, or the object of a member, gets no row of its own unless it is the result of a call. */
  private reference(wrapped: Path, region: Region): void {
    const path = unwrap(wrapped);
    if (COMPUTED_RESULTS.has(path.node.type) && wrapped.key !== "callee") this.value(path, region);
    else this.partsOf(path, region);
  }

  /** For `typeof x`, the report shows `x` too. */
  private typeofOperand(operand: Path, region: Region): void {
    this.reference(operand, region);
    const path = unwrap(operand);
    if (!this.isRecordable(path) || !this.context.receivers.isShownForTypeof(path)) return;
    const value = this.values.hold(path, region);
    this.values.addRelated(path, value, region);
    if (isMember(path.node)) captureRelatedValues(this, path, value, region);
  }
}
