// Hands out and declares the temporary variables in which checks store values.
//
//   function take(sku) { let _$1; if (!(_$1 = stock.get(sku))) …; if (!(_$1 = prices.get(sku))) …; }
//
// They are declared once in each function, and its statements reuse them. Each declaration costs bytecode, and V8 does
// not inline a function that has more than 460 bytes of bytecode.
import type { Node } from "@babel/types";
import type { ReactComponents } from "../analyse/react.ts";
import { placeTemporaries, type TemporaryPlacement } from "../analyse/temporary-placement.ts";
import { targetOf, type Code, type Expression, type Statement } from "../plan.ts";
import type { Path } from "../syntax/tree.ts";
import { array, block, call, evaluate, iife, member, name, returning, statementsIn } from "./code.ts";
import type { Draft } from "./draft.ts";

/** The temporaries of one check. A variable may still hold a value from an earlier check in the same function. */
export interface Temporaries {
  /** Returns the name of another variable. `suffix` is added to the name. */
  take(suffix?: string): string;
  /**
   * The variables that were taken so far, if they have to be cleared after the check. Otherwise they would keep an
   * object alive across an `await`, or for as long as the module lives.
   */
  toClear(): string[];
  placement: TemporaryPlacement["kind"];
}

/** One declaration of temporaries. */
interface Declaration {
  kind: TemporaryPlacement["kind"];
  anchor: Path;
  /** The variables, by their number and suffix. */
  names: Map<string, string>;
  /** How many variables each statement has taken. */
  counts: Map<Node, number>;
}

export class TemporaryPool {
  private readonly declarations = new Map<Node, Declaration>();

  constructor(
    private readonly draft: Draft,
    private readonly react: ReactComponents,
  ) {}

  forCheck(check: Path): Temporaries {
    const { kind, anchor, statement, fn } = placeTemporaries(check, this.draft.file);
    const owner = kind === "function-body" ? anchor.parent!.node : anchor.node;
    if (!this.declarations.has(owner))
      this.declarations.set(owner, { kind, anchor, names: new Map(), counts: new Map() });
    const declaration = this.declarations.get(owner)!;

    const { async, generator } = (fn ?? {}) as { async?: boolean; generator?: boolean };
    const isLongLived = fn ? async || generator : kind !== "iife";
    const taken: string[] = [];
    const take = (suffix = ""): string => {
      const number = (declaration.counts.get(statement.node) ?? 0) + 1;
      declaration.counts.set(statement.node, number);
      if (anchor.node.start! < declaration.anchor.node.start!) declaration.anchor = anchor;
      const key = number + suffix;
      if (!declaration.names.has(key)) {
        declaration.names.set(key, (fn ? this.draft.localName(number) : this.draft.freshName()) + suffix);
      }
      taken.push(declaration.names.get(key)!);
      return taken.at(-1)!;
    };
    return { take, toClear: () => (isLongLived ? [...taken] : []), placement: kind };
  }

  declareAll(): void {
    for (const { kind, anchor, names } of this.declarations.values()) {
      if (names.size > 0) this.declare(kind, anchor, [...names.values()]);
    }
  }

  private declare(kind: TemporaryPlacement["kind"], anchor: Path, names: string[]): void {
    const { draft } = this;
    const variables = names.map((variable) => ({ name: variable }));
    const head: Statement[] = [{ kind: "declare", keyword: kind === "before-statement" ? "var" : "let", variables }];
    // React Compiler 1.0 propagates constants, drops the declarations that then look unused, and fails on the
    // assignments that are left. `[a, b].pop()` gives the variables a use.
    if (this.react.placeOf(anchor)) head.push(evaluate(call(member(array(names.map(name)), "pop"), [])));

    switch (kind) {
      case "function-body":
      case "before-statement":
        return draft.insertBefore(anchor, head);
      case "iife":
        return draft.wrap(anchor, (value) => iife(block(...head, returning(value))));
      case "arrow-body":
        return draft.wrap<Code>(anchor, (body) => block(...head, ...arrowBodyAsStatements(anchor, body)));
      case "block":
        return draft.wrap<Code>(anchor, (statement) => block(...head, ...statementsIn(statement)));
    }
  }
}

/** The body was an expression in the source. An emitter may have turned it into a block already. */
function arrowBodyAsStatements(path: Path, body: Code): Statement[] {
  if (body.kind === "block") return body.body;
  return [{ kind: "return", value: body as Expression, origin: targetOf(path.node) }];
}
