// A local variable that nothing can change while a check runs needs no temporary: it can be read again on failure.
import type { Node } from "@babel/types";
import { addPatternNames } from "../syntax/declarations.ts";
import type { Scopes } from "../syntax/scopes.ts";
import { eachChild, hasOffset, isField, isFunction, runsInside, type Path } from "../syntax/tree.ts";

interface Changes {
  /** Where the function itself assigns to the name. */
  offsets: number[];
  /** Whether a function inside it does, which may run at any time. */
  isInClosure: boolean;
  /** From where on it is sure to be initialised. */
  declared: number;
}

/** The function that `path` runs in. */
export function enclosingFunctionOf(path: Path): Path | undefined {
  let at = path;
  while (at.parent && !runsInside(at) && at.parent.node.type !== "StaticBlock") at = at.parent;
  return at.parent && isFunction(at.parent.node) ? at.parent : undefined;
}

function targetOf(node: Node): Node | undefined {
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

/** What a node declares, and from where on that can be read. Only variables are ever taken to be steady. */
function declaredBy(node: Node): [pattern: Node | null | undefined, from: number] | undefined {
  switch (node.type) {
    case "VariableDeclarator":
      return [node.id, node.end!];
    case "ForInStatement":
    case "ForOfStatement":
      return node.left.type === "VariableDeclaration" ? [node.left.declarations[0]!.id, node.right.end!] : undefined;
    case "CatchClause":
      return [node.param, Infinity];
    case "ClassDeclaration":
    case "ClassExpression":
    case "TSEnumDeclaration":
      return [node.id, Infinity];
    default:
      return undefined;
  }
}

/** By name alone, so a namesake in another block counts too. */
function changesIn(fn: Node): Map<string, Changes> {
  const byName = new Map<string, Changes>();
  function note(pattern: Node | null | undefined, update: (changes: Changes) => void): void {
    const names = new Set<string>();
    addPatternNames(pattern, names);
    for (const name of names) {
      if (!byName.has(name)) byName.set(name, { offsets: [], isInClosure: false, declared: 0 });
      update(byName.get(name)!);
    }
  }
  (function visit(parent: Node, isInClosure: boolean): void {
    eachChild(parent, (node) => {
      const target = targetOf(node);
      if (target)
        note(target, (changes) => (isInClosure ? (changes.isInClosure = true) : changes.offsets.push(node.start!)));
      const declared = !isInClosure && declaredBy(node);
      if (declared) note(declared[0], (changes) => (changes.declared = Math.max(changes.declared, declared[1])));
      // In sloppy code it is another way to assign to the parameters.
      if (node.type === "Identifier" && node.name === "arguments") note(node, () => {});
      visit(node, isInClosure || isFunction(node) || isField(node));
    });
  })(fn, false);
  for (const { offsets } of byName.values()) offsets.sort((a, b) => a - b);
  return byName;
}

export class StableVariables {
  private readonly byFunction = new Map<Node, Map<string, Changes>>();
  private readonly hasEval: boolean;

  constructor(
    private readonly scopes: Scopes,
    /** Reads of `DEBUG`, whose variable does not stay. */
    private readonly rewritten: ReadonlyMap<Node, unknown>,
  ) {
    this.hasEval = scopes.usesGlobal("eval");
  }

  /** Whether a name is declared above, or hoisted, so that it can be read where the program would have skipped it. */
  isDeclared(identifier: Path): boolean {
    const { scope, writes } = this.scopes.variableOf(identifier);
    const [first] = writes;
    if (!scope || !first || scope.type === "SwitchStatement") return false;
    const holder = first.parent!.node;
    return (
      holder.type === "FunctionDeclaration" || (isFunction(holder) ? first.node : holder).end! <= identifier.node.start!
    );
  }

  /** Whether a variable or `this` is set before `check` starts, and keeps its value until it ends. */
  isStable(path: Path, check: Node, fn = enclosingFunctionOf(path)): boolean {
    const { node } = path;
    if (!fn) return false;
    // In a constructor, and in an arrow that may be inside one, `this` may not be there yet.
    if (node.type === "ThisExpression")
      return fn.node.type !== "ArrowFunctionExpression" && (fn.node as { kind?: string }).kind !== "constructor";
    if (node.type !== "Identifier" || this.hasEval || this.rewritten.has(node)) return false;

    const scope = this.scopes.scopeOf(path, node.name);
    const { body } = fn.node as { body: Node };
    const isInside = ({ start, end }: Node): boolean => start! >= body.start! && end! <= body.end!;
    // A `switch` can jump past a declaration.
    if (!scope || !isInside(node) || scope.type === "SwitchStatement") return false;
    if (!this.byFunction.has(fn.node)) this.byFunction.set(fn.node, changesIn(fn.node));
    const byName = this.byFunction.get(fn.node)!;
    const changes = byName.get(node.name);
    const isSet =
      scope === fn.node
        ? !byName.has("arguments")
        : isInside(scope) && !!changes?.declared && changes.declared <= check.start!;
    return isSet && !changes?.isInClosure && !hasOffset(changes?.offsets ?? [], check.start!, check.end!);
  }
}
