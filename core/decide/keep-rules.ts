// The reasons for which a release build leaves a call as it is, although its check could be removed.
// The one remaining reason, a callback with side effects, needs the side-effect analysis and is in `release-form.ts`.
import { isTestFile } from "../../runtime/test-file.ts";
import type { Analysis } from "../analyse/analyse.ts";
import type { CallSite } from "../analyse/call-sites.ts";
import { isText } from "../syntax/expressions.ts";
import type { SourceFile } from "../syntax/source-file.ts";
import { child, runsInside, stringValue, unwrap, type Path } from "../syntax/tree.ts";
import type { KeepReason } from "./form.ts";
import { isHelperResultUsed } from "./helper-result.ts";

/** Why the call stays, or `undefined` if a release build drops its check. The first rule that fits decides. */
export function findKeepReason(call: CallSite, { file, keepComments }: Analysis): KeepReason | undefined {
  const { check, path } = call;
  // The keep comment stops a removal. `verify(x)` is not removed, so the comment does not apply to it.
  if (check.release !== "keep-value" && keepComments.appliesTo(path.node)) return "keep-comment";
  // Without this check, a call of the helper that stays would check nothing. A `trace` checks nothing anyway.
  if (call.isInHelper && check.test !== "none") return "inside-helper";
  if (check.release === "keep") return "adopt-entry";
  if (check.release === "keep-counted") return "counted-by-test-runner";
  if (check.isWrittenToRun && isTestFile(file.name)) return "test-file";
  if (check.result === "unknown" && isHelperResultUsed(call)) return "result-used";
  if (check.release !== "remove-unless-used-as-throw") return undefined;
  // An adopted call was written to run in every build, so the program may rely on its exception. For example,
  // `try { assert(isValid(text)); } catch { return null; }` would accept any text if the call were removed.
  // A built-in `assert` never gets here: its author knows that a release build removes it.
  if (alwaysFails(call, file)) return "always-fails";
  return isCaught(path) ? "inside-try" : undefined;
}

/** Helpers that take a value which should not exist, as in `default: assertNever(kind)`. */
const NEVER_RETURNS = /\bassert(Never|Unreachable|NotReached)\)?$/;

/** Whether the call is really a `throw`, such as `assert.fail("…")`, `assert(false)` or `assertNever(kind)`. */
function alwaysFails(call: CallSite, file: SourceFile): boolean {
  const { check } = call;
  if (check.shape !== "condition") return check.shape === "message";
  const condition = likelyCondition(call);
  if (condition && literalTruth(condition) === false) return true;
  return check.family === "node" ? !condition : NEVER_RETURNS.test(file.textOf(call.callee!));
}

/** Unless the `adopt` entry says where the condition is, a call that starts with text is read as `(message, condition)`. */
function likelyCondition({ check, checked, args: [first, second] }: CallSite): Path | undefined {
  if (check.family === "helper" && check.hasKnownShape) return checked[0];
  return first && second && isText(first) && literalTruth(first) !== false ? second : first;
}

/** Whether a literal is truthy. This also covers the idioms of minifiers and of C: `!1`, `void 0`, `!"unreachable"`. */
function literalTruth(wrapped: Path): boolean | undefined {
  const path = unwrap(wrapped);
  const { node } = path;
  switch (node.type) {
    case "BooleanLiteral":
    case "NumericLiteral":
      return Boolean(node.value);
    case "BigIntLiteral":
      return BigInt(node.value) !== 0n;
    case "NullLiteral":
      return false;
    case "Identifier":
      return node.name === "undefined" || node.name === "NaN" ? false : undefined;
    case "LogicalExpression":
      return node.operator === "&&" && literalTruth(child(path, "left")) === false ? false : undefined;
    case "UnaryExpression": {
      const truth = literalTruth(child(path, "argument"));
      if (truth === undefined) return undefined;
      return node.operator === "!" ? !truth : node.operator === "void" ? false : undefined;
    }
    default: {
      const text = stringValue(node);
      return text === undefined ? undefined : text !== "";
    }
  }
}

/** Whether a `catch` in the same function would receive an exception from here. */
function isCaught(path: Path): boolean {
  for (let current = path; current.parent; current = current.parent) {
    const { node } = current.parent;
    if (node.type === "TryStatement" && current.key === "block" && node.handler) return true;
    // A static field is initialised where its class is defined, so a `try` around the class covers it.
    const isStaticField = current.key === "value" && "static" in node && node.static;
    if (runsInside(current) && !isStaticField) return false;
  }
  return false;
}
