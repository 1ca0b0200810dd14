// Warns about a condition that does not test what its author meant. If the check cannot fail at all, the warning is
// `always-passes`. Otherwise it is `suspicious-condition`.
//
//     assert("too small", size > 1);      assert(rows.filter(isOpen));      assert(0 < size < 10);
//
// To report another kind of expression that is always truthy, add it to `always-truthy.ts`.
import type { Node } from "@babel/types";
import type { Analysis } from "../analyse/analyse.ts";
import type { CallSite } from "../analyse/call-sites.ts";
import { child, children, lastName, unwrap, type Path } from "../syntax/tree.ts";
import { findAlwaysTruthyReason, isNonEmptyString, neverMatchingTypeof } from "./always-truthy.ts";
import { alwaysPasses, suspiciousCondition } from "./catalogue/source.ts";
import type { DiagnosticMessage } from "./define.ts";
import { excerpt, type Warning } from "./problems.ts";

export function mistakenConditionWarnings(analysis: Analysis): Warning[] {
  return analysis.calls.filter(takesCondition).flatMap((call) => {
    const message = findMistake(call.checked[0]!, "whole", analysis) ?? findMissingEqual(call, analysis);
    return message ? { ...analysis.file.rangeOf(call.path.node), ...message } : [];
  });
}

/**
 * An adopted helper may expect any kind of value, or its message first. So it is assumed to take a condition only if it
 * is named `assert` or `invariant`, and is called like one.
 */
function takesCondition({ check, callee, args, checked, shape, hasKnownCondition }: CallSite): boolean {
  if (!callee || check.test === "always-fails" || !checked[0]) return false;
  if (hasKnownCondition) return true;
  const name = shape === "condition" ? lastName(unwrap(callee).node) : undefined;
  return (name === "assert" || name === "invariant") && (args.length === 1 || isNonEmptyString(args[1]!));
}

/** `whole`: if this expression is truthy, the check passes. `part`: the check also depends on something else. */
type ConditionRole = "whole" | "part";

/** These are written on purpose as a part of a condition: `size > 0 && "a note"`, `check && check(value)`. */
const INTENDED_AS_PART = new Set(["string", "array", "object", "function"]);

function findMistake(wrapped: Path, role: ConditionRole, analysis: Analysis): DiagnosticMessage | undefined {
  const path = unwrap(wrapped);
  const { node } = path;
  const quoted = (): string => excerpt(analysis.file.textOf(path));
  if (node.type === "LogicalExpression") {
    const sideRole = node.operator === "||" ? role : "part";
    return children(path).reduce<DiagnosticMessage | undefined>(
      (found, side) => found ?? findMistake(side, sideRole, analysis),
      undefined,
    );
  }
  if (isChainedComparison(path)) return suspiciousCondition.chainedComparison(quoted());
  if (neverMatchingTypeof(path) === "always-false") return suspiciousCondition.impossibleTypeof(quoted());

  const reason = findAlwaysTruthyReason(path, analysis);
  if (!reason) return undefined;
  if (role === "whole") return alwaysPasses.because(quoted(), reason);
  return INTENDED_AS_PART.has(reason) ? undefined : suspiciousCondition.partAlwaysTrue(quoted(), reason);
}

const isOrdering = (node: Node): boolean => node.type === "BinaryExpression" && /^[<>]=?$/.test(node.operator);

/** `0 < size < 10` compares `true` or `false` with 10. */
const isChainedComparison = (path: Path): boolean =>
  isOrdering(path.node) && isOrdering(unwrap(child(path, "left")).node);

const EXPECTED_VALUE_TYPES = new Set([
  "NumericLiteral",
  "BigIntLiteral",
  "BooleanLiteral",
  "ArrayExpression",
  "ObjectExpression",
]);

/** Node's `assert(list.length, 3)`, written for `assert.equal`. For other checks a number is a valid message. */
function findMissingEqual({ check, args }: CallSite, { file }: Analysis): DiagnosticMessage | undefined {
  const [, second] = args;
  if (check.family !== "node" || !second) return undefined;
  const { node } = unwrap(second);
  const literal = node.type === "UnaryExpression" && node.operator === "-" ? node.argument : node;
  return EXPECTED_VALUE_TYPES.has(literal.type)
    ? suspiciousCondition.valueAsMessage(excerpt(file.textOf(second)))
    : undefined;
}
