// The function in which an observed check runs, so that an exception from its condition cannot reach the program:
//
//   saw(function (row, a) { try { … return ["site", row, a]; } catch (e) { return [true, "site", e]; } }.call(this, row))
//
// With the `try` in the user's function, V8 would no longer inline that function. The user's variables are passed as
// parameters of the same names, because V8 allocates a variable that a closure captures on every call, observer or not.
// The function is written where the check was, so the user's text and its source map stay in place.
import { enclosingFunctionOf } from "../analyse/stable-variables.ts";
import type { Expression, Statement } from "../plan.ts";
import { descendantsOf, keyName, type Path } from "../syntax/tree.ts";
import { array, block, call, literal, member, name, returning, sameVariable, tryCatch } from "./code.ts";
import type { EmitContext } from "./context.ts";
import type { SiteWriter } from "./site-writer.ts";
import type { Temporaries } from "./temporaries.ts";
import { stableVariablesIn } from "./values/stable-operands.ts";

/** The temporaries of an observed check: first those of the user's function, and then parameters of the observer's function. */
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

  /** From now on, new temporaries are parameters of the observer's function. */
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

/**
 * `body` returns the site and the values if the check fails. `onThrow` runs first if `body` throws, and may return them
 * too. Any other exception is reported as an error in the condition.
 */
export function inObserverFunction(
  site: SiteWriter,
  temporaries: SplitTemporaries,
  siteString: Expression,
  body: Statement[],
  onThrow: Statement[] = [],
): Expression {
  const exception = site.draft.freshName();
  const reportException = returning(array([literal(true), siteString, name(exception)]));
  const guardedBody = block(tryCatch(body, exception, [...onThrow, reportException]));

  const variables = stableVariablesIn(site.call.args, site.call.path, site.context);
  const params = [...variables.map(({ node }) => keyName(node)!), ...temporaries.outside, ...temporaries.inside];
  const args = [...variables.map(sameVariable), ...temporaries.outside.map(name)];
  const outcome = canPassThis(site)
    ? call(member({ kind: "function", params, body: guardedBody }, "call"), [{ kind: "this" }, ...args])
    : call({ kind: "arrow", params, body: guardedBody }, args);
  return site.callRuntime("saw", [outcome]);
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
