// Gives every check in a file one shape, the `CallSite`, whether it is a built-in check, an adopted call or an `x!`.
import { hash } from "node:crypto";
import { clip } from "../../runtime/report/text.ts";
import type { Site } from "../../runtime/types.ts";
import type { ArgumentShape, CheckDefinition } from "../settings/checks.ts";
import { isSpread } from "../syntax/expressions.ts";
import type { SourceFile } from "../syntax/source-file.ts";
import { callArguments, child, unwrap, withoutParentheses, type CallNode, type Path } from "../syntax/tree.ts";
import { enclosingFunctionName } from "./function-name.ts";

/** A site holds this many characters of its expression, at most. */
const MAX_EXPRESSION_LENGTH = 10_000;

/** A check as the search of the file finds it, before its arguments are looked at. */
export interface FoundCheck {
  /** See `CallSite.path`. */
  path: Path;
  check: CheckDefinition;
  /** The `x` of an `x!`. */
  operand?: Path;
  /** See `CallSite.isInHelper`. */
  isInHelper?: boolean;
}

/** One use of a check. An `x!` counts as a call with one argument and no callee. */
export interface CallSite {
  /** The call, or the `x!`. Where the `x!` is a reference, as in `job.run!()` and `count! += 1`, that whole expression. */
  path: Path;
  check: CheckDefinition;
  id: string;
  /** The place and the source text, as a report shows them. */
  site: Site;
  callee?: Path;
  args: Path[];
  /** The same as `check.shape`, except for Node's deprecated `fail(actual, expected)`. */
  shape: ArgumentShape;
  /** The arguments that are checked: none, the condition, or the two values that are compared. */
  checked: Path[];
  /** Where the message is among the arguments, or would be: after the checked arguments, or else first. */
  messageIndex: number;
  /** Whether it is certain which argument is the condition, and that the call does nothing while that is truthy. */
  hasKnownCondition: boolean;
  /** Whether an adopted helper, or a function with the keep comment, relies on this check to do its own checking. */
  isInHelper: boolean;
}

export const CHECKED_ARGUMENT_COUNT: Record<ArgumentShape, number> = { message: 0, condition: 1, comparison: 2 };

function describeArguments({ path, check, operand }: FoundCheck): Omit<CallSite, keyof FoundCheck | "id" | "site"> {
  const args = operand ? [operand] : callArguments(path as Path<CallNode>);
  const isDeprecatedFail = check.family === "node" && check.shape === "message" && args.length > 1;
  const shape = isDeprecatedFail ? "comparison" : check.shape;
  const checkedEnd = check.firstChecked + CHECKED_ARGUMENT_COUNT[shape];
  return {
    callee: operand ? undefined : child(path, "callee"),
    args,
    shape,
    checked: args.slice(check.firstChecked, checkedEnd),
    messageIndex: check.firstChecked > 0 ? 0 : checkedEnd,
    hasKnownCondition: check.hasKnownShape && shape === "condition" && !args.slice(0, checkedEnd).some(isSpread),
  };
}

/**
 * Ids are in users' logs and saved lists, so what goes into an id must never change. `rank` counts the earlier calls
 * with the same identity. The text is normalised because macOS may write a file's name with decomposed accents.
 */
function siteId(identity: string, rank: number): string {
  const digest = hash("sha256", `${identity.normalize("NFC")}\n${rank}`);
  return Number.parseInt(digest.slice(0, 10), 16).toString(32).padStart(8, "0");
}

const withoutSpace = (text = ""): string => text.replace(/\s+/g, "");

/** Gives each check its site, its id and its sorted arguments. `checks` must be in source order. */
export function describeCalls(checks: FoundCheck[], file: SourceFile, sitePrefix: string): CallSite[] {
  const siteFile = sitePrefix + file.name;
  const ranks = new Map<string, number>();
  return checks.map((found) => {
    const { path, check, operand, isInHelper = false } = found;
    const described = describeArguments(found);
    const functionName = enclosingFunctionName(path, file);
    const text = file.textOf(operand?.parent ?? path);

    const identity = [siteFile, withoutSpace(functionName), withoutSpace(text)].join("\n");
    const rank = ranks.get(identity) ?? 0;
    ranks.set(identity, rank + 1);

    const [condition] = described.checked;
    const expression = described.shape === "comparison" ? text : condition ? file.textOf(condition) : "";
    const site: Site = {
      ...file.positionOf(operand ? withoutParentheses(operand.node) : path.node),
      file: siteFile,
      ...(functionName !== undefined && { function: functionName }),
      expression: clip(expression, MAX_EXPRESSION_LENGTH),
    };
    return { path, check, id: siteId(identity, rank), site, isInHelper, ...described };
  });
}

/** The message of a call, for people to read: the value of a plain string, or else the argument as it is written. */
export function messageTextOf({ args, messageIndex }: CallSite, file: SourceFile): string | undefined {
  const message = args[messageIndex];
  if (!message) return undefined;
  const { node } = unwrap(message);
  return clip(node.type === "StringLiteral" ? node.value : file.textOf(message), MAX_EXPRESSION_LENGTH);
}
