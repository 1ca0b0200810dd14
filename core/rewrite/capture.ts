// Records values as they are computed:
//
//   open && qty <= stock.get(sku)
//   (a = open) && (ran = true, b = (c = qty) <= (d = stock.get(e = sku)))
//
// An assignment passes its value on, so the verdict never depends on a temporary. A part that may be
// short-circuited away sets a flag, since its temporaries alone cannot tell "not reached" from `undefined`.
import type { Node } from "@babel/types";
import { clip } from "../../runtime/text.ts";
import type { Expression } from "../plan.ts";
import { child, children, inner, isCall, isMember, isOptionalChain, keyName, type Path } from "../syntax/tree.ts";
import { and, array, assign, literal, name, sequence, takesName } from "./code.ts";
import type { Draft } from "./draft.ts";
import type { Frame } from "./frames.ts";

const MAX_VALUES = 100;
const MAX_LABEL = 1000;

/** A part of the condition that runs whole or not at all. The outermost always runs, and has no path. */
interface Region {
  path?: Path;
  flag?: string;
}

function isConstant(path: Path): boolean {
  const { node } = inner(path);
  const allConstant = (): boolean => children(inner(path)).every(isConstant);
  switch (node.type) {
    case "Identifier":
      return ["undefined", "NaN", "Infinity"].includes(node.name);
    case "ObjectProperty":
      return !node.computed && isConstant(child(path, "value"));
    case "UnaryExpression":
    case "ArrayExpression":
    case "ObjectExpression":
    case "TemplateLiteral":
      return allConstant();
    default:
      return node.type.endsWith("Literal") || node.type === "TemplateElement";
  }
}

/** Bundlers look for `require(…)`, `import(…)` and `new URL(…, import.meta.url)` as written. */
function isReadByBundlers(node: Node): boolean {
  if (!isCall(node) && node.type !== "NewExpression") return false;
  let root: Node = node.callee;
  while (isMember(root)) root = root.object;
  if (root.type === "Import" || root.type === "MetaProperty" || keyName(root) === "require") return true;
  const isWorker = node.type === "NewExpression" && /^(Shared)?Worker$/.test(keyName(root) ?? "");
  return (
    isWorker ||
    (keyName(root) === "URL" && node.arguments.some((arg) => isMember(arg) && arg.object.type === "MetaProperty"))
  );
}

/** The values of one call. */
export class Capture {
  /** To run before the condition, so that a flag from an earlier pass of a loop is never believed. */
  readonly resets: Expression[] = [];
  private readonly entries: Expression[] = [];

  constructor(
    private readonly draft: Draft,
    private readonly frame: Frame,
    /** Other checks and `DEBUG`, which get edits of their own. */
    private readonly rewritten: ReadonlyMap<Node, "call" | "flag">,
  ) {}

  /** The list to hand to the runtime. */
  get values(): Expression {
    return array(this.entries);
  }

  /** Records the parts of a condition. The result of a test is known to be false, and is left out. */
  condition(path: Path): void {
    const { node } = inner(path);
    const isTest = /^(Binary|Logical|Conditional|Sequence)Expression$/.test(node.type) || isNegation(node);
    if (isTest) this.parts(inner(path), {});
    else this.value(path);
  }

  /** Records a value and its parts. */
  value(wrapped: Path, region: Region = {}): void {
    const path = inner(wrapped);
    const { node } = path;
    if (node.type === "SpreadElement") return this.value(child(path, "argument"), region);
    if (this.entries.length >= MAX_VALUES || this.rewritten.get(node) === "flag") return;
    if (
      this.isTypeofCast(path) ||
      isConstant(path) ||
      takesName(path) ||
      /^(PrivateName|ArgumentPlaceholder|TopicReference)$/.test(node.type)
    )
      return;

    const temporary = this.frame.temporary();
    this.draft.wrap(path, (code) => assign(temporary, code));
    const entry = array([literal(clip(this.draft.file.textOf(path), MAX_LABEL)), name(temporary)]);
    this.entries.push(region.path ? and(name(this.flagOf(region)), entry) : entry);
    this.parts(path, region);
  }

