// Finds the code that a release build never runs, because `DEBUG` is false there:
//
//     if (DEBUG) checkTree();        DEBUG && checkTree();        if (!DEBUG) return; checkTree();
import type { Node } from "@babel/types";
import { child, isListedStatement, siblings, unwrap, type Path } from "../syntax/tree.ts";
import type { Resolver } from "./resolver.ts";

const JUMP_STATEMENTS = new Set(["ReturnStatement", "ThrowStatement", "ContinueStatement", "BreakStatement"]);

const endsWithJump = (node: Node | undefined): boolean =>
  node?.type === "BlockStatement" ? endsWithJump(node.body.at(-1)) : JUMP_STATEMENTS.has(node?.type ?? "");

export class DebugOnly {
  private readonly debugFlags: Set<Node>;
  /** For each list of statements, the index of its first `if (!DEBUG) return`, or -1. */
  private readonly earlyExits = new Map<Node[], number>();

  constructor(
    debugFlags: Path[],
    private readonly resolver: Resolver,
  ) {
    this.debugFlags = new Set(debugFlags.map(({ node }) => node));
  }

  /** Whether the file reads `DEBUG` at all. */
  get isUsed(): boolean {
    return this.debugFlags.size > 0;
  }

  /** Whether a test is truthy in a release build. The result is `undefined` unless `DEBUG` alone decides that. */
  truthOf(test: Path): boolean | undefined {
    const path = unwrap(test);
    const { node } = path;
    if (this.debugFlags.has(node)) return false;
    if (node.type === "UnaryExpression" && node.operator === "!") {
      const truth = this.truthOf(child(path, "argument"));
      return truth === undefined ? undefined : !truth;
    }
    if (node.type === "LogicalExpression" && node.operator !== "??") {
      // One true side decides an `||`, and one false side decides an `&&`.
      const decidingValue = node.operator === "||";
      const isDecided = ["left", "right"].some((side) => this.truthOf(child(path, side)) === decidingValue);
      return isDecided ? decidingValue : undefined;
    }
    if (node.type !== "Identifier") return undefined;
    // A variable such as `const isChecking = DEBUG && verbose`.
    const declarator = this.resolver.earlierDeclaratorOf(path);
    return declarator?.node.id.type === "Identifier" ? this.truthOf(child(declarator, "init")) : undefined;
  }

  /** Whether a release build skips this node, even when it runs the node's parent. */
  isSkipped(path: Path): boolean {
    const { parent, key } = path;
    if (!this.isUsed || !parent) return false;
    const { node } = parent;
    if (node.type === "IfStatement" || node.type === "ConditionalExpression") {
      return key !== "test" && this.truthOf(child(parent, "test")) === (key === "alternate");
    }
    if (node.type === "LogicalExpression" && node.operator !== "??") {
      return key === "right" && this.truthOf(child(parent, "left")) === (node.operator === "||");
    }
    // A function declaration is hoisted above an early `return`.
    return isListedStatement(path) && path.node.type !== "FunctionDeclaration" && this.followsEarlyExit(path);
  }

  /** Whether a release build skips this node or any node around it. */
  contains(path: Path): boolean {
    if (!this.isUsed) return false;
    for (let current: Path | undefined = path; current; current = current.parent) {
      if (this.isSkipped(current)) return true;
    }
    return false;
  }

  private followsEarlyExit(statement: Path): boolean {
    const statements = siblings(statement);
    const isEarlyExit = (node: Node, index: number): boolean =>
      node.type === "IfStatement" &&
      endsWithJump(node.consequent) &&
      this.truthOf(child(child(statement.parent!, statement.key, index), "test")) === true;
    if (!this.earlyExits.has(statements)) this.earlyExits.set(statements, statements.findIndex(isEarlyExit));
    const exitIndex = this.earlyExits.get(statements)!;
    return exitIndex !== -1 && exitIndex < statement.index!;
  }
}
