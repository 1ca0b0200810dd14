// How emitted code refers to the runtime's object for an observed site, and to the switch that says whether there is an
// observer. Both are read once, into variables at the top of the file:
//
//   var w = assertsite.watch, s = /* @__PURE__ */ assertsite.observedSite("site");
//
// A variable is quicker than an import, which esbuild reads through a getter when it converts a module to CommonJS.
// A component is the exception. Vue 3 moves the argument of `defineProps` out of the script, where it may use an import
// and no variable. So a component asks the runtime at each use.
import type { Expression } from "../../plan.ts";
import { and, binary, call, literal, member, name } from "../code.ts";
import type { Draft } from "../draft.ts";

/** `w.on`. It throws in a function that was sent elsewhere as text, so it is only for use inside a `try`. */
export function observerSwitch(draft: Draft): Expression {
  return member(watchOf(draft), "on");
}

/**
 * `typeof w !== "undefined" && w.on`. The variable is missing in a function that was sent to a worker or a browser as
 * text. It is also still `undefined` if a circular import calls a function before the file has started to run.
 */
export function hasObserver(draft: Draft): Expression {
  if (draft.file.isComponent) return observerSwitch(draft);
  const exists = binary({ kind: "unary", operator: "typeof", operand: watchOf(draft) }, "!==", literal("undefined"));
  return and(exists, observerSwitch(draft));
}

function watchOf(draft: Draft): Expression {
  const watch = member(draft.useRuntime(), "watch");
  if (draft.file.isComponent) return watch;
  const variable = draft.localName("watch");
  draft.moduleVariables.set(variable, watch);
  return name(variable);
}

/** The object is needed while a check is being written, and its site string is known only afterwards. */
export class SiteObject {
  private readonly variable: string;
  private creation?: Expression;

  /** `previous` is the site before this one in its group. */
  constructor(
    private readonly draft: Draft,
    private readonly previous?: SiteObject,
  ) {
    this.variable = draft.freshName();
  }

  create(siteString: Expression): void {
    const { draft, previous } = this;
    const args = previous ? [siteString, name(previous.variable)] : [siteString];
    // A bundler can then drop the site string along with an unused function.
    this.creation = { kind: "call", callee: member(draft.useRuntime(), "observedSite"), args, isPure: true };
    if (!draft.file.isComponent) draft.moduleVariables.set(this.variable, this.creation);
  }

  /** In a component this must come after `create`. Code that needs it sooner uses `Draft.wrap`, which runs later. */
  method(methodName: string): Expression {
    return member(this.draft.file.isComponent ? this.creation! : name(this.variable), methodName);
  }

  call(methodName: string, ...args: Expression[]): Expression {
    return call(this.method(methodName), args);
  }
}
