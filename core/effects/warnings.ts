import { isKeepComment, KEEP } from "../analysis/keep-comment.ts";
import type { Call } from "../analysis/sites.ts";
import { describe, excerpt, InputError, type Warning } from "../problem.ts";
import type { Settings } from "../settings/settings.ts";
import type { SourceFile } from "../syntax/source-file.ts";
import { child, contains, inner, isCall, type Path } from "../syntax/tree.ts";
import type { Doubt } from "./outcome.ts";
import { dottedName } from "./spelling.ts";

/** A doubt, and the check that it is about. */
export type Told = Doubt & { call: Call };

/** The name by which `pure` would know the function: that of a callee, or of a callback that is passed by name. */
function functionName(path: Path): string | undefined {
  if (path.node.type === "AwaitExpression") {
    const awaited = inner(child(path, "argument"));
    return isCall(awaited.node) ? functionName(awaited) : undefined;
  }
  const key = ["callee", "tag"].find((candidate) => candidate in path.node);
  return dottedName(key ? child(path, key) : path);
}

/** Whether the reason lies in a body elsewhere in the file. */
const isHidden = ({ call, origin }: Told): boolean => !contains(call.path.node, origin.node);

function reasonFor(told: Told, file: SourceFile): string {
  const { kind, path, origin } = told;
  const what = excerpt(file.textOf(path));
  if (isHidden(told)) {
    const place = `${excerpt(file.textOf(origin))} on line ${origin.node.loc!.start.line}`;
    return kind === "work"
      ? `${what} seems to change something, through ${place}`
      : `${what} may do work, through ${place}`;
  }
  if (kind === "work") return `${what} seems to change something`;
  if (path.node.type === "AwaitExpression") return `${what} may wait for work`;
  return `${what} may do work, as this file does not show what it calls`;
}

/** The name that would end a doubt, if `pure` had it. */
const pureName = (told: Told): string | undefined =>
  told.kind === "unknown" || isHidden(told) ? functionName(told.path) : undefined;

/** `doubts` are those of one call, the gravest first. `others` counts the later calls that share one. */
function messageFor(doubts: Told[], others: number, file: SourceFile, settings: Settings): string {
  const told = doubts[0]!;
  let outcome = told.isKept
    ? "so the release build still evaluates it, without the check"
    : "and the release build drops it";
  if (told.isInCallback) outcome = "and the helper may call it, so the release build keeps the whole call";
  if (told.kind === "work" && settings.effects === "error")
    outcome = 'which the option effects: "error" forbids in an assert';
  const more = others === 0 ? "" : ` (likewise in ${others} more ${others === 1 ? "assert" : "asserts"} in this file)`;
  const names = [...new Set(doubts.flatMap((doubt) => pureName(doubt) ?? []))].map((name) => JSON.stringify(name));
  const listing = names.length === 0 ? "" : `add ${names.join(" and ")} to the option pure, or `;
  return (
    `${reasonFor(told, file)}, ${outcome}${more}. ` +
    `If a failure must stop the program, put // ${KEEP} on the line before the assert, or write invariant(…). ` +
    `If it must run, whatever its result, write verify(…). ` +
    `If it need not run, ${listing}put /* @__PURE__ */ before the assert.`
  );
}

/**
 * At most one warning for each call. A function that is in doubt is told of once, since one answer serves all its
 * calls. Throws if the option `effects` forbids work and there is some.
 */
export function effectWarnings(doubts: Told[], file: SourceFile, settings: Settings): Warning[] {
  if (settings.effects === "drop") return [];
  type Group = { doubts: Told[]; others: Set<Call> };
  const byCall = new Map<Call, Group>();
  const byCause = new Map<unknown, Group>();
  for (const told of doubts) {
    const name = pureName(told);
    const cause = name === undefined ? told.path.node : `${told.kind} ${told.isKept} ${told.isInCallback} ${name}`;
    const group = byCause.get(cause) ?? byCall.get(told.call) ?? { doubts: [], others: new Set() };
    byCause.set(cause, group);
    if (group.doubts.length === 0) byCall.set(told.call, group);
    if (byCall.get(told.call) === group) group.doubts.push(told);
    else group.others.add(told.call);
  }
  const warnings = [...byCall].map(([call, group]) => {
    const sorted = group.doubts.toSorted((a, b) => Number(b.kind === "work") - Number(a.kind === "work"));
    return {
      isError: sorted[0]!.kind === "work" && settings.effects === "error",
      warning: { ...file.locationOf(call.path.node), message: messageFor(sorted, group.others.size, file, settings) },
    };
  });
  const errors = warnings.filter(({ isError }) => isError);
  if (errors.length > 0) throw new InputError(errors.map(({ warning }) => describe(warning)).join("\n"));
  return warnings.map(({ warning }) => warning);
}

/** A linter's comment may follow the code that it is about, so users will try that with ours. */
export function lateCommentWarnings(removed: Call[], file: SourceFile): Warning[] {
  const comments = file.comments.filter((comment) => comment.type === "CommentLine" && isKeepComment(comment));
  const lines = new Set(comments.map(({ loc }) => loc!.start.line));
  const message = `the release build removes this call. To keep it, put // ${KEEP} on the line before it.`;
  return removed
    .filter(({ path }) => lines.has(path.node.loc!.end.line))
    .map(({ path }) => ({ ...file.locationOf(path.node), message }));
}
