// Code that a release build never runs, since `DEBUG` is false there.
import type { Node } from "@babel/types";
import type { Scopes } from "../syntax/scopes.ts";
import { child, unwrap, isListedStatement, siblings, type Path } from "../syntax/tree.ts";

const LEAVING = new Set(["ReturnStatement", "ThrowStatement", "ContinueStatement", "BreakStatement"]);

const leaves = (node: Node | undefined): boolean =>
  node?.type === "BlockStatement" ? leaves(node.body.at(-1)) : LEAVING.has(node?.type ?? "");

export class DebugOnly {
  private readonly flags: Set<Node>;
  /** For each list of statements, the index of its first `if (!DEBUG) return`, or -1. */
  private readonly exits = new Map<Node[], number>();

  constructor(
    flags: Path[],
    private readonly scopes: Scopes,
  ) {
    this.flags = new Set(flags.map(({ node }) => node));
  }

  /** Whether the file reads `DEBUG` at all. */
  get isUsed(): boolean {
    return this.flags.size > 0;
  }

  /** Whether a test is truthy in a release build, where `DEBUG` settles that. */
  truthOf(test: Path): boolean | undefined {
    const path = unwrap(test);
    const { node } = path;
    if (this.flags.has(node)) return false;
    if (node.type === "UnaryExpression" && node.operator === "!") {
      const truth = this.truthOf(child(path, "argument"));
      return truth === undefined ? undefined : !truth;
    }
    if (node.type === "LogicalExpression" && node.operator !== "??") {
      const deciding = node.operator === "||";
      return ["left", "right"].some((key) => this.truthOf(child(path, key)) === deciding) ? deciding : undefined;
    }
    if (node.type !== "Identifier") return undefined;
    // `const isChecking = DEBUG && …`
    const [declared, other] = this.scopes.variableOf(path).writes;
    const declarator = declared?.parent;
    const isSet = declarator?.node.type === "VariableDeclarator" && declarator.node.init && !other;
    return isSet && declarator.node.end! <= node.start! ? this.truthOf(child(declarator, "init")) : undefined;
  }

  /** Whether a release build passes over this part of its parent. */
  isSkipped(part: Path): boolean {
    const { parent, key } = part;
    if (!this.isUsed || !parent) return false;
    const { node } = parent;
    if (node.type === "IfStatement" || node.type === "ConditionalExpression") {
      return key !== "test" && this.truthOf(child(parent, "test")) === (key === "alternate");
    }
    if (node.type === "LogicalExpression" && node.operator !== "??") {
      return key === "right" && this.truthOf(child(parent, "left")) === (node.operator === "||");
    }
    // A function is hoisted above an early `return`.
    return isListedStatement(part) && part.node.type !== "FunctionDeclaration" && this.followsExit(part);
  }

  /** Whether it stands under `if (DEBUG)` or the like, at any depth. */
  contains(path: Path): boolean {
    for (let at: Path | undefined = path; at && this.isUsed; at = at.parent) if (this.isSkipped(at)) return true;
    return false;
  }

  private followsExit(statement: Path): boolean {
    const list = siblings(statement);
    const isExit = (node: Node, index: number): boolean =>
      node.type === "IfStatement" &&
      leaves(node.consequent) &&
      this.truthOf(child(child(statement.parent!, statement.key, index), "test")) === true;
    if (!this.exits.has(list)) this.exits.set(list, list.findIndex(isExit));
    const exit = this.exits.get(list)!;
    return exit !== -1 && exit < statement.index!;
  }
}
