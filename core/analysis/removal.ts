import { isTestFile } from "../../runtime/test-file.ts";
import { NON_NULL } from "../settings/checks.ts";
import type { SourceFile } from "../syntax/source-file.ts";
import { child, inner, runsInside, stringValue, type Path } from "../syntax/tree.ts";
import { hasKeepComment } from "./keep-comment.ts";
import { isResultWanted } from "./result.ts";
import { isText, type Call } from "./sites.ts";

/** Whether a literal is truthy, also in the spellings of minifiers and of C: `!1`, `void 0`, `!"unreachable"`. */
function truthOf(path: Path): boolean | undefined {
  const literal = inner(path);
  const { node } = literal;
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
      return node.operator === "&&" && truthOf(child(literal, "left")) === false ? false : undefined;
    case "UnaryExpression": {
      const truth = truthOf(child(literal, "argument"));
      if (truth === undefined) return undefined;
      return node.operator === "!" ? !truth : node.operator === "void" ? false : undefined;
    }
    default: {
      const text = stringValue(node);
      return text === undefined ? undefined : text !== "";
    }
  }
}

/** Helpers that take the value which should not exist, as in `default: assertNever(kind)`. */
const NEVER_RETURNS = /\bassert(Never|Unreachable|NotReached)\)?$/;

function alwaysFails({ path, check, args }: Call, file: SourceFile): boolean {
  if (check.kind !== "adopted" || check.shape === "comparison") return false;
  const [first, second] = args;
  const guessed = first && second && isText(first) && truthOf(first) !== false ? second : first;
  const condition = check.condition === undefined ? guessed : args[check.condition];
  if (check.shape === "message" || (condition ? truthOf(condition) === false : check.isNode)) return true;
  return !check.isNode && NEVER_RETURNS.test(file.textOf(child(path, "callee")));
}

/** Whether a `catch` in the same function would get what is thrown here. A static field runs where its class stands. */
function isCaught(path: Path): boolean {
  for (let at = path; at.parent; at = at.parent) {
    const { node } = at.parent;
    if (node.type === "TryStatement" && at.key === "block" && node.handler) return true;
    if (runsInside(at) && !(at.key === "value" && "static" in node && node.static)) return false;
  }
  return false;
}

/** Whether a release build takes the call away. What it keeps of the arguments is for `core/effects` to say. */
export function isRemoved(call: Call, file: SourceFile): boolean {
  const { check, path } = call;
  if (hasKeepComment(path.node, file)) return false;
  if (check.kind === "trace") return true;
  if (call.isInHelper) return false;
  if (check.kind !== "adopted") return check.kind === "assert" || check.kind === "fail";
  const mayReturn = !check.isNode && !check.isConsole;
  if (check.keep || check.isCounted || isTestFile(file.name) || (mayReturn && isResultWanted(call))) return false;
  return check.isRemoveExplicit || check.isConsole || !(alwaysFails(call, file) || isCaught(path));
}

/** Whether a release build checks nothing here. One that gives a value is not removed, and still loses its check. */
export function dropsCheck(call: Call, file: SourceFile): boolean {
  const { kind } = call.check;
  if (kind === NON_NULL) return true;
  return kind === "verify" || kind === "defined" ? !call.isInHelper : isRemoved(call, file);
}
