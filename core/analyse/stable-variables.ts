// Finds the local variables that nothing can change while a check runs. Such a "stable" variable needs no temporary,
// because the report can read it again after the check has failed.
import type { Node } from "@babel/types";
import { addPatternNames } from "../syntax/declarations.ts";
import type { Scopes } from "../syntax/scopes.ts";
import { eachChild, hasOffset, isField, isFunction, runsInside, type Path } from "../syntax/tree.ts";

/** How a function writes the variables that have one name. Scopes are ignored, which only makes fewer of them stable. */
interface NameWrites {
  /** The sorted offsets at which the function itself assigns to the name. */
  assignmentOffsets: number[];
  /** Whether a nested function assigns to the name. That function may run at any time. */
  isAssignedInClosure: boolean;
  /** The offset from which the variable is certainly initialised. Absent if the function's body does not declare it. */
  initialisedAt?: number;
}

interface FunctionWrites {
  byName: Map<string, NameWrites>;
  /** In sloppy mode, `arguments[0] = 1` assigns to the first parameter. */
  usesArguments: boolean;
}

/** The function that `path` runs in. The result is `undefined` at the top level, in a class field and in a static block. */
export function enclosingFunctionOf(path: Path): Path | undefined {
  let current = path;
  while (current.parent && !runsInside(current) && current.parent.node.type !== "StaticBlock") current = current.parent;
  return current.parent && isFunction(current.parent.node) ? current.parent : undefined;
}

function assignmentTargetOf(node: Node): Node | undefined {
  switch (node.type) {
    case "AssignmentExpression":
    case "ForInStatement":
    case "ForOfStatement":
      return node.left;
    case "UpdateExpression":
      return node.argument;
    default:
      return undefined;
  }
}

/** What a node declares, and the offset from which that can be read. Only plain variables can be stable. */
function declarationIn(node: Node): { pattern?: Node | null; initialisedAt: number } | undefined {
  switch (node.type) {
    case "VariableDeclarator":
      return { pattern: node.id, initialisedAt: node.end! };
    case "ForInStatement":
    case "ForOfStatement":
      if (node.left.type !== "VariableDeclaration") return undefined;
      return { pattern: node.left.declarations[0]!.id, initialisedAt: node.right.end! };
    case "CatchClause":
      return { pattern: node.param, initialisedAt: Infinity };
    case "ClassDeclaration":
    case "ClassExpression":
    case "TSEnumDeclaration":
      return { pattern: node.id, initialisedAt: Infinity };
    default:
      return undefined;
  }
}

function findWrites(functionNode: Node): FunctionWrites {
  const byName = new Map<string, NameWrites>();
  let usesArguments = false;

  function entriesFor(pattern: Node | null | undefined): NameWrites[] {
    const names = new Set<string>();
    addPatternNames(pattern, names);
    return [...names].map((name) => {
      if (!byName.has(name)) byName.set(name, { assignmentOffsets: [], isAssignedInClosure: false });
      return byName.get(name)!;
    });
  }

  function record(node: Node, isInClosure: boolean): void {
    if (node.type === "Identifier" && node.name === "arguments") usesArguments = true;
    const target = assignmentTargetOf(node);
    if (target) {
      for (const writes of entriesFor(target)) {
        if (isInClosure) writes.isAssignedInClosure = true;
        else writes.assignmentOffsets.push(node.start!);
      }
    }
    const declaration = isInClosure ? undefined : declarationIn(node);
    if (declaration) {
      for (const writes of entriesFor(declaration.pattern)) {
        writes.initialisedAt = Math.max(writes.initialisedAt ?? 0, declaration.initialisedAt);
      }
    }
  }

  function visitChildren(parent: Node, isInClosure: boolean): void {
    eachChild(parent, (node) => {
      record(node, isInClosure);
      visitChildren(node, isInClosure || isFunction(node) || isField(node));
    });
  }

  visitChildren(functionNode, false);
  for (const { assignmentOffsets } of byName.values()) assignmentOffsets.sort((a, b) => a - b);
  return { byName, usesArguments };
}

/** In a constructor, and in an arrow function that may be inside one, `this` may not exist yet. */
const hasStableThis = (functionNode: Node): boolean =>
  functionNode.type !== "ArrowFunctionExpression" && (functionNode as { kind?: string }).kind !== "constructor";

export class StableVariables {
  private readonly writesByFunction = new Map<Node, FunctionWrites>();
  private readonly hasEval: boolean;

  constructor(
    private readonly scopes: Scopes,
    /** The nodes that the build replaces, such as a read of `DEBUG`, whose variable is removed. */
    private readonly rewritten: ReadonlyMap<Node, unknown>,
  ) {
    this.hasEval = scopes.usesGlobal("eval");
  }

  /** Whether a name is hoisted or declared above, so that it can be read even where the program would have skipped it. */
  isDeclared(identifier: Path): boolean {
    const { scope, writes } = this.scopes.variableOf(identifier);
    const [declared] = writes;
    if (!scope || !declared || scope.type === "SwitchStatement") return false;
    const declaration = declared.parent!.node;
    if (declaration.type === "FunctionDeclaration") return true;
    // A parameter is initialised before the function's body, so the end of the function does not matter.
    const initialisedAt = isFunction(declaration) ? declared.node.end! : declaration.end!;
    return initialisedAt <= identifier.node.start!;
  }

  /** Whether a variable or `this` has its value before `check` starts, and keeps it until `check` ends. */
  isStable(path: Path, check: Node, enclosingFunction = enclosingFunctionOf(path)): boolean {
    if (!enclosingFunction) return false;
    const { node } = path;
    const functionNode = enclosingFunction.node;
    if (node.type === "ThisExpression") return hasStableThis(functionNode);
    if (node.type !== "Identifier" || this.hasEval || this.rewritten.has(node)) return false;

    const scope = this.scopes.scopeOf(path, node.name);
    const { body } = functionNode as { body: Node };
    const isInBody = ({ start, end }: Node): boolean => start! >= body.start! && end! <= body.end!;
    // A `switch` can jump past a declaration.
    if (!scope || !isInBody(node) || scope.type === "SwitchStatement") return false;

    const { byName, usesArguments } = this.writesIn(functionNode);
    const {
      assignmentOffsets = [],
      isAssignedInClosure = false,
      initialisedAt = Infinity,
    } = byName.get(node.name) ?? {};
    if (isAssignedInClosure || hasOffset(assignmentOffsets, check.start!, check.end!)) return false;
    const isParameter = scope === functionNode;
    return isParameter ? !usesArguments : isInBody(scope) && initialisedAt <= check.start!;
  }

  private writesIn(functionNode: Node): FunctionWrites {
    if (!this.writesByFunction.has(functionNode)) this.writesByFunction.set(functionNode, findWrites(functionNode));
    return this.writesByFunction.get(functionNode)!;
  }
}
