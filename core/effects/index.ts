// The side-effect analysis. Before a release build removes a check, it asks whether each argument is pure, has a side
// effect, or is unknown (it runs code that cannot be analysed).
//
// The technique is a demand-driven, flow-insensitive, interprocedural analysis, with function summaries and a worklist.
//
// - Demand-driven: it starts at the arguments of a check, and analyses only the code that they can reach.
// - Flow-insensitive: it ignores the order of statements. A variable may hold any value that the file assigns to it.
// - Interprocedural: it follows calls into the functions of the same file. It never opens another file.
// - Summaries: each function is analysed once. The result is a set of facts, such as "mutates its first argument".
// - Worklist: new facts wait in a queue until they are passed to the callers, so recursive functions need no special care.
//
// For example:
//
//     function fill(into) { return into.push(0); }
//     assert(fill(rows));
//     assert(fill([]));
//
// 1. evaluation.ts walks the argument `fill(rows)`, and finds a call. calls.ts asks what happens when `fill` is called.
// 2. data-flow.ts traces the variable `fill` to its function, and callees.ts subscribes to that function's summary.
// 3. The summary is new, so the body is walked. builtins.ts says that `push` mutates its receiver, which is `into`.
//    The summary is therefore one fact: "mutates argument 0".
// 4. calls.ts substitutes `rows` for argument 0. That array outlives the check, so the first check has a side effect.
// 5. The second check reuses the summary. Its argument 0 is a fresh array that no other code can see, so it is pure.
//
// The files:
//
//     The machinery   facts.ts, summaries.ts, context.ts, create-context.ts
//     Running code    check-arguments.ts (which arguments of a check run), evaluation.ts (what each kind of node does),
//                     calls.ts (from a callee's facts to the facts of one call)
//     Using a value   callees.ts (calling it), mutations.ts (mutating it), data-flow.ts (tracing it to its source),
//                     callers.ts (tracing a parameter to the calls of its function)
//     Look-ups        value-tracer.ts, member-index.ts, file-index.ts. These answer at once, without the worklist.
//     Without a body  builtins.ts, names.ts, declared-pure.ts
//     Special cases   debug-state.ts, dynamic-writes.ts, regexps.ts
//
// The analysis is a heuristic: it does not see what a getter or a proxy does, for example. The manual lists its limits.
import type { Analysis } from "../analyse/analyse.ts";
import type { CallSite } from "../analyse/call-sites.ts";
import type { Path } from "../syntax/tree.ts";
import { factsOfFunctionName } from "./builtins.ts";
import { analyseCallers } from "./callers.ts";
import { analyseInvocation, UNKNOWN_INPUTS } from "./calls.ts";
import { analyseHelperCallbacks, evaluatedArgumentsOf, isFunctionUsedAsValue } from "./check-arguments.ts";
import { createEffectContext } from "./create-context.ts";
import { analyseEvaluation } from "./evaluation.ts";
import { parameterNameOf, type EffectFact, type FactListener } from "./facts.ts";

/** An expression in an argument that is not pure. */
export interface Effect {
  kind: "side-effect" | "unknown";
  path: Path;
  /** The cause: the expression itself, or an expression in a function that it calls. */
  origin: Path;
  /** Whether the author has said that it must run, with `verify` or the keep comment. */
  isIntended: boolean;
}

/** An argument of a check that is always evaluated, and is not pure. */
export interface ArgumentEffects {
  argument: Path;
  /** In source order. */
  effects: Effect[];
}

export interface EffectFinder {
  /** The effects of the arguments that are always evaluated. */
  effectsOf(call: CallSite): ArgumentEffects[];
  /** The effects of the callbacks that are passed to an adopted helper. */
  callbackEffectsOf(call: CallSite): Effect[];
  /** The effects of evaluating any expression in the file. */
  effectsIn(expression: Path): Effect[];
  /** Whether a release build could evaluate an argument that it drops, and call it as a message, with no consequence. */
  isPure(call: CallSite, argument: Path): boolean;
  /** What a call of this function does that its caller can see, whatever the arguments are. */
  effectsOfCalling(fn: Path): Effect[];
}

