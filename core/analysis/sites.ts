import { hash } from "node:crypto";
import { clip } from "../../runtime/report/text.ts";
import type { Site } from "../../runtime/types.ts";
import type { Check, Shape } from "../settings/checks.ts";
import type { SourceFile } from "../syntax/source-file.ts";
import { callArguments, child, inner, withoutParentheses, type CallNode, type Path } from "../syntax/tree.ts";
import type { Uses } from "./bindings.ts";
import { enclosingFunction } from "./function-name.ts";

/** How much of an expression a site holds. */
export const MAX_EXPRESSION = 10_000;

/** A call of a check, with its arguments sorted by what they are for. An `x!` counts as a call with one argument. */
export interface Call {
  /** For an `x!`, that or the [user of its reference](./non-null.ts). */
  path: Path;
  check: Check;
  id: string;
  site: Site;
  args: Path[];
  shape: Shape;
  /** How many arguments are checked. */
  subjects: number;
  /** The index of the first of those. Only a helper with the option `condition` has any before it. */
  first: number;
  /** Whether an adopted helper rests on it. A release build leaves it whole, or a kept call of that would check nothing. */
  isInHelper?: boolean;
}

/** The message comes after what is checked, or else first. */
export const messageIndex = ({ first, subjects }: Call): number => (first > 0 ? 0 : subjects);

/** Whether it is known which argument is the condition, and that the call does nothing if that is truthy. */
export function isPlainTest({ check, shape, args, first }: Call): boolean {
  if (shape !== "condition" || args.slice(0, first + 1).some(({ node }) => node.type === "SpreadElement")) return false;
  return check.kind !== "adopted" || check.isNode || !!check.isConsole || check.condition !== undefined;
}

/** Whether an expression is a string or a template, or joins one to something. */
export function isText(wrapped: Path): boolean {
  const path = inner(wrapped);
  const { node } = path;
  if (node.type !== "BinaryExpression") return node.type === "StringLiteral" || node.type === "TemplateLiteral";
  return node.operator === "+" && (isText(child(path, "right")) || isText(child(path, "left")));
}

function shapeOf(check: Check, args: Path[]): Shape {
  if (check.kind !== "adopted") return check.kind === "fail" || check.kind === "trace" ? "message" : "condition";
  // Node's `fail(actual, expected, message)` of old.
  return check.shape === "message" && check.isNode && args.length > 1 ? "comparison" : check.shape;
}

/**
 * Ids are in users' logs and saved lists, so what goes into one must never change.
 * macOS may spell a file's name decomposed, hence the normal form.
 */
function idOf(identity: string, rank: number): string {
  const digest = hash("sha256", `${identity.normalize("NFC")}\n${rank}`);
  return Number.parseInt(digest.slice(0, 10), 16).toString(32).padStart(8, "0");
}

/** Gives each call its site and id. `calls` are in source order. */
export function describeCalls(calls: Uses["calls"], file: SourceFile, sitePrefix: string): Call[] {
  const siteFile = sitePrefix + file.name;
  const ranks = new Map<string, number>();
  const withoutSpace = (text = ""): string => text.replace(/\s+/g, "");
  return calls.map(({ path, check, operand, isInHelper }) => {
    const args = operand ? [operand] : callArguments(path as Path<CallNode>);
    const shape = shapeOf(check, args);
    const first = (check.kind === "adopted" && check.condition) || 0;
    const name = enclosingFunction(path, file);
    const text = file.textOf(operand?.parent ?? path);

    const identity = [siteFile, withoutSpace(name), withoutSpace(text)].join("\n");
    const rank = ranks.get(identity) ?? 0;
    ranks.set(identity, rank + 1);

    const condition = shape === "condition" ? args[first] : undefined;
    const site: Site = {
      ...file.locationOf(operand ? withoutParentheses(operand.node) : path.node),
      file: siteFile,
      ...(name !== undefined && { function: name }),
      expression: clip(shape === "comparison" ? text : condition ? file.textOf(condition) : "", MAX_EXPRESSION),
    };
    const subjects = { message: 0, condition: 1, comparison: 2 }[shape];
    return { path, check, id: idOf(identity, rank), site, args, shape, subjects, first, isInHelper };
  });
}

/** The message of a call: a plain string's value, or else the argument as written. */
export function messageOf(call: Call, file: SourceFile): string | undefined {
  const message = call.args[messageIndex(call)];
  if (!message) return undefined;
  const { node } = inner(message);
  return clip(node.type === "StringLiteral" ? node.value : file.textOf(message), MAX_EXPRESSION);
}
