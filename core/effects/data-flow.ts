// Traces the use of a value back to where the value came from: through a variable, a member, or a function's result.
// For example, after `const alias = rows`, to mutate `alias` is to mutate `rows`.
//
// A name is evidence only for code in another file. If a callee is declared in this file and its value cannot be
// traced, the call is unknown whatever its name is:
//
//     import { isOk } from "./rules.js";  assert(isOk());   // Pure, going by the name.
//     for (const isOk of tests) assert(isOk());             // Unknown.
import type { Node } from "@babel/types";
import type { ValueSource } from "../analyse/resolver.ts";
import { isPrimitive, unwrapValue } from "../syntax/expressions.ts";
import { contains, isFunction, keyName, type Path } from "../syntax/tree.ts";
import { factsOfFunctionName, factsOfMethodName } from "./builtins.ts";
import { analyseCallers } from "./callers.ts";
import { inputsOfCall, substitutingArguments } from "./calls.ts";
import type { EffectContext } from "./context.ts";
import { analyseDynamicWrites } from "./dynamic-writes.ts";
import {
  FRESH,
  isObjectUse,
  localOf,
  MUTATES_FRESH_OBJECT,
  reportAll,
  reportUntracedUse,
  UNKNOWN,
  type EffectFact,
  type FactListener,
  type ValueUse,
} from "./facts.ts";
import type { MemberDefinition } from "./member-index.ts";
import { suggestsSideEffect } from "./names.ts";

/** Reports the use of each value that a variable may hold. */
export function analyseVariableUse(
  context: EffectContext,
  identifier: Path,
  use: ValueUse,
  report: FactListener,
): void {
  const { scopes, resolver, summaries } = context;
  const name = keyName(identifier.node)!;
  const variable = scopes.variableOf(identifier);
  summaries.subscribe(variable, use, report, (add) => {
    const sources = resolver.sourcesOf(identifier);
    const factsOfName = (): EffectFact[] => {
      const isExternal = sources.length <= 1 && resolver.externalNameOf(identifier) !== undefined;
      return isExternal ? factsOfFunctionName(name, use) : [UNKNOWN, ...factsOfFunctionName(name, use)];
    };
    const reportStored = storedIn(context, resolver.ownerOf(identifier), replacingMissingBody(factsOfName, add));
    // Even if the object is fresh, a mutation of it can be seen for as long as the variable lives.
    if (use === "mutate") reportStored(MUTATES_FRESH_OBJECT);
    if (!variable.scope || sources.length === 0) reportUntracedUse(use, reportStored);
    for (const source of sources) analyseSourceUse(context, source, name, use, reportStored);
  });
}

function analyseSourceUse(
  context: EffectContext,
  source: ValueSource,
  variableName: string,
  use: ValueUse,
  report: FactListener,
): void {
  switch (source.kind) {
    case "value":
      return context.analyseUse(source.value, use, report);
    case "parameter":
      return report({
        kind: use,
        target: { kind: "parameter", owner: source.of, position: source.argumentIndex, name: variableName },
      });
    case "property": {
      // `const { isOk } = rules`
      const object = source.of;
      const isExternal = object !== undefined && context.resolver.externalNameOf(object) !== undefined;
      const isTraced = isExternal || !context.values.lookUpMember(object, source.name).mayBeExternal;
      if (use === "call" && !isTraced) report(UNKNOWN);
      return analyseMemberUse(context, object, source.name, use, report);
    }
    case "rest":
      // The array or object in `...rest` is fresh.
      if (use === "call") report(UNKNOWN);
      return;
    case "import":
      // In `import { remove as isGone }`, the exported name decides, unless the local name suggests a side effect.
      if (source.name && use === "call" && !suggestsSideEffect(variableName)) {
        return reportAll(factsOfFunctionName(source.name, use), report);
      }
      return reportUntracedUse(use, report);
    default:
      return reportUntracedUse(use, report);
  }
}

/**
 * Reports the use of each value that `object.name` may hold. `object` is undefined if it cannot be traced.
 * `argumentCount` is given if the member is called where it is written.
 */
export function analyseMemberUse(
  context: EffectContext,
  object: Path | undefined,
  name: string,
  use: ValueUse,
  report: FactListener,
  argumentCount?: number,
): void {
  // `box.list.push(item)` is a side effect even if `box` is a local, since other code may share the list.
  if (use === "mutate") return reportUntracedUse(use, report);
  const { ownGroups, sameNameGroups, mayBeExternal, isObjectExternal } = context.values.lookUpMember(object, name);
  const mayHaveBodyHere = !isObjectExternal && context.members.named(name).includesFunction;
  const factsOfName = (): EffectFact[] => factsOfMethodName(name, use, argumentCount);

  // After `rules.isOk = untraced`, the name is no evidence that the call is pure.
  const factsOfUntraced = (): EffectFact[] =>
    mayHaveBodyHere || mayBeExternal ? [UNKNOWN] : [UNKNOWN, ...factsOfName()];
  const reportDefined = replacingMissingBody(factsOfUntraced, report);
  for (const group of ownGroups) analyseDefinitionsUse(context, group, use, reportDefined);
  for (const group of sameNameGroups) {
    analyseSameNameUse(context, group, use, replacingMissingBody(factsOfName, report));
  }
  if (use === "advance") return;

  if (sameNameGroups.length > 0 && (mayHaveBodyHere || ownGroups.length > 0)) {
    analyseOverwrites(context, name, use, reportDefined);
  }
  // A private member cannot be written without naming it.
  if (!name.startsWith("#")) for (const group of ownGroups) analyseDynamicWrites(context, group, report);

  if (!mayBeExternal) return;
  for (const fact of factsOfName()) {
    // If the name suggests a side effect, but this file has a method of that name that may be the callee, the call is unknown.
    const isSideEffect = fact.kind === "mutate" && fact.target.kind === "shared";
    report(isSideEffect && mayHaveBodyHere ? UNKNOWN : fact);
  }
}

