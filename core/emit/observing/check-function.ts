// The function in which an observed check is evaluated. The runtime calls it inside a `try`, so that an exception from
// the condition cannot reach the program.
//
//   s.run(function (row, a) { if (!(row < (a = this.size))) return [row, a]; }, this, row)
//
// The user's variables are passed as parameters of the same names, because V8 allocates a variable that a closure
// captures on every call, observer or not. The function is written where the check was, so the user's text and its
// source map stay in place.
import { enclosingFunctionOf } from "../../analyse/stable-variables.ts";
import type { Expression, Statement } from "../../plan.ts";
import { descendantsOf, keyName, type Path } from "../../syntax/tree.ts";
import { block, name, sameVariable, UNDEFINED } from "../code.ts";
import type { EmitContext } from "../context.ts";
import type { SiteWriter } from "../site-writer.ts";
import type { Temporaries } from "../temporaries.ts";
import { stableVariablesIn } from "../values/stable-operands.ts";

/** The temporaries of an observed check: first those of the user's function, and then parameters of the check function. */
export class SplitTemporaries implements Temporaries {
  readonly outside: string[] = [];
  readonly inside: string[] = [];
  readonly placement: Temporaries["placement"];
  private readonly ofUserFunction: Temporaries;
  private isInside = false;

  constructor(
    check: Path,
    private readonly context: EmitContext,
  ) {
    this.ofUserFunction = context.temporaries.forCheck(check);
    this.placement = this.ofUserFunction.placement;
  }

  /** From now on, new temporaries are parameters of the check function. */
  enterFunction(): void {
    this.isInside = true;
  }

  take(suffix?: string): string {
    const variable = this.isInside ? this.context.draft.freshName() : this.ofUserFunction.take(suffix);
    (this.isInside ? this.inside : this.outside).push(variable);
    return variable;
  }

  toClear(): string[] {
    return this.ofUserFunction.toClear();
  }
}

/** The arguments for `run` and `explain`: a function with this body, its `this`, and the values of its parameters. */
export function checkFunctionArguments(
  site: SiteWriter,
  temporaries: SplitTemporaries,
  body: Statement[],
): Expression[] {
  const variables = stableVariablesIn(site.call.args, site.call.path, site.context);
  const params = [...variables.map(({ node }) => keyName(node)!), ...temporaries.outside, ...temporaries.inside];
  const args = [...variables.map(sameVariable), ...temporaries.outside.map(name)];
  if (canPassThis(site)) return [{ kind: "function", params, body: block(...body) }, { kind: "this" }, ...args];
  return [{ kind: "arrow", params, body: block(...body) }, ...(args.length > 0 ? [UNDEFINED, ...args] : [])];
}

/** Whether the check uses `this`, and a plain function can be given it. An arrow is always correct, but captures it. */
function canPassThis({ call: { path }, context }: SiteWriter): boolean {
  const nodes = descendantsOf(path);
  const self = nodes.find(({ node }) => node.type === "ThisExpression");
  const needsArrow = nodes.some(
    ({ node }) =>
      node.type === "Super" || node.type === "MetaProperty" || /^(arguments|eval)$/.test(keyName(node) ?? ""),
  );
  const fn = enclosingFunctionOf(path);
  return !!self && !!fn && !needsArrow && context.stableVariables.isStable(self, path.node, fn);
}
