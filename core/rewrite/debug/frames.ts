// Temporaries are declared once in each function, and its checks take turns with them. Each declaration costs
// bytecode, and V8 does not inline a function that has too much of that.
import type { Node } from "@babel/types";
import { placeInReact } from "../../analysis/react.ts";
import type { Code, Expression, Statement } from "../../plan.ts";
import { isFunction, isListedStatement, isMember, outer, runsInside, suspends, type Path } from "../../syntax/tree.ts";
import {
  array,
  block,
  call,
  callOnTheSpot,
  evaluate,
  member,
  name,
  returning,
  roleOf,
  statementsIn,
  targetOf,
} from "../code.ts";
import type { Draft } from "../draft.ts";

/**
 * Where the temporaries are declared:
 * - `body`: in a function's body, before the first statement that needs one.
 * - `arrow`: in the body of an arrow that had none.
 * - `call`: in an arrow that is called on the spot. Fields and parameters have no statement.
 * - `block`: outside any function, in a block around an expression statement.
 * - `neighbour`: outside any function, in a `var` before a statement whose declarations a block would hide.
 */
type Kind = "body" | "arrow" | "call" | "block" | "neighbour";

interface Frame {
  kind: Kind;
  anchor: Path;
  /** By number and suffix. */
  names: Map<string, string>;
  /** How many of the names each statement has taken. */
  taken: Map<Node, number>;
}

/** The temporaries of one check. They belong to one invocation, and may hold something from an earlier check. */
export interface Temporaries {
  /** `suffix` ends its name. */
  take(suffix?: string): string;
  /** Those taken so far, if they would keep an object alive for long: across an `await`, or as long as the module. */
  lingering(): string[];
  /** Whether statements can be put around the check's own. */
  hasStatement: boolean;
  /** Whether they exist only in a block around that statement. */
  isInBlock: boolean;
}

export const isArrowBody = ({ parent, key, node }: Path): boolean =>
  key === "body" && parent!.node.type === "ArrowFunctionExpression" && node.type !== "BlockStatement";

/** Svelte's `$derived(…)`, `$inspect.trace(…)` and the rest. */
function isRune(node: Node): boolean {
  if (node.type !== "CallExpression") return false;
  const root = isMember(node.callee) ? node.callee.object : node.callee;
  return root.type === "Identifier" ? root.name.startsWith("$") : isRune(root);
}

const SVELTE_FILE = /\.svelte(\.[^/]+)?$/;

export class Frames {
  private readonly frames = new Map<Node, Frame>();

  constructor(private readonly draft: Draft) {}

  temporariesFor(check: Path): Temporaries {
    const { kind, anchor, statement, fn } = this.locate(check);
    const owner = kind === "body" ? anchor.parent!.node : anchor.node;
    if (!this.frames.has(owner)) this.frames.set(owner, { kind, anchor, names: new Map(), taken: new Map() });
    const frame = this.frames.get(owner)!;
    const { async, generator } = (fn ?? {}) as { async?: boolean; generator?: boolean };
    const lingers = fn ? async || generator : kind !== "call";
    const own: string[] = [];
    return {
      take: (suffix = "") => {
        const index = frame.taken.get(statement.node) ?? 0;
        frame.taken.set(statement.node, index + 1);
        if (anchor.node.start! < frame.anchor.node.start!) frame.anchor = anchor;
        const key = index + suffix;
        if (!frame.names.has(key))
          frame.names.set(key, (fn ? this.draft.localName(index + 1) : this.draft.freshName()) + suffix);
        own.push(frame.names.get(key)!);
        return own.at(-1)!;
      },
      lingering: () => (lingers ? [...own] : []),
      hasStatement: kind !== "call",
      isInBlock: kind === "block",
    };
  }

  /** Comes last, so that a declaration goes around all else that was done to its anchor. */
  finish(): void {
    for (const { kind, anchor, ...frame } of this.frames.values()) {
      const names = [...frame.names.values()];
      if (names.length === 0) continue;
      const variables = names.map((variable) => ({ name: variable }));
      const declaration: Statement = { kind: "declare", keyword: kind === "neighbour" ? "var" : "let", variables };
      // React Compiler puts constants in the place of their variables, drops the declarations that it then takes for
      // unused, and trips over the assignments. So they are given a use.
      const use = evaluate(call(member(array(names.map(name)), "pop"), []));
      const head = placeInReact(anchor, this.draft.file) ? [declaration, use] : [declaration];
      if (kind === "body" || kind === "neighbour") this.draft.putBefore(anchor, head);
      else if (kind === "call") this.draft.wrap(anchor, (value) => callOnTheSpot(block(...head, returning(value))));
      else
        this.draft.wrap<Code>(anchor, (code) =>
          block(...head, ...(kind === "arrow" ? bodyOf(anchor, code) : statementsIn(code))),
        );
    }
  }

  private locate(check: Path): { kind: Kind; anchor: Path; statement: Path; fn?: Node } {
    const onTheSpot = { kind: "call", anchor: check, statement: check } as const;
    const { isComponent, name: fileName } = this.draft.file;
    const hasRunes = SVELTE_FILE.test(fileName);
    let statement: Path | undefined;
    let listed: Path | undefined;
    // A parameter's decorator runs where the class is defined, and not inside the method.
    let isInDecorator = false;
    for (let at = check; at.parent; at = at.parent) {
      const { node, parent } = at.parent;
      if (roleOf(at.node) === "statement") statement ??= at;
      if (isListedStatement(at)) listed ??= at;
      if (isArrowBody(at)) return { kind: "arrow", anchor: at, statement: at, fn: node };
      if (node.type === "BlockStatement" && isFunction(parent!.node))
        return { kind: "body", anchor: at, statement: statement!, fn: parent!.node };
      if (node.type === "StaticBlock" || node.type === "TSModuleBlock") break;
      isInDecorator = at.key === "decorators" || (isInDecorator && at.node.type !== "ClassExpression");
      if (runsInside(at) && !isInDecorator) return onTheSpot;
      // A rune's argument may run later, in the middle of another check, and `$inspect.trace` must stay first.
      if (hasRunes && isRune(node) && !suspends(check)) return onTheSpot;
    }
    const inBlock = { kind: "block", anchor: statement!, statement: statement! } as const;
    const beside = { kind: "neighbour", anchor: listed!, statement: listed! } as const;
    const isExpression = statement!.node.type === "ExpressionStatement";
    if (!isComponent) return isExpression ? inBlock : beside;
    // A component's compiler knows `defineExpose(…)` and `$: x = …` only at the top level, and makes state of a `var`.
    const isWhole = isExpression && outer(check).parent!.node === statement!.node;
    if (isWhole && statement!.parent!.node.type !== "LabeledStatement") return inBlock;
    return suspends(check) ? beside : onTheSpot;
  }
}

/** The statements of an arrow whose body was an expression, and may have become a block already. */
function bodyOf(path: Path, code: Code): Statement[] {
  return code.kind === "block"
    ? code.body
    : [{ kind: "return", value: code as Expression, origin: targetOf(path.node) }];
}