/** Creates the analysis for one file. `pureNames` is the `pure` option. All the file's checks share the summaries. */
export function createEffectFinder(analysis: Analysis, pureNames: string[]): EffectFinder {
  const context = createEffectContext(analysis, pureNames);
  const isMarkedPure = (call: CallSite): boolean => analysis.file.isMarkedPure(call.path.node);
  const isExempt = (call: CallSite): boolean => isMarkedPure(call) || analysis.debugOnly.contains(call.path);

  function collectingInto(effects: Effect[]): FactListener {
    return function collect(fact) {
      const kind = effectKindOf(fact);
      if (kind) {
        effects.push({ kind, path: fact.reportedAt!, origin: fact.origin!, isIntended: fact.isIntended ?? false });
      } else {
        // A use of a parameter that is pure in itself may still depend on what the callers pass.
        analyseCallers(context, fact, collect);
      }
    };
  }

  function effectsOf(call: CallSite): ArgumentEffects[] {
    if (isExempt(call)) return [];
    const results: ArgumentEffects[] = [];
    const evaluated = evaluatedArgumentsOf(context, call, (argument) => {
      const effects: Effect[] = [];
      results.push({ argument, effects });
      return collectingInto(effects);
    });
    for (const argument of evaluated) analyseEvaluation(context, [argument], argument.path.node);
    context.summaries.runWorklist();
    for (const { effects } of results) effects.sort(inSourceOrder);
    return results.filter(({ effects }) => effects.length > 0);
  }

  function callbackEffectsOf(call: CallSite): Effect[] {
    if (isExempt(call)) return [];
    const effects: Effect[] = [];
    analyseHelperCallbacks(context, call, collectingInto(effects));
    context.summaries.runWorklist();
    return effects.sort(inSourceOrder);
  }

  function effectsIn(expression: Path): Effect[] {
    const effects: Effect[] = [];
    analyseEvaluation(context, [{ path: expression, report: collectingInto(effects) }], expression.node);
    context.summaries.runWorklist();
    return effects.sort(inSourceOrder);
  }

  function isPure(call: CallSite, argument: Path): boolean {
    const effects: Effect[] = [];
    const collect = collectingInto(effects);
    // State that exists only under `DEBUG` is missing in a release build, where reading from it would throw.
    let readsDebugState = false;
    const report: FactListener = (fact) => {
      if (fact.kind === "read-debug-state") readsDebugState = true;
      else collect(fact);
    };
    analyseEvaluation(context, [{ path: argument, report }], argument.node);
    // The runtime calls a message that is a function, and a helper may call any function that it is passed.
    const mayBeCalled = call.check.isWrittenToRun || argument === call.args[call.messageIndex];
    if (mayBeCalled && context.values.mayBeFunction(argument) && !isFunctionUsedAsValue(context, call, argument)) {
      analyseInvocation(context, argument, "call", UNKNOWN_INPUTS, report);
    }
    context.summaries.runWorklist();
    return !readsDebugState && (effects.length === 0 || isMarkedPure(call));
  }

  function effectsOfCalling(fn: Path): Effect[] {
    const effects: Effect[] = [];
    analyseInvocation(context, fn, "call", UNKNOWN_INPUTS, collectingInto(effects));
    context.summaries.runWorklist();
    return effects;
  }

  return { effectsOf, callbackEffectsOf, effectsIn, isPure, effectsOfCalling };
}

/** Classifies a fact that has reached the argument of a check. The result is `undefined` if the fact is pure. */
function effectKindOf(fact: EffectFact): Effect["kind"] | undefined {
  if (fact.target.kind === "fresh") return undefined;
  switch (fact.kind) {
    case "advance":
    case "read-debug-state":
    case "call-if-function":
      return undefined;
    case "mutate":
      // This includes the locals and parameters of the function around the check, since they outlive the argument.
      return "side-effect";
    case "call":
      // The callee is a parameter of the function around the check. It may come from any file, so its name decides.
      return effectKindOf(factsOfFunctionName(parameterNameOf(fact), "call")[0]!);
    default:
      return "unknown";
  }
}

const inSourceOrder = ({ path: a }: Effect, { path: b }: Effect): number =>
  a.node.start! - b.node.start! || a.node.end! - b.node.end!;
