import type { Node } from "@babel/types";
import type { Analysis } from "../analysis/analyse.ts";
import type { Call } from "../analysis/sites.ts";
import { NON_NULL } from "../settings/checks.ts";
import { DEFAULT_ADOPTION, withNoticeOnce } from "../settings/notice.ts";
import type { Settings } from "../settings/settings.ts";
import type { Expression } from "../plan.ts";
import type { Warning } from "../problem.ts";
import { inner, isMember, outer, type Path } from "../syntax/tree.ts";
import { createOutcomes } from "../effects/outcome.ts";
import { effectWarnings, lateCommentWarnings, type Told } from "../effects/warnings.ts";
import { array, detached, discard, original, sequence, takesName, UNDEFINED } from "./code.ts";
import type { Draft } from "./draft.ts";
import { createObserving } from "./observed.ts";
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

const evaluated = (argument: Path): Expression =>
  argument.node.type === "SpreadElement" ? array([original(argument)]) : original(argument);

function remove(call: Call, kept: Path[], draft: Draft): void {
  const statement = outer(call.path).parent!;
  if (kept.length > 0) draft.replaceCall(call, discard(sequence(...kept.map(evaluated))), kept);
  else if (statement.node.type === "ExpressionStatement") draft.removeStatement(statement);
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

/** Returns what the user has to be told of the calls that go. */
export function rewriteForRelease(analysis: Analysis, draft: Draft, settings: Settings): Warning[] {
  const { calls, file } = analysis;
  const outcomeOf = createOutcomes(analysis, settings);
  const observing = settings.observes(file.name) ? createObserving(analysis, draft, settings) : undefined;
  const places = new Map<Node, Path>();
  const told: Told[] = [];
  const removed: Call[] = [];
  for (const call of calls) {
    const { kind } = call.check;
    if (draft.isGone(call.path)) continue;
    const outcome = outcomeOf(call);
    const { isRemoved, dropsCheck, kept, doubts } = outcome;
    for (const doubt of doubts) told.push({ ...doubt, call });
    if (isRemoved) removed.push(call);

    if (observing?.tryDropped(call, outcome) || kind === NON_NULL) continue;
    if (isRemoved) remove(call, kept, draft);
    else if (dropsCheck) {
      const place = places.get(call.path.node) ?? call.path;
      if (call.args[0]) places.set(inner(call.args[0]).node, place);
      keepValue(call, place, draft);
    } else if (kind === "invariant" || kind === "unreachable") {
      keepCheck(call, kind === "invariant" || kept.length > 0, draft, settings, observing?.siteOfFatal(call));
    } else if (kind !== "trace") observing?.keep(call);
  }
  observing?.finish();
  const unasked = settings.isAdoptGiven ? undefined : removed.find(({ check }) => check.kind === "adopted");
  const notice = unasked ? [{ ...file.locationOf(unasked.path.node), message: DEFAULT_ADOPTION }] : [];
  const warnings = [...notice, ...lateCommentWarnings(removed, file), ...effectWarnings(told, file, settings)];
  return withNoticeOnce(warnings, settings);
}
