// A fact is one thing that running some code may do, such as "mutates its first argument".
//
// The `analyse…` functions in this folder do not return facts, because a fact may be found only later, when the worklist
// reaches the function that causes it. They pass each fact to a listener, which is always named `report`. Many rules
// are a listener that translates a fact and passes it on to another listener.
import type { Node } from "@babel/types";
import { contains, type Path } from "../syntax/tree.ts";

/**
 * `advance` means taking an item from an iterator, or moving the `lastIndex` of a regular expression. It mutates such a
 * value, and does nothing to others: `for (const item of items)` consumes a generator, but leaves an array as it is.
 */
export type ObjectUse = "mutate" | "advance";

/** `construct` means a call with `new`. */
export type CalleeUse = "call" | "construct";

/** What code may do to a value. */
export type ValueUse = ObjectUse | CalleeUse;

export const isObjectUse = (kind: EffectFact["kind"]): kind is ObjectUse => kind === "mutate" || kind === "advance";

/** The index of an argument, or the receiver of a method call. */
export type ArgumentPosition = number | "this";

/** The value that a fact is about. */
export type FactTarget =
  /** A value that may outlive every call, such as a module's variable. Facts about no value have this target too. */
  | { kind: "shared" }
  /** An object that was just created, as in `[].push(1)`. No other code can see a mutation of it. */
  | { kind: "fresh" }
  /** A local variable of the function `owner`, or an object that only such variables hold. */
  | { kind: "local"; owner: Node }
  /** A parameter of the function `owner`, or its `this`, as seen from inside that function. */
  | { kind: "parameter"; owner: Node; position: ArgumentPosition; name?: string }
  /** The same, as seen from a caller. `substitutingArguments` in calls.ts replaces it with the actual argument. */
  | { kind: "argument"; position: ArgumentPosition }
  /** Each argument that is a function written in place, such as the arrow in `tree.find(() => …)`. */
  | { kind: "inline-callbacks" };

export interface EffectFact {
  kind:
    | ValueUse
    /** The code calls the target if that is evidently a function, as `text.replace(pattern, replacement)` does. */
    | "call-if-function"
    /** The code runs something that cannot be analysed. */
    | "unknown"
    /** The code calls a function whose body was not found. See `replacingMissingBody` in data-flow.ts. */
    | "missing-body"
    /** The code reads state that exists only in a debug build. See debug-state.ts. */
    | "read-debug-state";
  target: FactTarget;
  /** The expression to name in a warning. As the fact passes from callee to caller, this becomes the call. */
  reportedAt?: Path;
  /** The expression that causes the fact, at the end of the chain of calls. */
  origin?: Path;
  /** Whether the cause is inside a `verify`, or inside a check with the keep comment. */
  isIntended?: boolean;
}

export type FactListener = (fact: EffectFact) => void;

export const SHARED: FactTarget = { kind: "shared" };
export const FRESH: FactTarget = { kind: "fresh" };

/** A local of `owner`. A variable with no owner is outside all functions, and so is shared. */
export const localOf = (owner: Node | undefined): FactTarget => (owner ? { kind: "local", owner } : SHARED);

export const SIDE_EFFECT: EffectFact = { kind: "mutate", target: SHARED };
export const MUTATES_FRESH_OBJECT: EffectFact = { kind: "mutate", target: FRESH };
export const UNKNOWN: EffectFact = { kind: "unknown", target: SHARED };
export const MISSING_BODY: EffectFact = { kind: "missing-body", target: SHARED };
export const READS_DEBUG_STATE: EffectFact = { kind: "read-debug-state", target: SHARED };
/** What is assumed even of a pure function: it may call the callbacks that are written in its arguments. */
export const CALLS_INLINE_CALLBACKS: EffectFact = { kind: "call-if-function", target: { kind: "inline-callbacks" } };

/** A fact about a callee. For example, `usesArgument(0, "mutate")` describes `Object.assign`. */
export function usesArgument(position: ArgumentPosition, kind: EffectFact["kind"]): EffectFact {
  return { kind, target: { kind: "argument", position } };
}

/** The name of the parameter that a fact is about, or "" if it is about something else. */
export const parameterNameOf = ({ target }: EffectFact): string => (target.kind === "parameter" && target.name) || "";

export function reportAll(facts: EffectFact[], report: FactListener): void {
  for (const fact of facts) report(fact);
}

/** A listener that attributes each fact to `path`, unless it is already attributed to a part of `path`. */
export function attributingTo(path: Path, report: FactListener): FactListener {
  return (fact) => {
    const isInside = fact.reportedAt !== undefined && contains(path.node, fact.reportedAt.node);
    report(isInside ? fact : { ...fact, reportedAt: path, origin: fact.origin ?? path, isIntended: false });
  };
}

/**
 * Reports what is assumed when a value that cannot be traced is used. `cause` is the fact that caused the use, if any.
 * The value is not assumed to be an iterator or a callback: otherwise every loop over an imported list would be unknown.
 */
export function reportUntracedUse(use: EffectFact["kind"], report: FactListener, cause?: EffectFact): void {
  if (use === "advance" || use === "call-if-function") return;
  const attribution = { reportedAt: cause?.reportedAt, origin: cause?.origin, isIntended: cause?.isIntended };
  if (use === "mutate") report({ ...SIDE_EFFECT, ...attribution });
  else if (use === "call") report({ ...MISSING_BODY, ...attribution });
  else report({ ...UNKNOWN, ...attribution });
}
