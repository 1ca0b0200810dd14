import type { Node } from "@babel/types";
import type { Analysis } from "../analysis/analyse.ts";
import { createEffectFinder, firstCause, type Effect } from "../analysis/effects.ts";
import { isRemoved } from "../analysis/removal.ts";
import type { Call } from "../analysis/sites.ts";
import type { Settings } from "../settings/settings.ts";
import type { Expression } from "../plan.ts";
import { describe, InputError, type Warning } from "../problem.ts";
import { inner, isListedStatement, isMember, outer, siblings, stringValue, type Path } from "../syntax/tree.ts";
import { defaultAdoptionNotice, effectWarning } from "../effects/warnings.ts";
import { array, detached, discard, original, sequence, takesName, UNDEFINED } from "./code.ts";
import type { Draft } from "./draft.ts";
import { isSpread, withOperands } from "./operands.ts";
import { keepCheck } from "./release-fatal.ts";

/** Whether `path` would mean something else if it stood in the place of the call that it is passed to. */
function changesMeaning(path: Path, call: Path): boolean {
  const { node } = inner(path);
  const { parent, key } = outer(call);
  const isReference = isMember(node) || node.type === "Identifier";
  if (key === "callee" || key === "tag") return isMember(node) || (node.type === "Identifier" && node.name === "eval");
  if (parent!.node.type === "UnaryExpression") return isReference && /^(typeof|delete)$/.test(parent!.node.operator);
  return takesName(path) || (parent!.node.type === "ExpressionStatement" && node.type === "StringLiteral");
}

function removeStatement(statement: Path, draft: Draft): void {
  const next = isListedStatement(statement) ? siblings(statement)[statement.index! + 1] : undefined;
  // Without a `;` in its place, a string after it could become a directive, and its @__PURE__ would pass to the next call.
  const isBeforeString = next?.type === "ExpressionStatement" && stringValue(next.expression) !== undefined;
  if (isListedStatement(statement) && !isBeforeString && !draft.file.isMarkedPure(statement.node)) {
    draft.remove(statement);
  } else {
    draft.replace(statement, { kind: "empty" });
    draft.drop(statement);
  }
}

const evaluated = (argument: Path): Expression =>
  argument.node.type === "SpreadElement" ? array([original(argument)]) : original(argument);

function remove(call: Call, effects: Effect[], draft: Draft): void {
  const kept = effects.map(({ argument }) => argument);
  const statement = outer(call.path).parent!;
  if (kept.length > 0) draft.replaceCall(call, discard(sequence(...kept.map(evaluated))), kept);
  else if (statement.node.type === "ExpressionStatement") removeStatement(statement, draft);
  else draft.replaceCall(call, UNDEFINED, []);
}

/** `place` is where the value ends up, which for `verify(defined(x))` is the outer call. */
function keepValue(call: Call, place: Path, draft: Draft): void {
  const [value] = call.args;
  if (value && !isSpread(call, 0)) {
    draft.replaceCall(call, changesMeaning(value, place) ? detached(original(value)) : original(value), [value]);
  } else {
    const first = withOperands(call, draft, (subject) => subject);
    draft.replaceCall(call, first, call.args);
  }
}

/** Returns a warning for each call whose work is kept. */
export function rewriteForRelease({ calls, file, scopes }: Analysis, draft: Draft, settings: Settings): Warning[] {
  const effectsOf = createEffectFinder(file, scopes, calls);
  const places = new Map<Node, Path>();
  const warnings: Warning[] = [];
  let firstAdopted: Call | undefined;
  for (const call of calls) {
    const { kind } = call.check;
    if (draft.isGone(call.path)) continue;
    if (isRemoved(call, file)) {
      const kept = effectsOf(call).filter(({ cause }) => settings.effects !== "drop" || !cause);
      const cause = firstCause(kept);
      if (cause) warnings.push(effectWarning(call.path, cause, file, settings));
      remove(call, kept, draft);
      if (kind === "adopted") firstAdopted ??= call;
    } else if (kind === "verify" || kind === "defined") {
      const place = places.get(call.path.node) ?? call.path;
      if (call.args[0]) places.set(inner(call.args[0]).node, place);
      keepValue(call, place, draft);
    } else if (kind === "invariant" || kind === "unreachable") {
      keepCheck(call, kind === "invariant" || effectsOf(call).length > 0, draft, settings);
    }
  }
  if (settings.effects === "error" && warnings.length > 0) throw new InputError(warnings.map(describe).join("\n"));
  return firstAdopted ? [...defaultAdoptionNotice(firstAdopted, file, settings), ...warnings] : warnings;
}