/** Reports the use of each definition in a group that is known to belong to the object. */
export function analyseDefinitionsUse(
  context: EffectContext,
  group: MemberDefinition[],
  use: ValueUse,
  report: FactListener,
): void {
  if (group.length === 0) return;
  context.summaries.subscribe(group, `own ${use}`, report, (add) => {
    // A member that is only set as in `this.onData = null` must get its real value from another file.
    const isPlaceholder = ({ value }: MemberDefinition): boolean => !!value && isPrimitive(unwrapValue(value).node);
    if (group.every(isPlaceholder)) reportUntracedUse(use, add);
    for (const definition of group) analyseDefinitionUse(context, definition, use, add);
  });
}

/** These definitions may belong to other objects. One that is not evidently a function is probably unrelated data. */
function analyseSameNameUse(
  context: EffectContext,
  group: MemberDefinition[],
  use: ValueUse,
  report: FactListener,
): void {
  if (group.length === 0) return;
  context.summaries.subscribe(group, `same name ${use}`, report, (add) => {
    for (const definition of group) {
      const isRelevant = use === "advance" || (definition.value && context.values.mayBeFunction(definition.value));
      if (isRelevant) analyseDefinitionUse(context, definition, use, add);
    }
  });
}

function analyseDefinitionUse(
  context: EffectContext,
  { value, isDecorated }: MemberDefinition,
  use: ValueUse,
  report: FactListener,
): void {
  if (isDecorated && use !== "advance") report(UNKNOWN);
  if (value) context.analyseUse(value, use, storedIn(context, undefined, report));
  else reportUntracedUse(use, report);
}

/** An assignment such as `target.isOk = replacement` may overwrite a method of this file, unless it assigns plain data. */
function analyseOverwrites(context: EffectContext, name: string, use: ValueUse, report: FactListener): void {
  const { onAnyObject } = context.members.named(name);
  context.summaries.subscribe(onAnyObject, `overwritten ${use}`, report, (add) => {
    for (const { value } of onAnyObject) {
      if (!value) reportUntracedUse(use, add);
      else if (!context.values.isData(value)) context.analyseUse(value, use, storedIn(context, undefined, add));
    }
  });
}

/**
 * Reports the use of what `fn` returns to `call`. What was local to `fn` is fresh for the caller, and a parameter that
 * `fn` returns is the call's argument:
 *
 *     function make() { const list = []; return list; }  make().push(1);      // Pure.
 *     function same(list) { return list; }               same(rows).push(1);  // Mutates `rows`.
 */
export function analyseResultUse(
  context: EffectContext,
  call: Path,
  fn: Path,
  use: ValueUse,
  report: FactListener,
): void {
  const { node } = fn;
  if (isFunction(node) && node.generator) return report(isObjectUse(use) ? MUTATES_FRESH_OBJECT : UNKNOWN);
  const reportCalleeFact = substitutingArguments(context, inputsOfCall(call), report);
  const reportToCaller: FactListener = (fact) => {
    const { target } = fact;
    if (target.kind === "local" && target.owner === node) {
      report({ ...fact, target: FRESH });
    } else if (target.kind === "parameter" && target.owner === node) {
      reportCalleeFact({ ...fact, target: { kind: "argument", position: target.position } });
    } else {
      report(fact);
    }
  };
  context.summaries.subscribe(node, `result ${use}`, reportToCaller, (add) => {
    for (const value of context.values.returnedBy(fn)) context.analyseUse(value, use, add);
  });
}

/**
 * A listener for facts about a value that is stored in a local of the function `owner`. With no owner, the value is
 * stored in a module's variable or in a member. A stored value lives as long as the place that holds it:
 *
 *     let cache;
 *     function reset() { const list = []; cache = list; }
 *     assert(cache.push(1));   // A side effect, although the array was created as a local.
 */
function storedIn(context: EffectContext, owner: Node | undefined, report: FactListener): FactListener {
  return (fact) => {
    const { target } = fact;
    const alreadyLivesAsLong = owner !== undefined && "owner" in target && contains(target.owner, owner);
    if (alreadyLivesAsLong) {
      report(fact);
    } else if (target.kind === "fresh" || target.kind === "local") {
      report({ ...fact, target: localOf(owner) });
    } else if (target.kind === "parameter") {
      // The value has outlived the call that passed it, and so it may come from any call.
      reportUntracedUse(fact.kind, report, fact);
      analyseCallers(context, fact, report);
    } else {
      report(fact);
    }
  };
}

/** A listener that judges a function with no body by the name of the variable or member that holds the function. */
function replacingMissingBody(factsOfName: () => EffectFact[], report: FactListener): FactListener {
  return (fact) => {
    if (fact.kind !== "missing-body") return report(fact);
    for (const assumed of factsOfName()) report({ ...assumed, origin: fact.origin });
  };
}