  /**
   * `typeof (window as any)`. Out of its comparison, preset-env hands the operand to a helper, and because of the
   * cast it forgets that the name may be undeclared.
   */
  private isTypeofCast(path: Path): boolean {
    if (path.node.type !== "UnaryExpression" || path.node.operator !== "typeof") return false;
    const operand = child(path, "argument");
    const { node } = inner(operand);
    return node.type === "Identifier" && this.draft.file.textOf(operand) !== node.name;
  }

  private flagOf(region: Region): string {
    if (!region.flag) {
      const flag = (region.flag = this.frame.temporary());
      const { path } = region as Required<Region>;
      this.resets.push(assign(flag, literal(false)));
      const target = path.node.type === "SpreadElement" ? child(path, "argument") : path;
      this.draft.wrap(target, (code) => sequence(assign(flag, literal(true)), code));
    }
    return region.flag;
  }

  /** In `a && b && c`, the operands are `a`, `b` and `c`. */
  private operand(path: Path, region: Region): void {
    if (inner(path).node.type === "LogicalExpression") this.parts(inner(path), region);
    else this.value(path, region);
  }

  /** A callee, a receiver or an operand of `typeof` must stay a reference. Only a finished call in it is a value. */
  private reference(wrapped: Path, region: Region): void {
    const path = inner(wrapped);
    const isResult = /^(Call|New|Await)Expression$/.test(path.node.type);
    if (isResult && wrapped.key !== "callee") this.value(path, region);
    else this.parts(path, region);
  }

  private parts(path: Path, region: Region): void {
    const { node } = path;
    if (this.entries.length >= MAX_VALUES || this.rewritten.has(node) || isReadByBundlers(node)) return;
    const part = (key: string): Path => child(path, key);
    const listed = (key: string): Path[] => children(path).filter((item) => item.key === key);
    const inChain = (item: Path): void => this.value(item, isOptionalChain(node) ? { path: item } : region);

    switch (node.type) {
      case "BinaryExpression":
        if (node.operator === "|>") return;
        this.value(part("left"), region);
        return this.value(part("right"), region);
      case "LogicalExpression":
        this.operand(part("left"), region);
        return this.operand(part("right"), { path: part("right") });
      case "ConditionalExpression":
        this.operand(part("test"), region);
        this.value(part("consequent"), { path: part("consequent") });
        return this.value(part("alternate"), { path: part("alternate") });
      case "UnaryExpression":
        if (node.operator === "typeof" || node.operator === "delete") return this.reference(part("argument"), region);
        return this.operand(part("argument"), region);
      case "AwaitExpression":
      case "YieldExpression":
        return listed("argument").forEach((item) => this.value(item, region));
      case "AssignmentExpression":
        return this.value(part("right"), /^(&&|\|\||\?\?)=$/.test(node.operator) ? { path: part("right") } : region);
      case "MemberExpression":
      case "OptionalMemberExpression":
        this.reference(part("object"), region);
        return node.computed ? inChain(part("property")) : undefined;
      case "CallExpression":
      case "OptionalCallExpression":
      case "NewExpression":
        this.reference(part("callee"), region);
        return listed("arguments").forEach(inChain);
      case "SequenceExpression":
      case "TemplateLiteral":
        return listed("expressions").forEach((item) => this.value(item, region));
      case "ArrayExpression":
        return listed("elements").forEach((item) => this.value(item, region));
      case "ObjectExpression":
        for (const item of listed("properties")) {
          if (item.node.type === "SpreadElement") this.value(item, region);
          else if (item.node.type === "ObjectProperty" && !item.node.shorthand)
            this.value(child(item, "value"), region);
        }
    }
  }
}

const isNegation = (node: Node): boolean => node.type === "UnaryExpression" && node.operator === "!";
