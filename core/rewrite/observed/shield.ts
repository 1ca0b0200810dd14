// What release drops runs in a function of its own, and only while there is an observer:
//
//   watch.on && saw(function (row, a) { try { … return ["site", row, a]; } catch (e) { return [true, "site", e]; } }.call(this, row))
//
// With the `try` in the user's function, V8 would no longer inline that. The variables are handed over under their own
// names, since one that a closure captures is allocated on every call. So the user's text stays where it is, as it is.
import { functionAround } from "../../analysis/locals.ts";
import type { Expression, Statement } from "../../plan.ts";
import { roleOf } from "../../syntax/scopes.ts";
import { children, contains, isTypeOnly, keyName, type Path } from "../../syntax/tree.ts";
import * as code from "../code.ts";
import type { Build } from "../debug/build.ts";
import type { Check } from "../debug/check.ts";
import type { Temporaries } from "../debug/frames.ts";

const { array, block, literal, member, name, returning } = code;

/** A check's temporaries: those of the user's function for what release evaluates, and the shield's own for the rest. */
export class Split implements Temporaries {
  readonly outer: string[] = [];
  readonly inner: string[] = [];
  /** Which kind is taken next. */
  isInside = false;
  readonly hasStatement = false;
  readonly isInBlock = false;
  private readonly frame: Temporaries;

  constructor(
    check: Path,
    private readonly build: Build,
  ) {
    this.frame = build.frames.temporariesFor(check);
  }

  take(suffix?: string): string {
    const variable = this.isInside ? this.build.draft.freshName() : this.frame.take(suffix);
    (this.isInside ? this.inner : this.outer).push(variable);
    return variable;
  }

  lingering(): string[] {
    return this.frame.lingering();
  }
}

function descendantsOf(root: Path): Path[] {
  const found: Path[] = [];
  const pending = [root];
  for (let path; (path = pending.pop());) {
    if (isTypeOnly(path.node)) continue;
    found.push(path);
    pending.push(...children(path).reverse());
  }
  return found;
}

/** The variables in `parts` that are sure to be set, and to keep their value, while the check runs. */
export function steadyIn(parts: Path[], { call, build }: Check): Path[] {
  const { node: whole } = call.path;
  const fn = functionAround(call.path);
  const isSteady = (path: Path): boolean => {
    const { scope } = build.scopes.variableOf(path);
    const isOutside = scope !== undefined && !contains(whole, scope);
    return isOutside && build.locals.isSteady(path, whole, fn);
  };
  const byName = new Map<string, Path>();
  for (const path of fn ? parts.flatMap(descendantsOf) : []) {
    const { node } = path;
    // Resolving a name takes longer the deeper it is nested, so the quick tests come first.
    const isVariable = node.type === "Identifier" && roleOf(path) === "reads";
    if (isVariable && !byName.has(node.name) && isSteady(path)) byName.set(node.name, path);
  }
  return [...byName.values()];
}

/** Whether the shield has to be given a `this`, and can be. An arrow captures it, which is slower and always right. */
function takesThis({ call, build }: Check): boolean {
  const all = descendantsOf(call.path);
  const self = all.find(({ node }) => node.type === "ThisExpression");
  const needsArrow = all.some(
    ({ node }) => /^(Super|MetaProperty)$/.test(node.type) || /^(arguments|eval)$/.test(keyName(node) ?? ""),
  );
  const fn = functionAround(call.path);
  return !!self && !!fn && !needsArrow && build.locals.isSteady(self, call.path.node, fn);
}

/** `body` returns the evidence if the check fails. `onThrow` may do so too, where an exception is the way to fail. */
export function shielded(
  check: Check,
  split: Split,
  site: Expression,
  body: Statement[],
  onThrow: Statement[],
): Expression {
  const exception = check.build.draft.freshName();
  const handler = {
    name: exception,
    body: block(...onThrow, returning(array([literal(true), site, name(exception)]))),
  };
  const steady = steadyIn(check.call.args, check);
  const params = [...steady.map(({ node }) => keyName(node)!), ...split.outer, ...split.inner];
  const args = [
    ...steady.map(({ node }): Expression => ({ kind: "name", name: keyName(node)!, origin: code.targetOf(node) })),
    ...split.outer.map(name),
  ];
  const inside = block({ kind: "try", body: block(...body), handler });
  const outcome = takesThis(check)
    ? code.call(member({ kind: "function", params, body: inside }, "call"), [{ kind: "this" }, ...args])
    : code.call({ kind: "arrow", params, body: inside }, args);
  return check.tell("saw", [outcome]);
}
